import { sql } from 'kysely'
import type { User } from '../../../protocol/index.js'
import { isFactorRequiredOf, lacksRequiredFactor } from '../factors/enrolment.js'
import type { Uses } from '../services.js'
import type { RefreshToken } from '../tokens/refresh.js'
import { actorOf } from '../users/actor.js'
import { getUser } from '../users/queries.js'
import { callerOf } from './authenticate.js'
import { deleteSessions } from './end.js'
import type { Granted } from './grant.js'
import type { SessionServices } from './services.js'

/** Restarts the idle time of a live session, as an administrator's while they act as a user. */
export async function markInUse(ctx: Uses<'db' | 'settings'>, sessionId: string): Promise<void> {
  const now = Date.now()
  const idleUntil = now + ctx.settings.idleMs
  await ctx.db
    .updateTable('auth_sessions')
    .set({
      used_at: now,
      live_until: sql`case when expires_at < ${idleUntil} then expires_at else ${idleUntil} end`,
    })
    .where('id', '=', sessionId)
    .where('live_until', '>', now)
    .execute()
}

/** The session began before a second factor was required, and its user has yet to set one up. */
export async function owesSetUp(ctx: SessionServices, user: User): Promise<boolean> {
  if (user.secondFactor || actorOf(user) || !isFactorRequiredOf(ctx, user.roles)) return false
  const row = await getUser(ctx, user.id)
  return Boolean(row && (await lacksRequiredFactor(ctx, row)))
}

async function advance(
  ctx: SessionServices,
  { sessionId, id, parentId }: RefreshToken,
  provenUntil: number,
) {
  const caller = await callerOf(ctx, sessionId)
  if (!caller) return undefined
  const { user, expiresAt } = caller
  if (await owesSetUp(ctx, user)) {
    await deleteSessions(ctx, (eb) => eb('id', '=', sessionId))
    return undefined
  }
  // It is signed first, so that the one write of a renewal can store its MAC.
  const access = await ctx.accessTokens.issue(user, sessionId, Math.min(expiresAt, provenUntil))
  const accessMac = ctx.accessTokens.macOf(access.accessToken)

  const { idleMs, maxRenewals } = ctx.settings
  const now = Date.now()
  const values = { sessionId, tokenId: id, parentId, now, idleUntil: now + idleMs, maxRenewals }
  const row = await ctx.statements.advance({ ...values, accessMac })
  const actor = actorOf(user)
  if (row && actor) await markInUse(ctx, actor.actorSession)
  return row && { user, sessionId, tokenId: id, remember: row.remember === 1, expiresAt, access }
}

export const liveRowOf = (ctx: Uses<'db'>, sessionId: string) =>
  ctx.db
    .selectFrom('auth_sessions')
    .select(['token_id', 'renewals', 'remember', 'expires_at', 'actor_session_id'])
    .where('id', '=', sessionId)
    .where('live_until', '>', Date.now())
    .executeTakeFirst()

/**
 * Renews the session that `tokens` belong to. `'stale'` means that the session lives, but has moved
 * past them all: nothing has changed, and the caller decides what follows. `provenUntil` comes from
 * `checkDevice`, and the access token does not outlive it.
 */
export async function renew(
  ctx: SessionServices,
  sessionId: string,
  tokens: RefreshToken[],
  provenUntil: number,
): Promise<Granted | 'ended' | 'stale'> {
  // A lone token nearly always matches, so it is tried without a look at the row.
  let next = tokens.length === 1 ? tokens[0] : undefined
  let untried = tokens
  while (true) {
    if (next) {
      const granted = await advance(ctx, next, provenUntil)
      if (granted) return granted
      // A token that has failed once can never match again, so the loop ends.
      untried = untried.filter((token) => token !== next)
    }

    const row = await liveRowOf(ctx, sessionId)
    if (!row) return 'ended'
    const isChild = (token: RefreshToken) => token.parentId === row.token_id
    if (row.renewals >= ctx.settings.maxRenewals && tokens.some(isChild)) {
      await ctx.db.deleteFrom('auth_sessions').where('id', '=', sessionId).execute()
      return 'ended'
    }
    next = untried.find(isChild) ?? untried.find((token) => token.id === row.token_id)
    if (!next) return 'stale'
  }
}
