import type { GrantReply } from '../../../protocol/index.js'
import type { Incoming, Reply } from '../../../service/http/message.js'
import { isId } from '../../../service/secrets/random.js'
import { durationArgument } from '../../../service/settings/duration.js'
import { record } from '../../identity/audit/record.js'
import type { Context } from '../../identity/context.js'
import { transaction } from '../../identity/database/transaction.js'
import { callerOf, requireRecent, unauthenticated } from '../../identity/sessions/authenticate.js'
import { deleteSessions, endSession } from '../../identity/sessions/end.js'
import { replyWith } from '../../identity/sessions/grant.js'
import {
  carriedSessions,
  cookiesToClear,
  deadTokensOf,
} from '../../identity/sessions/refresh-cookies.js'
import { startActing, stopActing } from '../../identity/sign-in/acting.js'
import { signInOrChallenge } from '../../identity/sign-in/challenge.js'
import type { SessionCaller } from '../../identity/types.js'
import type { Apps, Host } from '../../plugin/host.js'
import { fromIdentified, rowOf, toAccount } from '../account.js'
import { from, type Mount } from '../mount.js'
import { incomingOf, setCookies, signInHeaders } from '../request.js'
import { appsService } from './apps.js'

function bodyOf(request: Incoming, reply: Reply<GrantReply>): GrantReply {
  setCookies(request, reply.cookies)
  const { 'content-type': _, ...headers } = reply.headers!
  signInHeaders.set(request, headers)
  return JSON.parse(reply.body!)
}

/** Each session as another user brings a cookie of its own, and they must not pile up. */
const deadCookies = async (ctx: Context, request: Incoming) =>
  cookiesToClear(ctx, await deadTokensOf(ctx, carriedSessions(ctx, request)))

export async function stillSignedIn(ctx: Context, { sessionId }: SessionCaller) {
  const caller = await callerOf(ctx, sessionId)
  if (!caller) throw unauthenticated()
  return caller
}

export const sessionsService = (ctx: Context, mount: Mount): Host['sessions'] => ({
  get: async (id) => (isId(id) ? callerOf(ctx, id) : undefined),

  list: (userId) =>
    ctx.db
      .selectFrom('auth_sessions')
      .select(['id', 'method'])
      .where('user_id', '=', userId)
      .where('live_until', '>', Date.now())
      .where('app', 'is', null)
      .execute(),

  end(id, given) {
    const [inRequest, source] = from(ctx, given)
    return endSession(inRequest, id, 'sessions-ended', source)
  },

  endOf(userIds, which, given) {
    const [inRequest, source] = from(ctx, given)
    return transaction(inRequest, async (ctx) => {
      const ended = await deleteSessions(
        ctx,
        (eb) => {
          const method = eb.fn.coalesce('method', eb.val(''))
          const isMeant =
            'only' in which ? eb(method, '=', which.only) : eb(method, '<>', which.except)
          return isMeant.and('user_id', 'in', ['', ...userIds]).and('id', '<>', which.keep ?? '')
        },
        source,
      )
      const owners = ended.filter((row) => !row.actor_id).map((row) => row.user_id)
      for (const userId of new Set(owners))
        await record(ctx, 'sessions-ended', { ...source, userId, detail: mount.id })
    })
  },

  requireRecent: async (caller) => requireRecent(ctx, await stillSignedIn(ctx, caller)),

  async provedAt({ sessionId }) {
    const row = await ctx.db
      .selectFrom('auth_sessions')
      .select(['created_at', 'confirmed_at'])
      .where('id', '=', sessionId)
      .executeTakeFirst()
    if (!row) throw unauthenticated()
    return Math.max(row.created_at, row.confirmed_at)
  },

  ofApps: <Access>() => appsService(ctx, mount) as Apps<Access>,

  async signIn(request, who, { remember = true } = {}) {
    const [inRequest] = from(ctx, request)
    const incoming = incomingOf(request)
    const options = { remember, delivery: 'cookie' } as const
    const reply = await signInOrChallenge(inRequest, incoming, fromIdentified(who), options)
    return bodyOf(incoming, reply)
  },

  async actAs(request, { caller, user, method, ttl }, onStart) {
    const [inRequest, { ip }] = from(ctx, request)
    const incoming = incomingOf(request)
    const granted = await startActing(
      inRequest,
      incoming,
      {
        actor: caller,
        row: rowOf(user),
        method,
        ttlMs: durationArgument('ttl', ttl),
        onStart: (ctx, row) => onStart(mount.hostIn(ctx), toAccount(ctx, row)),
      },
      { ip, actorId: caller.user.id },
    )
    return bodyOf(incoming, replyWith(ctx, granted, 'cookie', await deadCookies(ctx, incoming)))
  },

  async stopActing(request, caller) {
    const [inRequest, { ip }] = from(ctx, request)
    const incoming = incomingOf(request)
    await stopActing(inRequest, caller, { ip, actorId: caller.user.id })
    setCookies(incoming, await deadCookies(ctx, incoming))
  },
})
