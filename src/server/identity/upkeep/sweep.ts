import { sql } from 'kysely'
import { deletionSteps } from '../../../service/database/batches.js'
import { DAY } from '../../../service/settings/duration.js'
import { forgetOldListeners } from '../events/listeners.js'
import { endActingBy } from '../sessions/end.js'
import { sessionRanges } from '../sessions/in-bulk.js'
import type { UpkeepServices } from './services.js'

/** An event that was given up can be sent again for this long. */
const FAILURES_KEPT_MS = 25 * DAY

/** Walks the table by its key, since an index on the time would be rewritten at every renewal. */
async function* deadSessions(ctx: UpkeepServices, now: number) {
  const isDead = sql<boolean>`live_until <= ${now}`
  for await (const isInRange of sessionRanges(ctx)) {
    const where = sql<boolean>`${isInRange} and ${isDead}`
    yield* deletionSteps(ctx.database, { table: 'auth_sessions', where })
    yield
  }
}

/** Clears dead rows away, a batch at each step. The next sweep finds what a cut-off one has left. */
export async function* sweepSteps(ctx: UpkeepServices) {
  const now = Date.now()
  const expired = (table: string, key: string, time: string, before: number) =>
    deletionSteps(ctx.database, { table, key, where: sql`${sql.ref(time)} < ${before}` })

  await endActingBy(ctx, now)
  yield* deadSessions(ctx, now)
  yield* expired('auth_tickets', 'hash', 'expires_at', now)
  yield* expired('auth_limits', 'key', 'expires_at', now)
  yield* expired('auth_audit', 'id', 'at', now - ctx.settings.auditMs)
  yield* expired('auth_deliveries', 'id', 'expires_at', now - FAILURES_KEPT_MS)
  await forgetOldListeners(ctx)
  await ctx.keyring.reload()
  await ctx.keyring.retire()
  for (const { id, sweep } of ctx.features) {
    yield
    try {
      await sweep?.(ctx)
    } catch (error) {
      // One plugin's fault must not have everything swept again twice a minute.
      ctx.log.error({ plugin: id, cause: (error as Error).message }, "A plugin's sweep failed")
    }
  }
}
