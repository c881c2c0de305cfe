// Ends more sessions than one transaction could without keeping every sign-in waiting.
import { sql, type Expression } from 'kysely'
import { BATCH, deleteInBatches, thenRest } from '../../../service/database/batches.js'
import { transaction } from '../database/transaction.js'
import type { Uses } from '../services.js'
import { deleteSessions, TooManySessions } from './end.js'
import type { SessionServices } from './services.js'

/** Conditions that together cover the table, each for a batch of sessions, the oldest first. */
export async function* sessionRanges({ db }: Uses<'db'>): AsyncGenerator<Expression<boolean>> {
  let from = ''
  while (true) {
    const ahead = db.selectFrom('auth_sessions').select('id').where('id', '>=', from)
    const end = await ahead.orderBy('id').limit(1).offset(BATCH).executeTakeFirst()
    if (!end) return yield sql`id >= ${from}`
    yield sql`id >= ${from} and id < ${end.id}`
    from = end.id
  }
}

/** A nonce's row is the proof that it has been used, and `invited` is only a note. */
const OPENS_A_SESSION = sql<boolean>`kind not in ('nonce', 'invited')`

/**
 * Ends every user's sessions, and voids every link, code and half-done sign-in, any of which could
 * start a new one. A restored backup brings back such tickets that had been spent.
 *
 * Batches remove nearly all. Meanwhile a session or a ticket that is still there may lead to a new
 * one, so a last transaction takes whatever is left. Only then is it done, and `finish` runs in it.
 */
export async function endEverySession<Ctx extends SessionServices>(
  ctx: Ctx,
  keptSession: string,
  finish: (ctx: Ctx) => Promise<void>,
): Promise<void> {
  const isEnded = sql<boolean>`id <> ${keptSession}`
  const tickets = { table: 'auth_tickets', key: 'hash', where: OPENS_A_SESSION }
  await deleteInBatches(ctx.database, tickets)
  for await (const isInRange of sessionRanges(ctx)) {
    await thenRest(ctx.database, () => deleteSessions(ctx, sql`${isInRange} and ${isEnded}`))
  }
  await transaction(ctx, async (ctx) => {
    await ctx.db.deleteFrom('auth_tickets').where(OPENS_A_SESSION).execute()
    await deleteSessions(ctx, isEnded)
    await finish(ctx)
  })
}

async function endInBatches(ctx: SessionServices, userId: string): Promise<void> {
  const sessions = ctx.db.selectFrom('auth_sessions').select('id').where('user_id', '=', userId)
  while (true) {
    // The ids are read first, since `deleteSessions` asks for its sessions in several statements.
    const ids = (await sessions.limit(BATCH).execute()).map(({ id }) => id)
    if (ids.length < BATCH) return
    await thenRest(ctx.database, () => deleteSessions(ctx, (eb) => eb('id', 'in', ids)))
  }
}

/**
 * Runs an administrator's `action`, whose transaction may end a user's sessions. A script can have
 * opened any number, and on SQLite everyone would wait for that transaction. So if the action comes
 * to ending more than a batch, and has therefore not been refused, it is rolled back, the sessions
 * are ended in batches, and it runs again.
 */
export async function withSessionsInBatches<Ctx extends SessionServices, Result>(
  ctx: Ctx,
  userId: string,
  action: (ctx: Ctx) => Promise<Result>,
): Promise<Result> {
  const isInTransaction = Boolean(ctx.effects)
  if (isInTransaction || ctx.database.dialect !== 'sqlite') return action(ctx)
  try {
    return await action({ ...ctx, batchesSessionsOf: userId })
  } catch (error) {
    if (!(error instanceof TooManySessions)) throw error
  }
  await endInBatches(ctx, userId)
  return action(ctx)
}
