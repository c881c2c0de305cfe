import type { Incoming } from '../../../service/http/message.js'
import { newId } from '../../../service/secrets/random.js'
import type { UserRow } from '../database/tables.js'
import { transaction } from '../database/transaction.js'
import { apiError } from '../errors.js'
import { afterSignIn } from '../hooks.js'
import { mayAct, unauthenticated } from '../sessions/authenticate.js'
import { tokenLimitOf } from '../sessions/binding.js'
import { deleteSessions } from '../sessions/end.js'
import type { Granted } from '../sessions/grant.js'
import { liveRowOf, markInUse } from '../sessions/renew.js'
import { newTokenId } from '../tokens/refresh.js'
import type { SessionUser, Source } from '../types.js'
import { withActor } from '../users/actor.js'
import { found, getUser, lockUser, toUser } from '../users/queries.js'
import { authorizeSignIn } from './authorize.js'
import type { SignInServices } from './services.js'
import { insertSession } from './start.js'

interface Acting<Ctx> {
  actor: SessionUser
  row: UserRow
  method: string
  ttlMs: number
  /** It runs in the transaction that stores the session, with the user locked. */
  onStart(ctx: Ctx, row: UserRow): unknown
}

/** It stores nothing, so the app's `claims` can fail here without ending an earlier session. */
async function draftSession(
  ctx: SignInServices,
  actor: SessionUser,
  userId: string,
  ttlMs: number,
): Promise<Granted> {
  const own = await liveRowOf(ctx, actor.sessionId)
  if (!own) throw unauthenticated()
  const expiresAt = Math.min(Date.now() + ttlMs, own.expires_at)
  const sessionId = newId()
  // Read again, since `beforeSignIn` may have changed the roles or the fields.
  const user = withActor(toUser(ctx, found(await getUser(ctx, userId))), {
    session: sessionId,
    actorId: actor.user.id,
    actorSession: actor.sessionId,
    endsAt: new Date(expiresAt).toISOString(),
  })
  const tokenEndsAt = Math.min(expiresAt, await tokenLimitOf(ctx, actor))
  const access = await ctx.accessTokens.issue(user, sessionId, tokenEndsAt)
  return { user, sessionId, tokenId: newTokenId(), remember: own.remember === 1, expiresAt, access }
}

/** Ends whatever `actor` has started from their present session. */
export async function stopActing(ctx: SignInServices, actor: SessionUser, source: Source) {
  await deleteSessions(ctx, (eb) => eb('actor_session_id', '=', actor.sessionId), source)
}

/** Opens a session of the user's beside the actor's own, which is the way back. */
export async function startActing<Ctx extends SignInServices>(
  ctx: Ctx,
  request: Incoming,
  { actor, row, method, ttlMs, onStart }: Acting<Ctx>,
  source: Source,
): Promise<Granted> {
  const actorId = actor.user.id
  await authorizeSignIn(ctx, request, { row, method, actorId })
  const granted = await draftSession(ctx, actor, row.id, ttlMs)

  await transaction(ctx, async (ctx) => {
    const locked = await lockUser(ctx, row.id)
    if (locked.disabled) throw apiError(403, 'account-disabled', 'This account is disabled.')
    await stopActing(ctx, actor, source)
    await onStart(ctx, locked)
    if (!(await mayAct(ctx, toUser(ctx, locked), actor.sessionId))) throw unauthenticated()
    await markInUse(ctx, actor.sessionId)
    await insertSession(ctx, request, granted, { method })
  })
  await afterSignIn(ctx, { user: toUser(ctx, row), method, actorId, request })
  return granted
}
