import type { IncomingMessage, ServerResponse } from 'node:http'
import { cutShort, MAX_BODY, tooLarge, type Incoming, type Reply } from './message.js'

type Request = IncomingMessage & { body?: unknown }

/** A body parser that ran first, such as `express.json()`, has left only its result. */
function parsedText({ body, headers }: Request): string {
  if (body === undefined || typeof body === 'string' || Buffer.isBuffer(body)) {
    return `${body ?? ''}`
  }
  if (headers['content-type']?.toLowerCase().includes('json')) return JSON.stringify(body)
  return String(new URLSearchParams(body as Record<string, string>))
}

function textOf(request: Request): Promise<string> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > MAX_BODY) return reject(tooLarge())
    if (request.readableEnded) return resolve(parsedText(request))
    if (request.destroyed) return reject(cutShort())
    const chunks: Buffer[] = []
    let size = 0
    request.on('data', (chunk: Buffer) => {
      if (size > MAX_BODY) return
      size += chunk.length
      if (size > MAX_BODY) reject(tooLarge())
      else chunks.push(chunk)
    })
    request.on('end', () => resolve(Buffer.concat(chunks).toString()))
    request.on('error', () => reject(cutShort()))
  })
}

export function fromNode(request: Request): Incoming {
  const { method = 'GET', url = '/', headers } = request
  const mark = url.indexOf('?')
  return {
    method,
    path: mark < 0 ? url : url.slice(0, mark),
    query: mark < 0 ? '' : url.slice(mark + 1),
    peer: request.socket.remoteAddress,
    header: (name) => headers[name] as string | undefined,
    text: () => textOf(request),
  }
}

export function send(response: ServerResponse, { status, body, headers, cookies }: Reply): void {
  const all: Record<string, string | string[]> = headers ?? {}
  if (cookies?.length) all['set-cookie'] = cookies
  if (status !== 204) all['content-length'] = String(Buffer.byteLength(body ?? ''))
  response.writeHead(status, all).end(body)
}
