// A session has one cookie for its binding, beside its own. It holds one of two values:
//
//   The sign-in's    is kept for as long as the session. It proves for one `ttl`, which covers the
//                    requests that are under way while the browser registers its key.
//   A short one      replaces it at the registration, and at each refresh. It proves for one `ttl`.
import type { Incoming } from '../http/message.js'
import { SECOND } from '../settings/duration.js'
import { createSignedValues } from './signed-values.js'
import type { Surroundings } from './types.js'

const PREFIX = 'device-'

/** With Strict, a browser would not refresh for a link from another site. */
const SAME_SITE = 'Lax'

/** A proxy refuses a reply whose headers pass 4 KB. The rest is left to later replies. */
const MAX_CLEARED = 5

export interface Proof {
  isShort: boolean
  until: number
}

export function createProofCookie({ ttlMs, cookies, vault, now }: Surroundings) {
  const { sign, read } = createSignedValues({ vault })
  /** The browser drops it this much early, so whatever it sends has some time left to run. */
  const marginMs = Math.max(ttlMs / 10, SECOND)

  /** In whole seconds, as an access token's expiry is. */
  const endOf = (from: number) => Math.floor((from + ttlMs) / SECOND) * SECOND

  const clear = (id: string) => cookies.clear(PREFIX + id)

  return {
    endOf,
    clear,

    /** As the browser is told of it. */
    describe: (id: string) => cookies.describe(PREFIX + id, SAME_SITE),

    valueIn: (request: Incoming, id: string) => cookies.read(request).get(PREFIX + id),

    open(id: string, value: string): Proof | undefined {
      const short = read('short-cookie', id, value)
      const until = short ?? read('sign-in-cookie', id, value)
      return until ? { isShort: !!short, until: Number(until) } : undefined
    },

    /** Without `seconds`, it goes when the browser closes. */
    forSignIn(id: string, seconds: number | undefined) {
      const value = sign('sign-in-cookie', id, endOf(now()))
      return { value, line: cookies.set(PREFIX + id, value, seconds, SAME_SITE) }
    },

    /** For a browser that has shown its key at the time `from`. */
    short(id: string, from: number): string {
      const until = endOf(from)
      const seconds = Math.max(Math.floor((until - marginMs - now()) / SECOND), 1)
      return cookies.set(PREFIX + id, sign('short-cookie', id, until), seconds, SAME_SITE)
    },

    /** Clears those that the request carries for the sessions that `isOver` picks. */
    clearWhere(request: Incoming, isOver: (id: string) => boolean): string[] {
      const names = [...cookies.read(request).keys()].filter((name) => name.startsWith(PREFIX))
      const ids = names.map((name) => name.slice(PREFIX.length))
      return ids.filter(isOver).slice(0, MAX_CLEARED).map(clear)
    },
  }
}

export type ProofCookie = ReturnType<typeof createProofCookie>
