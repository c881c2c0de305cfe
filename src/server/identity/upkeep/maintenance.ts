import { doAlone } from '../../../service/database/lease.js'
import { HOUR, SECOND } from '../../../service/settings/duration.js'
import { lastSweepOf, writeSetting } from '../database/stored-settings.js'
import { areIndexesBuilt, indexSteps } from './indexes.js'
import type { UpkeepServices } from './services.js'
import { sweepSteps } from './sweep.js'

const TICK_MS = 30 * SECOND
const FIRST_SWEEP_MS = 60 * SECOND

/**
 * Builds the indexes that an upgrade has left, and clears dead rows away every hour, with no query
 * in between. Of all the processes on a database, one does each. It gives the function that stops it.
 */
export function startMaintenance(ctx: UpkeepServices): () => void {
  const { db, database, log } = ctx
  let sweepAt = Date.now() + FIRST_SWEEP_MS
  let hasIndexes = false
  let isStopped = false

  /** Takes the steps unless another process holds the lease, and for as long as this one does. */
  const stepAlone = (name: string, steps: AsyncGenerator) =>
    doAlone({ db, table: 'auth_settings', name }, async (mayGoOn) => {
      while (!isStopped && mayGoOn()) {
        if ((await steps.next()).done) return
      }
    })

  async function* buildIndexes() {
    log.info({}, 'Building indexes. Searches are slower until that is done')
    yield* indexSteps(database)
    log.info({}, 'The indexes are built')
  }

  async function buildIndexesIfMissing(): Promise<void> {
    hasIndexes ||= await areIndexesBuilt(database)
    if (!hasIndexes) await stepAlone('index-lease', buildIndexes())
  }

  /** An hour after the last sweep of any process. A time that is yet to come is a wrong clock's. */
  async function nextSweepAt(): Promise<number> {
    const last = await lastSweepOf(db)
    return last > Date.now() + HOUR ? 0 : last + HOUR
  }

  async function* sweep() {
    // Another process may have finished just before this one got the lease.
    if (Date.now() < (await nextSweepAt())) return
    yield* sweepSteps(ctx)
    await writeSetting(db, 'swept-at', String(Date.now()))
  }

  async function sweepIfDue(): Promise<void> {
    if (Date.now() < sweepAt) return
    ctx.outbox.wake()
    await ctx.keyring.reload()
    await stepAlone('sweep-lease', sweep())
    sweepAt = await nextSweepAt()
  }

  /** A chore that is still running, or that fails, comes round again at the next tick. */
  function repeat(chore: () => Promise<void>): NodeJS.Timeout {
    let isRunning = false
    async function tick(): Promise<void> {
      if (isRunning) return
      isRunning = true
      await chore().catch(({ message: cause }: Error) => {
        if (!isStopped) log.warn({ cause }, 'Maintenance failed, and will be tried again')
      })
      isRunning = false
    }
    return setInterval(tick, TICK_MS).unref()
  }

  const timers = [repeat(buildIndexesIfMissing), repeat(sweepIfDue)]
  return () => {
    isStopped = true
    for (const timer of timers) clearInterval(timer)
  }
}
