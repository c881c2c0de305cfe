import type { Incoming } from '../../../service/http/message.js'
import { newId } from '../../../service/secrets/random.js'
import type { UserRow } from '../database/tables.js'
import { transaction } from '../database/transaction.js'
import { apiError } from '../errors.js'
import { lacksRequiredFactor } from '../factors/enrolment.js'
import { unauthenticated } from '../sessions/authenticate.js'
import { lockCaller } from '../sessions/lock-caller.js'
import { UNSTARTED } from '../sessions/of-apps.js'
import { authorizeSignIn } from '../sign-in/authorize.js'
import type { SignInServices } from '../sign-in/services.js'
import type { AppSession, SessionUser } from '../types.js'
import { actorOf } from '../users/actor.js'
import { getUser } from '../users/queries.js'

interface Allowing<Ctx> {
  caller: SessionUser
  app: string
  access: unknown
  outlivesSignOut: boolean
  startWithinMs: number
  /** It runs in the transaction that stores the access, with the user locked. */
  onAllow(ctx: Ctx, row: UserRow, session: AppSession): unknown
}

async function authorize(
  ctx: SignInServices,
  request: Incoming,
  { user }: SessionUser,
  app: string,
): Promise<void> {
  if (actorOf(user)) {
    throw apiError(403, 'impersonating', 'An administrator cannot allow an app for a user.')
  }
  const row = await getUser(ctx, user.id)
  if (!row) throw unauthenticated()
  if (await lacksRequiredFactor(ctx, row)) {
    const message = 'This account needs a second factor. Sign in again to set one up.'
    throw apiError(403, 'second-factor-required', message)
  }
  await authorizeSignIn(ctx, request, { row, method: 'oauth', app })
}

/**
 * Stores the access that a signed-in user gives to another app. It opens nothing until the app has
 * started it. As a session already, it is voided meanwhile by whatever ends the user's sessions.
 */
export async function allowApp<Ctx extends SignInServices>(
  ctx: Ctx,
  request: Incoming,
  { caller, app, access, outlivesSignOut, startWithinMs, onAllow }: Allowing<Ctx>,
): Promise<AppSession> {
  await authorize(ctx, request, caller, app)
  return transaction(ctx, async (ctx) => {
    const row = await lockCaller(ctx, caller)
    const now = Date.now()
    const expiresAt = now + ctx.settings.sessionMs
    const session = { id: newId(), userId: row.id, app, access, expiresAt }
    const parent = ctx.db.selectFrom('auth_sessions').where('id', '=', caller.sessionId)
    await ctx.db
      .insertInto('auth_sessions')
      .values({
        id: session.id,
        user_id: row.id,
        token_id: UNSTARTED,
        renewals: 0,
        remember: 1,
        // So a rule that ends the sessions of one sign-in method ends what they have allowed too.
        method: parent.select('method'),
        app,
        app_access: JSON.stringify(access),
        parent_id: caller.sessionId,
        outlives_parent: Number(outlivesSignOut),
        created_at: now,
        confirmed_at: 0,
        used_at: now,
        live_until: Math.min(now + startWithinMs, expiresAt),
        expires_at: expiresAt,
      })
      .execute()
    await onAllow(ctx, row, session)
    return session
  })
}
