import type { AuthError } from '../../../service/errors.js'
import { HookRefusal } from '../hooks.js'

const BAD_GRANT = [
  'session-ended',
  'invalid-credentials',
  'account-disabled',
  'challenge',
  'second-factor-required',
]

function errorOf(refusal: AuthError): string {
  const { status, code, details } = refusal
  const isRefusedByApp = refusal instanceof HookRefusal && status < 500 && status !== 429
  if (BAD_GRANT.includes(code) || isRefusedByApp) return 'invalid_grant'
  if (typeof details.extra?.error === 'string') return details.extra.error
  if (code === 'unsupported-grant') return 'unsupported_grant_type'
  if (status === 429 || status === 503) return 'temporarily_unavailable'
  return status === 500 ? 'server_error' : 'invalid_request'
}

/**
 * A route's `refuse`, in the form of RFC 6749, section 5.2. A refusal may name its `error` in `extra`.
 *
 * @example
 * const { body } = oauthRefusal(new AuthError(400, 'slow', 'Wait.', { extra: { error: 'slow_down' } }))
 */
export function oauthRefusal(refusal: AuthError) {
  const { status, code, message, details } = refusal
  const error = errorOf(refusal)
  // The RFC allows only some of ASCII in a description.
  const error_description = message.replace(/[^ !#-[\]-~]/g, "'")
  const headers: Record<string, string> = { ...details.headers }
  if (details.retryAfter) headers['retry-after'] = String(details.retryAfter)
  const body = { ...details.extra, error, error_description, code }
  return { status: error === 'invalid_grant' ? 400 : status, body, headers }
}
