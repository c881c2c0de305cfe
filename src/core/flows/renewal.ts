import type { Backend, Grant } from '../backend.js'
import { createHttp } from '../calls/http.js'
import type { Context } from '../context.js'
import { SessionError, toSessionError } from '../error.js'
import { createGate, type Gate } from '../gate.js'
import { checkGrant, withGrant } from '../rules/grant.js'
import { isMarker, positionOf, type SessionRecord } from '../rules/record.js'
import { changeLease, withLease, type Lease } from '../shared/lease.js'
import type { Message, Store } from '../shared/store.js'
import { beginSession, endSession, isOtherUser } from './grants.js'
import type { SignOuts } from './sign-out.js'

type Source = NonNullable<Backend['renew']>

export interface Renewals {
  /**
   * Gets the next grant from `source`, in one tab. Resolves once the record has moved on, for
   * whatever reason, and rejects for "try later". With nobody signed in, it starts a session.
   */
  renew(source: Source): Promise<void>
  /** The renewal that this tab is waiting for, if any. */
  pending(): Promise<void> | undefined
}

const backoffMs = (failures: number): number => Math.min(500 * 2 ** failures, 4000)
const lastingToken = (grant?: Grant) => grant?.refreshToken ?? grant?.accessToken

export function createRenewals(context: Context, store: Store, signOuts: SignOuts): Renewals {
  const { backend, timeout, events, now, wallClock, within } = context
  let pending: Gate | undefined
  let backoff: { error: SessionError; until: number } | undefined
  let failures = 0

  store.changes.listen((before) => {
    const { id, grant } = store.current()
    if (positionOf(store.current()) !== positionOf(before)) {
      failures = 0
      backoff = undefined
    }
    if (id !== before.id || grant !== before.grant) {
      pending?.open()
      pending = undefined
    }
  })

  function onFailure({ failure }: Message, error?: SessionError): void {
    if (failure?.position !== positionOf(store.current())) return
    error ??= new SessionError(failure.code, failure.message, failure)
    const waitMs = Math.max(backoffMs(failures++), (error.retryAfter ?? 0) * 1000)
    backoff = { error, until: Math.max(now() + waitMs, backoff?.until ?? 0) }
    pending?.fail(error)
    pending = undefined
  }
  store.messages.listen(onFailure)

  /** Asks for a grant and takes it in, however late it comes. */
  async function obtain(source: Source, from: SessionRecord, step: number): Promise<void> {
    const revision = store.stamp()
    let lastBody: unknown
    // Callers stop waiting after one timeout. A reply after that still holds the only live token.
    const http = createHttp(context, store, {
      refusal: 'session-ended',
      timeout: 2 * timeout,
      // A late reply would set the last user's cookie.
      isOutdated: () => backend.cookieSession && store.current().id !== from.id,
      onBody: (body) => (lastBody = body),
    })
    const grant = await source({ ...from.grant, user: from.user }, http)
    const record = store.current()
    if (!from.grant && record.id !== from.id) return
    checkGrant(grant, backend.cookieSession, lastBody, 'unreachable')
    const next = withGrant({ ...from, step, rank: 0 }, grant, wallClock(), revision)

    if (record.id !== from.id) {
      if (!backend.cookieSession) void signOuts.tell(next.grant!)
    } else if (!from.grant || isOtherUser(context, store, grant.user)) {
      // Any sign-in or sign-out that someone has asked for meanwhile outranks this epoch.
      beginSession(context, store, from.epoch + 1, grant, from.remember ?? !isMarker(from))
    } else {
      const isRotated =
        !backend.cookieSession && lastingToken(next.grant) !== lastingToken(from.grant)
      store.commit(next)
      events.emit({ type: 'renewed' })
      // Until the successor is stored, a reload would leave nothing but the spent token.
      await store.catchUp()
      await changeLease(context, store, from.id, (lease) =>
        lease.step < step
          ? { id: from.id, step, spentBelow: isRotated ? step : lease.spentBelow }
          : lease,
      )
    }
  }

  async function lead(source: Source, lease: Lease): Promise<void> {
    const from = store.current()
    const position = positionOf(from)
    // The successor has gone with the tab that held it, and this token would only be refused.
    if (lease.spentBelow > from.step && from.grant) return endSession(context, store)
    events.emit({ type: 'renewing' })
    try {
      await within(obtain(source, from, lease.step + 1))
    } catch (thrown) {
      const error = toSessionError(thrown)
      const { code, message, retryAfter } = error
      events.emit({ type: 'renewal-failed', code })
      if (position !== positionOf(store.current())) return
      if (code === 'session-ended' && from.grant) return endSession(context, store, message)
      const failure = { position, code, message, retryAfter }
      store.post({ failure })
      onFailure({ failure }, error)
    }
  }

  return {
    async renew(source) {
      if (backoff && now() < backoff.until) throw backoff.error
      if (!pending) {
        const gate = (pending = createGate())
        void withLease(context, store, gate.opened, async (lease) => {
          if (pending === gate) await lead(source, lease)
        })
      }
      return pending.opened
    },
    pending: () => pending?.opened,
  }
}
