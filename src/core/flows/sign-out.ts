import type { Grant } from '../backend.js'
import { sendWith } from '../calls/exchange.js'
import { createHttp } from '../calls/http.js'
import type { Context } from '../context.js'
import { toSessionError } from '../error.js'
import { isMarker, NOBODY, positionOf } from '../rules/record.js'
import type { Store } from '../shared/store.js'
import { createUntold } from '../shared/untold.js'

export interface SignOuts {
  signOut(): Promise<unknown>
  /** Tells the server that `grant` is given up, now or later. Never rejects. */
  tell(grant: Grant): Promise<unknown>
  /** Tries the untold sign-outs again, or those that `filter` picks. */
  retry(filter?: (grant: Grant) => boolean): Promise<unknown>
  /** After a sign-in, drops the untold sign-outs that could now only end the new session. */
  dropOutdated(): Promise<void>
  hasUntold(): Promise<boolean>
}

export function createSignOuts(context: Context, store: Store): SignOuts {
  const { backend, newId } = context
  const { cookieSession } = backend
  const untold = createUntold(context, store)
  const calls: Record<string, Promise<unknown>> = {}

  /** Whether telling would end the present session: same token, or a cookie that nothing names. */
  function isPresent(grant: Grant): boolean | undefined {
    const present = store.current().grant
    return (
      present &&
      (cookieSession
        ? !grant.extra || JSON.stringify(grant.extra) === JSON.stringify(present.extra)
        : grant.accessToken === present.accessToken)
    )
  }

  async function call(id: string, grant: Grant): Promise<unknown> {
    if (isPresent(grant)) return
    const http = createHttp(context, store, {
      refusal: 'invalid-input',
      // Some backends answer a sign-out by redirecting to their home page.
      acceptsPage: (response) => response.redirected,
      run: (exchange) => sendWith(context, exchange, grant),
      isOutdated: () => isPresent(grant),
    })
    let result
    try {
      result = await context.within(backend.signOut?.(grant, http))
    } catch (error) {
      const { code } = toSessionError(error)
      const isOutage = code === 'unreachable' || code === 'rate-limited'
      // With no such route, tokens would stay stored for good. A cookie's note holds none, and
      // keeps that cookie from signing the user in again.
      if (isOutage || (cookieSession && code === 'misconfigured')) return void untold.keep(id)
    }
    await untold.drop(id)
    return result
  }

  const callOnce = (id: string, grant: Grant) =>
    (calls[id] ??= call(id, grant).finally(() => delete calls[id]))

  async function tell(grant: Grant): Promise<unknown> {
    if (!backend.signOut || isPresent(grant)) return
    return callOnce(await untold.add(grant), grant)
  }

  async function retry(filter: (grant: Grant) => boolean = () => true): Promise<unknown> {
    const entries = (await untold.list()).filter(([, grant]) => filter(grant))
    return Promise.all(entries.map(([id, grant]) => callOnce(id, grant)))
  }

  store.online.listen(() => retry())
  let last = NOBODY
  store.changes.listen(() => {
    const record = store.current()
    // A marker does not say whose session follows, and that may be this very one.
    if (isMarker(record)) return
    const { id, told } = record
    const before = last
    last = record
    // The tab that signed out did not know of these tokens yet. Or two sign-ins raced, and the
    // cookie of the one that lost would bring it back after the winner's sign-out.
    const isLeftOver = told
      ? told !== positionOf(before)
      : cookieSession && id !== before.id && before.grant?.extra
    if (before.grant && isLeftOver) void tell(before.grant)
  })

  return {
    async signOut() {
      const before = store.current()
      store.commit({
        ...NOBODY,
        epoch: store.stamp(),
        id: newId(),
        reason: { code: 'signed-out' },
        told: positionOf(before),
      })
      // A cookie may be there even when this tab knows of no session.
      const result = (before.grant || cookieSession) && tell(before.grant ?? {})
      await store.sync()
      return result || undefined
    },
    async dropOutdated() {
      for (const [id, grant] of await untold.list()) {
        if (isPresent(grant)) await untold.drop(id)
      }
    },
    tell,
    retry,
    hasUntold: async () => (await untold.list()).length > 0,
  }
}
