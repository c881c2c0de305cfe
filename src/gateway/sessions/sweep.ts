import { LEASE_MS } from '../../service/database/lease.js'
import type { Environment } from './environment.js'
import type { Revocations } from './revocation.js'
import { cutoffsOf } from './store.js'

const MAX_GAP_MS = 3_600_000

/** Ends the sessions that have run out, and takes up revocations that other processes have left. */
export function startSweeping(env: Environment, revocations: Revocations): void {
  const { table, context, idleMs, sessionMs, log } = env

  /** One pass over the table. The backend is told of each batch at once, and paces the next. */
  async function endOutlived(mayGoOn: () => boolean): Promise<void> {
    let afterId = ''
    while (!env.isStopping() && mayGoOn()) {
      const ids = await table.outlived(cutoffsOf(env), afterId)
      if (ids.length === 0) return
      await Promise.all(await revocations.end(ids, { isAutomatic: true }))
      afterId = ids.at(-1)!
    }
  }

  /** Says whether that is seen to. A process that is at it now may die, and leave the rest. */
  async function endOutlivedAlone(): Promise<boolean> {
    try {
      if (env.sweepAlone) return await env.track(env.sweepAlone(endOutlived))
      await endOutlived(() => true)
    } catch (error) {
      const cause = (error as Error).message
      if (!env.isStopping()) log.warn({ cause }, 'Old sessions could not be removed')
    }
    return true
  }

  async function sweep(): Promise<void> {
    const isSeenTo = await endOutlivedAlone()
    await revocations.resume()
    context.inBackground(sweep, Math.min(idleMs, sessionMs, isSeenTo ? MAX_GAP_MS : LEASE_MS))
  }
  context.inBackground(sweep, 0)
}
