import type { Connection } from '../types.js'
import { cutShort, MAX_BODY, tooLarge, type Incoming, type Reply } from './message.js'

async function textOf(request: Request): Promise<string> {
  if (Number(request.headers.get('content-length')) > MAX_BODY) throw tooLarge()
  if (!request.body) return ''
  const reader = request.body.getReader()
  const chunks: Uint8Array[] = []
  let size = 0
  while (true) {
    const { value } = await reader.read().catch(() => Promise.reject(cutShort()))
    if (!value) break
    size += value.length
    if (size > MAX_BODY) throw tooLarge()
    chunks.push(value)
  }
  return Buffer.concat(chunks).toString()
}

export function fromFetch(request: Request, connection: Connection): Incoming {
  const { pathname, search } = new URL(request.url)
  return {
    method: request.method,
    path: pathname,
    query: search.slice(1),
    peer: connection?.address ?? connection?.incoming?.socket.remoteAddress,
    header: (name) => request.headers.get(name) ?? undefined,
    text: () => textOf(request),
  }
}

export function toResponse({ status, body, headers, cookies }: Reply): Response {
  if (!cookies?.length) return new Response(body, { status, headers })
  const all = new Headers(headers)
  for (const cookie of cookies) all.append('set-cookie', cookie)
  return new Response(body, { status, headers: all })
}
