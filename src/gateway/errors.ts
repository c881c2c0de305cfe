import { SessionError, type SessionErrorCode } from '../core/error.js'
import { AuthError } from '../service/errors.js'
import { problem, refusalOf, withHeaders, type Reply } from '../service/http/message.js'
import type { Logger } from '../service/logger.js'

/** Marks a reply as the gateway's own, so that nobody takes it for the API's. */
export const ERROR_HEADER = 'handstamp-error'

const STATUSES: Record<SessionErrorCode, number> = {
  'invalid-credentials': 401,
  'invalid-input': 422,
  challenge: 401,
  'rate-limited': 429,
  unreachable: 503,
  'session-ended': 401,
  misconfigured: 500,
}

export const sessionEnded = (message = 'The session has ended.') =>
  new SessionError('session-ended', message)

/** The session's row is not there. Whoever removed it knows why, and this caller does not. */
export class SessionGone extends SessionError {
  constructor() {
    super('session-ended', 'The session has ended.')
  }
}

export const tryLater = (retryAfter = 1) =>
  new SessionError('unreachable', 'The session could not be renewed. Try again shortly.', {
    retryAfter,
  })

export const proofIsLate = () =>
  new SessionError('unreachable', 'The browser has yet to show its key. Try again shortly.')

export const sessionChanged = () =>
  new AuthError(409, 'session-changed', 'Another sign-in has replaced the session of this request.')

export const forbidden = (message: string) => new AuthError(403, 'forbidden', message)

export const audienceRefused = (cause: string) =>
  new AuthError(403, 'audience-refused', `The provider gives no token for this API: ${cause}.`)

export const callerStalled = () =>
  new AuthError(408, 'stalled', 'The rest of the body did not arrive in time.')

export const apiStalled = () => new AuthError(504, 'gateway-timeout', 'The API has stalled.')

/** Any error, as what the caller may be told of it. */
export function toRefusal(error: unknown, log: Logger): AuthError {
  if (error instanceof Error && error.name === 'SessionError') {
    const { code, message, fields, challenge, retryAfter } = error as SessionError
    const wait = retryAfter ?? (code === 'unreachable' ? 1 : undefined)
    const details = { fields, retryAfter: wait && Math.ceil(wait), extra: { challenge } }
    return new AuthError(STATUSES[code], code, message, details)
  }
  const refusal = refusalOf(error, log)
  // To a session, an outage of the database is one more way of being unreachable.
  const isOutage = refusal.code === 'unavailable'
  return isOutage ? new AuthError(503, 'unreachable', refusal.message, refusal.details) : refusal
}

export function errorReply(refusal: AuthError): Reply {
  const headers: Record<string, string> = { [ERROR_HEADER]: refusal.code }
  // What is left of the body could otherwise be waited for without end.
  if (refusal.status === 408) headers.connection = 'close'
  return withHeaders(problem(refusal), headers)
}
