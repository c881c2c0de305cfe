import type { GrantReply } from '../../../protocol/index.js'
import { withHeaders, type Incoming, type Reply } from '../../../service/http/message.js'
import { newId } from '../../../service/secrets/random.js'
import { SECOND } from '../../../service/settings/duration.js'
import { record } from '../audit/record.js'
import { sourceOf } from '../audit/source.js'
import type { UserRow } from '../database/tables.js'
import { transaction } from '../database/transaction.js'
import { apiError } from '../errors.js'
import { afterSignIn } from '../hooks.js'
import { localeOf } from '../input/locale.js'
import type { Uses } from '../services.js'
import { callerOf } from '../sessions/authenticate.js'
import { checkDevice } from '../sessions/binding.js'
import { deleteSessions } from '../sessions/end.js'
import { replyWith, type Granted } from '../sessions/grant.js'
import { rememberBrowser } from '../sessions/known-browser.js'
import { handOverApps } from '../sessions/of-apps.js'
import { carriedSessions, cookiesToClear } from '../sessions/refresh-cookies.js'
import { dropTickets } from '../tickets/tickets.js'
import { newTokenId } from '../tokens/refresh.js'
import { type Delivery } from '../types.js'
import { actorOf } from '../users/actor.js'
import { getUser, toUser, tryLockUser } from '../users/queries.js'
import { saveUser } from '../users/save.js'
import type { Authorized } from './authorize.js'
import type { SignInServices } from './services.js'

export interface SessionOptions {
  remember: boolean
  delivery: Delivery
}

const agentOf = (request: Incoming) =>
  request
    .header('user-agent')
    ?.replace(/\p{Cc}/gu, ' ')
    .slice(0, 256) || null

/** The old password may have been checked just before a change that ended every session. */
function requireSameCredentials(row: UserRow | undefined, authorized: Authorized): UserRow {
  if (row?.stamp === authorized.row.stamp) return row
  throw apiError(401, 'invalid-credentials', 'The account has just changed. Sign in again.')
}

/** It stores nothing, so the app's `claims` can fail here without costing anyone a session. */
async function draftSession(
  ctx: SignInServices,
  request: Incoming,
  authorized: Authorized,
  { remember, delivery }: SessionOptions,
): Promise<Granted> {
  // Read again, since `beforeSignIn` may have changed the roles or the fields.
  const row = requireSameCredentials(await getUser(ctx, authorized.row.id), authorized)
  // The first sign-in tells the language of a user who has not chosen one.
  const user = toUser(ctx, { ...row, locale: row.locale ?? localeOf(request) ?? null })

  const { accessMs, sessionMs } = ctx.settings
  // The extra second covers the rounding of the access token's expiry.
  const lifeMs = delivery === 'none' ? Math.min(accessMs + SECOND, sessionMs) : sessionMs
  const expiresAt = Date.now() + lifeMs
  const sessionId = newId()
  // The browser may be about to bind the session.
  const binding = delivery === 'cookie' ? ctx.binding : undefined
  const tokenEndsAt = Math.min(expiresAt, binding?.oneTtlFromNow() ?? Infinity)
  const access = await ctx.accessTokens.issue(user, sessionId, tokenEndsAt)
  return { user, sessionId, tokenId: newTokenId(), remember, expiresAt, access }
}

export async function insertSession(
  ctx: SignInServices,
  request: Incoming,
  granted: Granted,
  { method, isFactorWaived }: Pick<Authorized, 'method' | 'isFactorWaived'>,
): Promise<void> {
  const actor = actorOf(granted.user)
  const now = Date.now()
  await ctx.db
    .insertInto('auth_sessions')
    .values({
      id: granted.sessionId,
      user_id: granted.user.id,
      token_id: granted.tokenId,
      access_mac: ctx.accessTokens.macOf(granted.access.accessToken),
      renewals: 0,
      remember: Number(granted.remember),
      user_agent: agentOf(request),
      address: sourceOf(ctx, request).ip,
      method,
      actor_id: actor?.actorId,
      actor_session_id: actor?.actorSession,
      created_at: now,
      // The user has proved nothing under an actor, and too little without their factor.
      confirmed_at: actor || isFactorWaived ? 0 : now,
      used_at: now,
      live_until: Math.min(now + ctx.settings.idleMs, granted.expiresAt),
      expires_at: granted.expiresAt,
    })
    .execute()
}

