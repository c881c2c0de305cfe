import { attempt } from '../attempt.js'
import type { Grant, Reply } from '../backend.js'
import { isExpired, replyOf, sendWith } from '../calls/exchange.js'
import type { Context } from '../context.js'
import { SessionError, toSessionError } from '../error.js'
import { checkGrant, withGrant } from '../rules/grant.js'
import { lacksToken, type SessionRecord } from '../rules/record.js'
import { withoutQuery } from '../rules/url.js'
import { createFutility } from '../shared/futility.js'
import type { Store } from '../shared/store.js'
import type { Exchange } from '../types.js'
import { endSession } from './grants.js'
import type { Renewals } from './renewal.js'

export interface Requests {
  /** The generation's record, once its grant can be sent and is not the `rejected` one. */
  usable(generation: string, rejected?: Grant): Promise<SessionRecord>
  /** Sends with the generation's token. If it `mayRenew`, an expired token gets one replay. */
  run<Result>(
    generation: string | Promise<string>,
    exchange: Exchange<Result>,
    mayRenew?: boolean,
  ): Promise<Result>
}

const MAX_FUTILE_RENEWALS = 5

/** Rejects as soon as `signal` aborts. The work goes on for the others who wait for it. */
function unlessAborted<Value>(work: Promise<Value>, signal?: AbortSignal | null): Promise<Value> {
  if (!signal) return work
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason)
    if (signal.aborted) abort()
    signal.addEventListener('abort', abort)
    void work.then(resolve, reject).then(() => signal.removeEventListener('abort', abort))
  })
}

export function createRequests(context: Context, store: Store, renewals: Renewals): Requests {
  const { backend, events, wallClock, isTrusted } = context
  const futility = createFutility(context, store)

  function recordOf(generation: string): SessionRecord {
    const record = store.current()
    if (record.grant && record.generation === generation) return record
    throw new SessionError(
      'session-ended',
      record.reason?.message ?? 'The session of this request has ended.',
    )
  }

  async function renewIfNeeded(generation: string, rejected?: Grant): Promise<void> {
    await store.catchUp()
    const record = recordOf(generation)
    const futile = futility.count()
    const isRejected = record.grant === rejected && futile < MAX_FUTILE_RENEWALS
    const isNeeded = isRejected || store.isDue() || (backend.renew && lacksToken(record))
    if (!isNeeded) await renewals.pending()
    else if (!backend.renew) endSession(context, store)
    else {
      await renewals.renew(backend.renew)
      if (isRejected) futility.set(futile + 1)
    }
  }

  async function usable(generation: string, rejected?: Grant): Promise<SessionRecord> {
    do {
      await renewIfNeeded(generation, rejected)
      // A tab that was frozen while it waited can be handed a token that is out of date by now.
      await store.catchUp()
    } while (store.isDue() && Math.abs(wallClock() - recordOf(generation).arrived!) > 1000)
    return recordOf(generation)
  }

  /** Whether the reply asks for a renewal. If not, it takes in any grant that rides on it. */
  async function judge(reply: Reply, sent: SessionRecord): Promise<boolean> {
    try {
      if (await isExpired(backend, reply)) return true
    } catch (error) {
      const { code, message } = toSessionError(error)
      if (code === 'session-ended' && store.current().id === sent.id) {
        endSession(context, store, message)
      }
      throw error
    }
    const grant = await backend.slide?.(reply)
    const record = store.current()
    if (record.id === sent.id) futility.set(0)
    if (grant?.accessToken && record.grant === sent.grant && !renewals.pending()) {
      checkGrant(grant, false)
      if (grant.accessToken !== sent.grant!.accessToken || grant.expiresIn) {
        const rank = record.rank + 1
        store.commit(withGrant({ ...record, rank }, grant, wallClock(), store.stamp()))
      }
    }
    return false
  }

  async function run<Result>(
    begunIn: string | Promise<string>,
    exchange: Exchange<Result>,
    mayRenew = true,
  ): Promise<Result> {
    const { url, signal } = exchange
    if (!isTrusted(url)) return exchange.send({})
    const generation = await unlessAborted(Promise.resolve(begunIn), signal)
    if (!generation) return sendWith(context, exchange)

    async function send(): Promise<[Result, rejected?: Grant]> {
      // Read again with no await before sending: the session may have changed a moment ago.
      const record = recordOf(generation)
      const result = await sendWith(context, exchange, record.grant)
      const reply = replyOf(context, exchange, result)
      return [result, reply && (await judge(reply, record)) ? record.grant : undefined]
    }

    if (mayRenew) await unlessAborted(usable(generation), signal)
    const [result, rejected] = await send()
    if (!rejected || !mayRenew) return result
    const discard = () => void attempt(() => exchange.discard(result))
    const { grant } = await unlessAborted(usable(generation, rejected), signal).catch((error) => {
      discard()
      throw error
    })
    if (grant === rejected || !exchange.replayable) return result
    discard()
    events.emit({ type: 'replay', url: withoutQuery(url) })
    return (await send())[0]
  }

  return { usable, run }
}
