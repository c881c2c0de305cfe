import { STATUS_CODES } from 'node:http'
import { AuthError, Outage } from '../errors.js'
import type { Logger } from '../logger.js'

export const MAX_BODY = 64 * 1024

/** A request, whether it came through `node:http` or through Fetch. */
export interface Incoming {
  /** It is in the reply, and in each line that the request logs. */
  id: string
  method: string
  path: string
  /** Without the `?`. */
  query: string
  /** The IP address at the other end of the socket. */
  peer: string | undefined
  /** `name` is in lower case. */
  header(name: string): string | undefined
  /** Rejects past `maxBytes`, which defaults to `MAX_BODY`, and for what is not UTF-8. */
  text(maxBytes?: number): Promise<string>
  /** The JSON or the form's fields, once `readInput` has read them. */
  parsedBody?: unknown
}

declare const bodyType: unique symbol

/** `Body` is the type of the JSON in `body`, so that a route can be held to its schema. */
export interface Reply<Body = unknown> {
  status: number
  body?: string
  headers?: Record<string, string>
  cookies?: string[]
  /** Only the compiler sees this. */
  [bodyType]?: Body
}

const JSON_TYPE = { 'content-type': 'application/json' }

export const json = <Body>(value: Body, status = 200): Reply<Body> => ({
  status,
  body: JSON.stringify(value),
  headers: JSON_TYPE,
})

export const withHeaders = <Body>(
  reply: Reply<Body>,
  headers: Record<string, string>,
): Reply<Body> => ({
  ...reply,
  // Two spreads would take several times as long.
  headers: Object.assign({}, reply.headers, headers),
})

export const NO_CONTENT: Reply = { status: 204 }
export const ACCEPTED: Reply = { status: 202 }

export const tooLarge = (maxBytes = MAX_BODY) =>
  new AuthError(413, 'too-large', `A body may have at most ${maxBytes} bytes.`)

export const cutShort = () => new AuthError(400, 'invalid-input', 'The body was cut short.')

/** What to tell the caller of any error. One that is not a refusal is logged, and kept from them. */
export function refusalOf(error: unknown, log: Logger): AuthError {
  if (error instanceof AuthError) return error
  if (error instanceof Outage) {
    log.error({ cause: error.message }, 'The database is unavailable')
    const message = 'The database is unavailable. Try again shortly.'
    return new AuthError(503, 'unavailable', message, { retryAfter: 1 })
  }
  // Only the stack: the other fields of a driver's error can hold a row's values.
  log.error({ stack: error instanceof Error ? error.stack : String(error) }, 'A request failed')
  return new AuthError(500, 'internal', 'The server failed. Its log has the cause.')
}

/** RFC 9457. */
export function problem({ status, code, message, details }: AuthError): Reply<never> {
  const { fields, fieldCodes, retryAfter, extra } = details
  const headers: Record<string, string> = { 'content-type': 'application/problem+json' }
  if (retryAfter) headers['retry-after'] = String(retryAfter)
  if (code === 'unauthenticated') headers['www-authenticate'] = 'Bearer'
  Object.assign(headers, details.headers)
  const title = STATUS_CODES[status]
  const body = { title, status, code, detail: message, fields, fieldCodes, ...extra }
  return { status, headers, body: JSON.stringify(body) }
}

export const bearerOf = (authorization: string | null | undefined) =>
  authorization && /^bearer /i.test(authorization) ? authorization.slice(7).trim() : undefined
