// Device Bound Session Credentials: https://w3c.github.io/webappsec-dbsc/
import type { Incoming } from '../http/message.js'
import { createEndpoints, mayRegister } from './endpoints.js'
import { createProofCookie } from './proof-cookie.js'
import { signatures as realSignatures } from './signatures.js'
import { digestOf } from './signed-values.js'
import type { BindingState, Surroundings, Verdict } from './types.js'

/** What a sign-in's reply gets, so that a browser that can bind the session does. */
export interface Invitation {
  headers: Record<string, string>
  cookie: string
}

export function createDeviceBinding(surroundings: Surroundings, signatures = realSignatures) {
  const { table, now } = surroundings
  const cookie = createProofCookie(surroundings)
  const { invitationFor, register, refresh } = createEndpoints(surroundings, cookie, signatures)

  /** When a proof that was given now would end. It holds for any session that may yet be bound. */
  const oneTtlFromNow = (): number => cookie.endOf(now())

  /** Whether the session has a key, or may yet get one. */
  const isLimited = (state: BindingState): boolean =>
    state.device_key !== null || mayRegister(state, now())

  /** Judges a request that holds the session's own cookie. Only a valid proof changes the row. */
  async function check(request: Incoming, id: string, state: BindingState): Promise<Verdict> {
    if (!isLimited(state)) return { kind: 'accepted', until: Infinity }
    if (!state.device_key) return { kind: 'accepted', until: oneTtlFromNow() }

    const value = cookie.valueIn(request, id)
    if (!value) {
      const wasSkipped = request.header('secure-session-skipped')?.includes(id)
      return wasSkipped ? { kind: 'try-later', cookies: [] } : { kind: 'no-proof' }
    }
    const isFallback = state.device_fallback && digestOf(value) === state.device_fallback
    if (isFallback) return { kind: 'accepted', until: oneTtlFromNow() }

    const proof = cookie.open(id, value)
    // It may have run out on its way, or be under a secret that is gone. Without it, the browser
    // refreshes if it can.
    if (!proof || proof.until <= now()) return { kind: 'try-later', cookies: [cookie.clear(id)] }
    // If this write fails, the next request makes it.
    if (proof.isShort && state.device_fallback) await table.dropFallback(id).catch(() => {})
    return { kind: 'accepted', until: proof.until }
  }

  return {
    check,
    isLimited,
    oneTtlFromNow,
    register,
    refresh,
    clearCookies: cookie.clearWhere,

    /** For a session with no key. `seconds` is the life of its own cookie, if that outlasts the browser. */
    invite(id: string, seconds: number | undefined): Invitation {
      const { value, line } = cookie.forSignIn(id, seconds)
      return { headers: invitationFor(id, value), cookie: line }
    },
  }
}

export type DeviceBinding = ReturnType<typeof createDeviceBinding>
