// The two requests that the browser makes by itself. It reads a status so:
//
//   403            Sign this challenge, and ask again.
//   Another 4xx    Delete the key. So an honest browser must never get one for a live session.
//   5xx            Keep the key, and try later.
//
// Neither needs a cookie. After a link or a redirect from another site, the browser sends none.
import { AuthError } from '../errors.js'
import { json, type Incoming, type Reply } from '../http/message.js'
import { MINUTE } from '../settings/duration.js'
import type { ProofCookie } from './proof-cookie.js'
import { createSignedValues, digestOf } from './signed-values.js'
import type { BindingState, Signatures, Surroundings } from './types.js'

/** A session can get a key for this long after its sign-in. */
const REGISTRATION_MS = 5 * MINUTE

const SESSION_ID = /^[\w-]{1,64}$/

export const mayRegister = (state: BindingState, now: number): boolean =>
  state.device_key === null && now - state.created_at < REGISTRATION_MS

/** The standard puts these headers in quotes, and Chromium does not. */
const unquoted = (request: Incoming, name: string): string =>
  /^"?([^";]*)/.exec(request.header(name) ?? '')![1]!

const refused = (message: string) => new AuthError(400, 'invalid-input', message)

export function createEndpoints(
  { ttlMs, path, table, vault, sessionsIn, now }: Surroundings,
  cookie: ProofCookie,
  signatures: Signatures,
) {
  const { sign, read } = createSignedValues({ vault })

  /** The header of a sign-in's reply. No cookie holds its challenge, so a copy of them cannot register. */
  function invitationFor(id: string, cookieValue: string): Record<string, string> {
    const challenge = `${id}~${sign('registration', id, digestOf(cookieValue))}`
    const invitation = `(ES256 RS256);path="${path}/register";challenge="${challenge}"`
    return { 'secure-session-registration': invitation }
  }

  const instructionsFor = (id: string) => ({
    session_identifier: id,
    refresh_url: `${path}/refresh`,
    scope: { include_site: false },
    credentials: [{ type: 'cookie', ...cookie.describe(id) }],
    // Otherwise a link from a mail would arrive with no proof. Other sites' pages get no more from
    // it, since the browser refreshes only for a request that would carry the cookie.
    allowed_refresh_initiators: ['*'],
  })

  async function register(request: Incoming): Promise<Reply> {
    const jwt = unquoted(request, 'secure-session-response')
    const [id = '', signed = ''] = signatures.challengeOf(jwt)?.split('~') ?? []
    const fallback = read('registration', id, signed)
    const key = fallback && (await signatures.keyOf(jwt))
    if (!key) throw refused("Secure-Session-Response must be a signature of a sign-in's challenge.")

    const state = await table.read(id)
    const isStored = state && mayRegister(state, now()) && (await table.register(id, key, fallback))
    if (!isStored) throw refused('This challenge has been used, or is too old.')
    return { ...json(instructionsFor(id)), cookies: [cookie.short(id, now())] }
  }

  function askToSign(id: string): Reply {
    const challenge = sign('challenge', id, Math.floor(now()))
    return { status: 403, headers: { 'secure-session-challenge': `"${challenge}";id="${id}"` } }
  }

  /**
   * The browser has lost the session's cookie, as when it closed, and has signed in again. Keys that
   * were left behind so would use up the few signatures that it makes for one site.
   */
  function isAbandoned(request: Incoming, id: string): boolean {
    const carried = sessionsIn(request)
    return !carried.includes(id) && carried.some((other) => other > id)
  }

  async function refresh(request: Incoming): Promise<Reply> {
    const id = unquoted(request, 'sec-secure-session-id')
    if (!SESSION_ID.test(id)) throw refused('Sec-Secure-Session-Id must name a session.')
    const state = await table.read(id)
    if (!state?.device_key || isAbandoned(request, id)) {
      return json({ session_identifier: id, continue: false })
    }

    const jwt = unquoted(request, 'secure-session-response')
    const askedAt = Number(read('challenge', id, signatures.challengeOf(jwt) ?? ''))
    const isRecent = now() - askedAt < ttlMs / 2
    if (!isRecent) return askToSign(id)
    if (!(await signatures.isSignedBy(jwt, state.device_key))) {
      throw refused("This is not signed with the session's key.")
    }

    if (state.device_fallback) await table.dropFallback(id)
    // The cookie counts from the challenge, so a signature that is sent again gains no time.
    return { status: 200, cookies: [cookie.short(id, Math.min(askedAt, now()))] }
  }

  return { invitationFor, register, refresh }
}