const storeSession = (
  ctx: SignInServices,
  request: Incoming,
  authorized: Authorized,
  granted: Granted,
  replaced: string[],
) =>
  transaction(ctx, async (ctx) => {
    const row = requireSameCredentials(await tryLockUser(ctx, authorized.row.id), authorized)
    const { locale } = granted.user
    if (locale && !row.locale) await saveUser(ctx, row, { locale })

    if (!row.password_hash) await dropTickets(ctx, row.id, { only: ['invited'] })

    const { ip } = sourceOf(ctx, request)
    if (replaced.length > 0) {
      await handOverApps(ctx, replaced, granted)
      await deleteSessions(ctx, (eb) => eb('id', 'in', replaced), { ip })
    }
    await insertSession(ctx, request, granted, authorized)
    await record(ctx, 'sign-in', { userId: row.id, ip, detail: authorized.method })
    return row
  })

/** Stores a new session. `replaced` are the ids of sessions to end. */
export async function openSession(
  ctx: SignInServices,
  request: Incoming,
  authorized: Authorized,
  options: SessionOptions,
  replaced: string[] = [],
): Promise<Granted & { row: UserRow }> {
  const granted = await draftSession(ctx, request, authorized, options)
  const row = await storeSession(ctx, request, authorized, granted, replaced)
  // A copy, so that the hook cannot change what the reply will say.
  const user = structuredClone(granted.user)
  await afterSignIn(ctx, { user, request, method: authorized.method, profile: authorized.profile })
  return { ...granted, row }
}

/** The browser's earlier refresh cookies are cleared. */
function signInReply(
  ctx: Uses<'cookies' | 'settings' | 'vault'>,
  request: Incoming,
  granted: Granted & { row: UserRow },
  delivery: Delivery,
): Reply<GrantReply> {
  const spent = carriedSessions(ctx, request).flatMap(({ tokens }) => tokens)
  const reply = replyWith(ctx, granted, delivery, cookiesToClear(ctx, spent))
  // A sign-in that is to end with the browser leaves nothing behind in it.
  if (granted.remember) reply.cookies?.push(rememberBrowser(ctx, request, granted.row))
  return reply
}

/** Asks the browser to bind the session, and clears the proofs of those that it replaces. */
function withInvitation(
  { binding }: Uses<'binding'>,
  request: Incoming,
  { sessionId, remember, expiresAt }: Granted,
  reply: Reply<GrantReply>,
): Reply<GrantReply> {
  if (!binding || !reply.cookies) return reply
  const seconds = remember ? (expiresAt - Date.now()) / SECOND : undefined
  const { headers, cookie } = binding.invite(sessionId, seconds)
  const cleared = binding.clearCookies(request, (id) => id < sessionId)
  return { ...withHeaders(reply, headers), cookies: [...reply.cookies, ...cleared, cookie] }
}

/** The sessions in the request's cookies that it may end. */
async function provenSessionsOf(ctx: SignInServices, request: Incoming): Promise<string[]> {
  const ids = []
  for (const { id } of carriedSessions(ctx, request)) {
    const device = await checkDevice(ctx, request, id)
    if (device.kind === 'accepted') ids.push(id)
  }
  return ids
}

/** Opens a session in place of those in the request's cookies, and gives the reply. */
export async function startSession(
  ctx: SignInServices,
  request: Incoming,
  authorized: Authorized,
  options: SessionOptions,
): Promise<Reply<GrantReply>> {
  const replaced = options.delivery === 'cookie' ? await provenSessionsOf(ctx, request) : []
  const granted = await openSession(ctx, request, authorized, options, replaced)
  const reply = signInReply(ctx, request, granted, options.delivery)
  return withInvitation(ctx, request, granted, reply)
}

/** The reply that `startSession` gave, with new tokens. Not once the session has been renewed. */
export async function grantAgain(
  ctx: SignInServices,
  request: Incoming,
  sessionId: string,
): Promise<Reply<GrantReply> | undefined> {
  const caller = await callerOf(ctx, sessionId)
  const row = await ctx.db
    .selectFrom('auth_sessions')
    .select(['token_id', 'remember', 'device_key'])
    .where((eb) => eb.and({ id: sessionId, renewals: 0 }))
    .executeTakeFirst()
  const userRow = caller && (await getUser(ctx, caller.user.id))
  if (!caller || !row || !userRow) return undefined

  // The first reply's headers may have arrived, and the browser have bound the session since.
  const device = await checkDevice(ctx, request, sessionId)
  if (device.kind !== 'accepted') return undefined

  const { user, expiresAt } = caller
  const access = await ctx.accessTokens.issue(user, sessionId, Math.min(expiresAt, device.until))
  const remember = row.remember === 1
  const granted = { user, sessionId, tokenId: row.token_id, remember, expiresAt, access }
  const reply = signInReply(ctx, request, { ...granted, row: userRow }, 'cookie')
  return row.device_key ? reply : withInvitation(ctx, request, granted, reply)
}
