import type { IncomingMessage, ServerResponse } from 'node:http'
import { finished } from 'node:stream'
import { checkDecoded, checkNesting, Collector, formText, textOf } from './body.js'
import { withHostHeaders } from './host-headers.js'
import { cutShort, MAX_BODY, tooLarge, type Incoming, type Reply } from './message.js'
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

/**
 * It stops collecting past `maxBytes`, but lets the rest flow, since a client reads no reply until
 * it has sent all. An async iterator would be slower than these listeners.
 */
function readBytes(request: Request, maxBytes: number): Promise<Buffer> {
  const collector = new Collector(maxBytes)
  return new Promise((resolve, reject) => {
    function take(chunk: Buffer | string): void {
      // It is text if the host has called `setEncoding`.
      collector.add(
        typeof chunk === 'string' ? Buffer.from(chunk, request.readableEncoding!) : chunk,
      )
      if (!collector.isPastLimit) return
      request.off('data', take)
      resolve(collector.bytes)
    }
    request.on('data', take).resume()
    finished(request, (error) => (error ? reject(cutShort()) : resolve(collector.bytes)))
  })
}

async function readText(request: Request, maxBytes = MAX_BODY): Promise<string> {
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes)
  if (request.readableEnded) return parsedText(request, maxBytes)
  const text = textOf(await readBytes(request, maxBytes), maxBytes)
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
