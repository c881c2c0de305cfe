import type { Cookies } from '../http/cookies.js'
import type { Incoming } from '../http/message.js'
import type { Vault } from '../secrets/vault.js'

/** What a session's row says of its binding. */
export interface BindingState {
  created_at: number
  /** The device's public key, as the JSON of a JWK. It is set once, and never changes. */
  device_key: string | null
  /**
   * The digest of the sign-in's cookie, until the browser has shown that it got the reply to its
   * registration. A browser that never got it has thrown its key away, and has only that cookie.
   */
  device_fallback: string | null
}

/** Whether a copy of this session's cookies stops working, whenever it was taken. */
export const isBound = (state: BindingState): boolean =>
  state.device_key !== null && state.device_fallback === null

/** Any call may reject with an `Outage`. */
export interface BindingTable {
  read(id: string): Promise<BindingState | undefined>
  /** Says whether it stored them, which it does only for a session that has no key. */
  register(id: string, key: string, fallback: string): Promise<boolean>
  dropFallback(id: string): Promise<unknown>
}

/** The browser's signed JWTs. Each function gives nothing for one that is not valid. */
export interface Signatures {
  /** The challenge that it claims to answer. */
  challengeOf(jwt: string): string | undefined
  /** The public key in a registration, if that key has signed it. */
  keyOf(jwt: string): Promise<string | undefined>
  isSignedBy(jwt: string, key: string): Promise<boolean>
}

/** What the gateway or the auth server supplies. The gateway's simulation supplies its own. */
export interface Surroundings {
  ttlMs: number
  /** The path that `/register` and `/refresh` lie below, as the browser sees it. */
  path: string
  table: BindingTable
  cookies: Cookies
  vault: Pick<Vault, 'mac' | 'macs'>
  /** The ids of the sessions whose own cookies a request carries. They sort by age. */
  sessionsIn(request: Incoming): string[]
  now(): number
}

/** What a request's cookies prove of one session. */
export type Verdict =
  /** Nothing that the request gets may last past `until`, which is infinite with no binding. */
  | { kind: 'accepted'; until: number }
  /** The browser has its key, and could not refresh. `cookies` make it try again. */
  | { kind: 'try-later'; cookies: string[] }
  /** This is a copy of the cookies, or the browser has lost its key. */
  | { kind: 'no-proof' }
