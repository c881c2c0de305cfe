import type { User } from '../../../protocol/index.js'
import type { Incoming } from '../../../service/http/message.js'
import { newId } from '../../../service/secrets/random.js'
import { HOUR } from '../../../service/settings/duration.js'
import { record } from '../../identity/audit/record.js'
import { adminSourceOf, sourceOf } from '../../identity/audit/source.js'
import type { Context } from '../../identity/context.js'
import { apiError } from '../../identity/errors.js'
import { afterSignIn, beforeSignIn } from '../../identity/hooks.js'
import { unauthenticated } from '../../identity/sessions/authenticate.js'
import { endSession } from '../../identity/sessions/end.js'
import type { Granted } from '../../identity/sessions/grant.js'
import { markInUse } from '../../identity/sessions/renew.js'
import { agentOf } from '../../identity/sessions/start.js'
import { newTokenId } from '../../identity/tokens/refresh.js'
import { transaction } from '../../identity/transaction.js'
import type { Caller } from '../../identity/types.js'
import { found, getUser, IS_ADMIN, lockUser, toUser } from '../../identity/users/queries.js'
import { isImpersonationOn } from './options.js'

const LONGEST_MS = HOUR

const isAdmin = (user: User) => user.roles.includes('admin')

const liveAdminSession = (ctx: Context, sessionId: string) =>
  ctx.db
    .selectFrom('auth_sessions as s')
    .innerJoin('auth_users as u', 'u.id', 's.user_id')
    .select(['remember', 'expires_at'])
    .where('s.id', '=', sessionId)
    .where('live_until', '>', Date.now())
    .where('disabled', '=', 0)
    .where(IS_ADMIN)
    .executeTakeFirst()

/** An impersonation stands only as long as it could be started again. */
export async function allowsImpersonation(ctx: Context, user: User, actorSession: string) {
  if (!isImpersonationOn(ctx.settings) || isAdmin(user)) return false
  return Boolean(await liveAdminSession(ctx, actorSession))
}

/** Ends whatever an administrator has started from their present session. */
export async function endImpersonations(ctx: Context, request: Incoming, admin: Caller) {
  const started = await ctx.db
    .selectFrom('auth_sessions')
    .select('id')
    .where('actor_session_id', '=', admin.sessionId)
    .execute()
  const source = adminSourceOf(ctx, request, admin)
  for (const { id } of started) await endSession(ctx, id, 'impersonation-ended', source)
}

function requireTarget(user: User): void {
  if (isAdmin(user)) {
    throw apiError(403, 'cannot-impersonate', 'Nobody can act as an administrator.')
  }
  if (user.disabled) throw apiError(403, 'account-disabled', 'This account is disabled.')
}

/** It stores nothing, so the app's `claims` can fail here without ending an earlier impersonation. */
async function draftImpersonation(ctx: Context, admin: Caller, userId: string): Promise<Granted> {
  // Read again, since `beforeSignIn` may have changed the roles or the fields.
  const user = toUser(ctx, found(await getUser(ctx, userId)))
  requireTarget(user)
  const own = await liveAdminSession(ctx, admin.sessionId)
  if (!own) throw unauthenticated()

  const expiresAt = Math.min(Date.now() + LONGEST_MS, own.expires_at)
  const sessionId = newId()
  user.impersonation = {
    session: sessionId,
    actorId: admin.user.id,
    actorSession: admin.sessionId,
    endsAt: new Date(expiresAt).toISOString(),
  }
  const access = await ctx.accessTokens.issue(user, sessionId, expiresAt)
  return { user, sessionId, tokenId: newTokenId(), remember: own.remember === 1, expiresAt, access }
}

const storeImpersonation = (ctx: Context, request: Incoming, admin: Caller, granted: Granted) =>
  transaction(ctx, async (ctx) => {
    const { user, sessionId, tokenId, remember, expiresAt, access } = granted
    requireTarget(toUser(ctx, await lockUser(ctx, user.id)))
    if (!(await liveAdminSession(ctx, admin.sessionId))) throw unauthenticated()
    await endImpersonations(ctx, request, admin)
    await markInUse(ctx, admin.sessionId)

    const source = adminSourceOf(ctx, request, admin)
    const now = Date.now()
    await ctx.db
      .insertInto('auth_sessions')
      .values({
        id: sessionId,
        user_id: user.id,
        actor_id: admin.user.id,
        actor_session_id: admin.sessionId,
        token_id: tokenId,
        access_mac: ctx.accessTokens.macOf(access.accessToken),
        renewals: 0,
        remember: Number(remember),
        user_agent: agentOf(request),
        address: source.ip,
        created_at: now,
        // The user has proved nothing, so the session is never recent.
        confirmed_at: 0,
        used_at: now,
        live_until: Math.min(now + ctx.settings.idleMs, expiresAt),
        expires_at: expiresAt,
      })
      .execute()
    await record(ctx, 'impersonation-started', { ...source, userId: user.id })
  })

/** Opens a session of the user's beside the administrator's own, which is the way back. */
export async function startImpersonation(
  ctx: Context,
  request: Incoming,
  admin: Caller,
  userId: string,
): Promise<Granted> {
  const user = toUser(ctx, found(await getUser(ctx, userId)))
  requireTarget(user)
  const attempt = {
    user,
    method: 'impersonation',
    actorId: admin.user.id,
    ...sourceOf(ctx, request),
  }
  await beforeSignIn(ctx, attempt)
  const granted = await draftImpersonation(ctx, admin, userId)
  await storeImpersonation(ctx, request, admin, granted)
  await afterSignIn(ctx, attempt)
  return granted
}
