import type { IncomingMessage, ServerResponse } from 'node:http'
import { checkDecoded, checkNesting, formText, readBody, textOf } from './body.js'
import { withHostHeaders } from './host-headers.js'
import { MAX_BODY, tooLarge, type Incoming, type Reply } from './message.js'
import { REQUEST_ID, requestIdFrom } from './request-id.js'

export type NodeMiddleware = (
  request: IncomingMessage,
  response: ServerResponse & { locals?: Record<string, unknown> },
  next: (error?: unknown) => void,
) => void

type Request = IncomingMessage & { body?: unknown }

/** A body parser that ran first, such as `express.json()`, has left only its result. */
function parsedText({ body = '', headers }: Request, maxBytes: number): string {
  if (Buffer.isBuffer(body)) return textOf(body, maxBytes)
  if (typeof body === 'string') return checkDecoded(body, maxBytes)
  checkNesting(body)
  const isJson = headers['content-type']?.toLowerCase().includes('json')
  if (isJson) return checkDecoded(JSON.stringify(body), maxBytes)
  const fields = Object.entries(body ?? {})
  return formText(
    fields.flatMap(([name, values]) => [values].flat().map((it) => [name, it])),
    maxBytes,
  )
}

/** Leaving early must not destroy the request, whose socket is needed for the reply. */
async function* chunksOf(request: Request): AsyncIterable<Uint8Array> {
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    // It is text if the host has called `setEncoding`.
    yield typeof chunk === 'string' ? Buffer.from(chunk, request.readableEncoding!) : chunk
  }
}

async function readText(request: Request, maxBytes = MAX_BODY): Promise<string> {
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes)
  if (request.readableEnded) return parsedText(request, maxBytes)
  const bytes = await readBody(chunksOf(request), maxBytes)
  // A client reads no reply until it has sent all of a body that is too large.
  request.resume()
  const text = textOf(bytes, maxBytes)
  return request.readableEncoding ? checkDecoded(text, maxBytes) : text
}

export function fromNode(request: Request, response?: ServerResponse): Incoming {
  const { method = 'GET', url = '/', headers } = request
  const mark = url.indexOf('?')
  return {
    id: requestIdFrom(response?.getHeader(REQUEST_ID) ?? headers[REQUEST_ID]),
    method,
    path: mark < 0 ? url : url.slice(0, mark),
    query: mark < 0 ? '' : url.slice(mark + 1),
    peer: request.socket.remoteAddress,
    header: (name) => headers[name] as string | undefined,
    text: (maxBytes) => readText(request, maxBytes),
  }
}

function headersSetOn(response: ServerResponse): [string, string][] {
  return response.getHeaderNames().flatMap((name): [string, string][] => {
    const values = [response.getHeader(name)].flat().map(String)
    return name === 'set-cookie' ? values.map((it) => [name, it]) : [[name, values.join(', ')]]
  })
}

export function send(response: ServerResponse, reply: Reply): void {
  const host = headersSetOn(response)
  const { status, body, headers, cookies } = host.length > 0 ? withHostHeaders(reply, host) : reply
  const all: Record<string, string | string[]> = headers ?? {}
  if (cookies?.length) all['set-cookie'] = cookies
  if (status !== 204) all['content-length'] = String(Buffer.byteLength(body ?? ''))
  response.writeHead(status, all).end(body)
}
