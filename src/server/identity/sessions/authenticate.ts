import type { User } from '../../../protocol/index.js'
import { bearerOf } from '../../../service/http/message.js'
import { apiError } from '../errors.js'
import type { Uses } from '../services.js'
import type { SessionCaller } from '../types.js'
import { withActor } from '../users/actor.js'
import { toUser } from '../users/queries.js'
import { deleteSessions } from './end.js'
import type { SessionServices } from './services.js'
import type { CallerRow } from './statements.js'

export interface SignedIn extends SessionCaller {
  /** When the user last proved who they are, and when the session ends at the latest. */
  confirmedAt: number
  expiresAt: number
}

/** Whether whoever has the session `actorSession` may act as `user` now. */
export async function mayAct(
  ctx: SessionServices,
  user: User,
  actorSession: string,
): Promise<boolean> {
  const row = await ctx.db
    .selectFrom('auth_sessions as s')
    .innerJoin('auth_users as u', 'u.id', 's.user_id')
    .selectAll('u')
    .where('s.id', '=', actorSession)
    .where('actor_id', 'is', null)
    .where('live_until', '>', Date.now())
    .where('disabled', '=', 0)
    .executeTakeFirst()
  if (!row) return false
  for (const feature of ctx.features) {
    if (await feature.allowsActing?.(ctx, user, toUser(ctx, row))) return true
  }
  return false
}

async function callerIn(
  ctx: SessionServices,
  row: CallerRow | undefined,
): Promise<SignedIn | undefined> {
  if (!row || row.live_until <= Date.now()) return undefined
  const { session_id: sessionId, confirmed_at: confirmedAt, expires_at: expiresAt } = row
  const user = toUser(ctx, row)
  const caller: SignedIn = { kind: 'session', user, sessionId, scopes: [], confirmedAt, expiresAt }
  const { actor_id: actorId, actor_session_id: actorSession } = row
  if (!actorId || !actorSession) return caller

  if (!(await mayAct(ctx, user, actorSession))) {
    await deleteSessions(ctx, (eb) => eb('id', '=', sessionId))
    return undefined
  }
  const endsAt = new Date(expiresAt).toISOString()
  const actor = { session: sessionId, actorId, actorSession, endsAt }
  return { ...caller, user: withActor(user, actor) }
}

/** Read afresh every time, so that sign-out, disabling and a change of roles act at once. */
export const callerOf = async (ctx: SessionServices, sessionId: string) =>
  callerIn(ctx, await ctx.statements.caller(sessionId))

export async function authenticate(
  ctx: SessionServices,
  authorization: string | null | undefined,
): Promise<SignedIn | undefined> {
  const token = bearerOf(authorization)
  if (!token) return undefined
  const row = await ctx.accessTokens.rowOf(token, ctx.statements.caller)
  if (!ctx.binding) return callerIn(ctx, row)
  const caller = await callerIn(ctx, row)
  return caller && { ...caller, tokenExpiresAt: ctx.accessTokens.expiryOf(token) }
}

export const unauthenticated = () =>
  apiError(401, 'unauthenticated', 'Send the access token of a live session, as a Bearer token.')

/** Any one of `roles` admits, so an empty list admits nobody. With no list, any user is admitted. */
export async function requireCaller(
  ctx: SessionServices,
  authorization: string | undefined,
  roles?: readonly string[],
) {
  const caller = await authenticate(ctx, authorization)
  if (!caller) throw unauthenticated()
  if (!roles || roles.some((role) => caller.user.roles.includes(role))) return caller
  if (roles.length === 0) throw apiError(403, 'forbidden', 'This is open to no role.')
  throw apiError(403, 'forbidden', `This needs the role ${roles.join(' or ')}.`)
}

export function requireRecent(ctx: Uses<'settings'>, { confirmedAt }: SignedIn): void {
  if (Date.now() - confirmedAt < ctx.settings.recentMs) return
  throw apiError(403, 'recent-sign-in-required', 'Confirm who you are first, or sign in again.')
}
