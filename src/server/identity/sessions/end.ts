import type { ExpressionOrFactory, SqlBool } from 'kysely'
import { BATCH } from '../../../service/database/batches.js'
import { record } from '../audit/record.js'
import type { Tables } from '../database/tables.js'
import { transaction } from '../database/transaction.js'
import { apiError } from '../errors.js'
import type { Source } from '../types.js'
import { signOutApps } from './of-apps.js'
import type { SessionServices } from './services.js'

export const SESSION_ENDED = apiError(401, 'session-ended', 'The session has ended. Sign in again.')

type Which = ExpressionOrFactory<Tables, 'auth_sessions', SqlBool>

/**
 * Deletes sessions, with those in which their users act as others, and gives the rows that are gone.
 */
export const deleteSessions = (ctx: SessionServices, which: Which, source: Source = {}) =>
  transaction(ctx, async (ctx) => {
    const sessions = ctx.db.selectFrom('auth_sessions').select('id')
    const chosen = sessions.where(which)
    const started = sessions.where('actor_session_id', 'in', chosen)
    await signOutApps(ctx, chosen)
    const ended = await ctx.db
      .deleteFrom('auth_sessions')
      .where('id', 'in', chosen.unionAll(started))
      .returning(['id', 'user_id', 'actor_id', 'live_until'])
      .execute()
    for (const { user_id: userId, actor_id: actorId, live_until: liveUntil } of ended) {
      if (!actorId) continue
      // It may have run out a while ago.
      const at = Math.min(liveUntil, Date.now())
      for (const feature of ctx.features) {
        await feature.onActingEnded?.(ctx, { userId, actorId, at }, source)
      }
    }
    return ended
  })

/** Ends a session, and records why if it was still there. */
export const endSession = (ctx: SessionServices, id: string, event: string, source: Source) =>
  transaction(ctx, async (ctx) => {
    const ended = await deleteSessions(ctx, (eb) => eb('id', '=', id), source)
    const row = ended.find((row) => row.id === id)
    if (!row) return
    const actorId = row.actor_id ?? source.actorId
    await record(ctx, event, { ...source, userId: row.user_id, actorId })
  })

/** It rolls the transaction back, for `withSessionsInBatches`. */
export class TooManySessions extends Error {}

async function hasOverBatch({ db }: SessionServices, userId: string): Promise<boolean> {
  const sessions = db.selectFrom('auth_sessions').select('id').where('user_id', '=', userId)
  return Boolean(await sessions.limit(1).offset(BATCH).executeTakeFirst())
}

export async function endSessionsOf(
  ctx: SessionServices,
  userId: string,
  keptSession = '',
): Promise<void> {
  const isBatched = ctx.batchesSessionsOf === userId
  if (isBatched && (await hasOverBatch(ctx, userId))) throw new TooManySessions()
  await deleteSessions(ctx, (eb) => eb('user_id', '=', userId).and('id', '<>', keptSession))
}

/** Call it before deleting sessions in bulk. Of those with an actor, it ends all that end by `time`. */
export async function endActingBy(ctx: SessionServices, time: number): Promise<void> {
  await deleteSessions(ctx, (eb) =>
    eb('actor_session_id', 'is not', null).and('live_until', '<=', time),
  )
}
