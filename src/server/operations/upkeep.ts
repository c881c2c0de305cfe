import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Context } from '../context.js'
import { HOUR, SECOND } from '../settings/duration.js'
import type { AnyDatabase } from '../types.js'

/** Small, because SQLite works on the thread that answers requests. */
const BATCH = 500
const KEYS_EVERY_MS = 30 * SECOND
const FIRST_SWEEP_MS = 60 * SECOND

/** Each step deletes one batch. */
async function* expired(db: AnyDatabase, table: string, key: string, time: string, before: number) {
  let deleted = BATCH
  while (deleted === BATCH) {
    const old = db.selectFrom(table).select(key).where(time, '<', before).limit(BATCH)
    const batch = db.deleteFrom(table).where(key, 'in', old).where(time, '<', before)
    deleted = Number((await batch.executeTakeFirst()).numDeletedRows)
    yield
  }
}

async function endOfBatch({ db }: Context, from: string): Promise<string | undefined> {
  const ahead = db.selectFrom('auth_sessions').select('id').where('id', '>=', from)
  return (await ahead.orderBy('id').limit(1).offset(BATCH).executeTakeFirst())?.id
}

/** A walk along the key. An index on the time would have to be written at every renewal. */
async function* deadSessions(ctx: Context, now: number) {
  const dead = ctx.db.deleteFrom('auth_sessions').where('live_until', '<=', now)
  let from: string | undefined = ''
  while (from !== undefined) {
    const end = await endOfBatch(ctx, from)
    await (end ? dead.where('id', '<', end) : dead).where('id', '>=', from).execute()
    from = end
    yield
  }
}

async function* sweep(ctx: Context) {
  const now = Date.now()
  yield* deadSessions(ctx, now)
  yield* expired(ctx.db, 'auth_tickets', 'hash', 'expires_at', now)
  yield* expired(ctx.db, 'auth_limits', 'key', 'expires_at', now)
  yield* expired(ctx.db, 'auth_audit', 'id', 'at', now - ctx.settings.auditMs)
  await ctx.keyring.retire()
}

/** Learns of new signing keys, and clears dead rows away. Gives the function that stops it. */
export function startUpkeep(ctx: Context): () => Promise<void> {
  let sweepAt = Date.now() + FIRST_SWEEP_MS
  let running: Promise<void> | undefined
  let isStopped = false

  async function work() {
    await ctx.keyring.reload()
    if (Date.now() < sweepAt) return
    const steps = sweep(ctx)
    while (!isStopped && !(await steps.next()).done) await nextTurn()
    sweepAt = Date.now() + HOUR
  }

  const timer = setInterval(() => {
    running ??= work()
      .catch(({ message }) =>
        ctx.log.warn({ cause: message }, 'Upkeep failed, and will be tried again'),
      )
      .finally(() => (running = undefined))
  }, KEYS_EVERY_MS).unref()

  return async () => {
    isStopped = true
    clearInterval(timer)
    await running
  }
}
