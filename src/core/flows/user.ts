import type { Grant } from '../backend.js'
import { isExpired, replyOf, sendWith } from '../calls/exchange.js'
import { createHttp } from '../calls/http.js'
import type { Context } from '../context.js'
import { SessionError, toSessionError } from '../error.js'
import type { Store } from '../shared/store.js'
import type { Runner } from '../types.js'
import { beginSession, EXPIRED, isOtherUser } from './grants.js'
import type { Requests } from './requests.js'

export interface Users {
  /** Whose a grant is. It never renews, and throws `session-ended` if the grant is refused. */
  ownerOf(grant: Grant, onSlide?: (slid: Grant) => void): Promise<unknown>
  reload(): Promise<unknown>
  /** `reload`, which never rejects. A failure is tried again in the background. */
  refresh(): Promise<void>
  /** Tries a failed lookup once more, if the timers have given up on it. */
  resume(): void
  set(user: unknown): void
}

const MAX_RETRIES = 6

export function createUsers(context: Context, store: Store, requests: Requests): Users {
  const { backend, inBackground, within, timeout } = context
  let cancelRetry: (() => void) | undefined
  let givenUpId: string | undefined

  const lookUp = async (run: Runner) =>
    within(backend.user?.(createHttp(context, store, { refusal: 'unreachable', run })), 2 * timeout)

  const ownerOf: Users['ownerOf'] = (grant, onSlide) =>
    lookUp(async (exchange) => {
      const result = await sendWith(context, exchange, grant)
      const reply = replyOf(context, exchange, result)
      if (reply && (await isExpired(backend, reply))) {
        throw new SessionError('session-ended', EXPIRED)
      }
      const slid = reply && (await backend.slide?.(reply))
      if (slid?.accessToken) onSlide?.(slid)
      return result
    })

  function set(user: unknown, revision = store.stamp()): void {
    const record = store.current()
    if (record.generation) store.commit({ ...record, user, revision })
  }

  /** A retry never renews: no timer may keep an idle session alive. */
  async function reload(isRetry?: boolean): Promise<unknown> {
    const { generation, id } = store.current()
    const revision = store.stamp()
    if (!generation) return
    if (isRetry && store.isDue()) throw new SessionError('session-ended', EXPIRED)
    const user = await lookUp((exchange) => requests.run(generation, exchange, !isRetry)).catch(
      (error) => {
        throw toSessionError(error)
      },
    )
    const record = store.current()
    // Someone else may have signed in while we waited, and must not get this profile.
    if (record.id !== id || !record.grant) return
    if (isOtherUser(context, store, user)) {
      beginSession(context, store, record.epoch + 1, { ...record.grant, user }, record.remember)
    } else if (user && JSON.stringify(user) !== JSON.stringify(record.user)) set(user, revision)
    return store.current().user
  }

  async function refresh(retries = 0, id = store.current().id): Promise<void> {
    const isWanted = () => !context.isDisposed() && id === store.current().id
    if (retries) await store.catchUp()
    if (!isWanted()) return
    cancelRetry?.()
    givenUpId = undefined
    await reload(retries > 0).catch(() => {
      if (!isWanted()) return
      if (retries >= MAX_RETRIES) givenUpId = id
      else cancelRetry = inBackground(() => refresh(retries + 1, id), 1000 * 2 ** retries)
    })
  }

  function resume(): void {
    const id = givenUpId
    givenUpId = undefined
    if (id) void refresh(MAX_RETRIES, id)
  }
  store.online.listen(resume)

  return {
    ownerOf,
    reload: () => reload(),
    refresh,
    resume,
    set: (user) => set(user),
  }
}
