import type { User } from '../protocol/index.js'
import { fromFetch, toResponse, type Connection } from '../service/http/fetch.js'
import type { Incoming } from '../service/http/message.js'
import { isMarkedSignedOut, mayActAs } from '../service/http/page-request.js'
import { contextOf, type Dispatcher } from './dispatch.js'
import { sourceOf } from './identity/audit/source.js'
import type { Context } from './identity/context.js'
import { authenticate, callerOf } from './identity/sessions/authenticate.js'
import { checkDevice, proofIsLate, tokenLimitOf } from './identity/sessions/binding.js'
import { endSession } from './identity/sessions/end.js'
import { carriedSessions } from './identity/sessions/refresh-cookies.js'
import { liveRowOf } from './identity/sessions/renew.js'
import { actorOf } from './identity/users/actor.js'

/** Who a page request comes from. It holds no token. */
export interface RequestSession<Who extends User = User> {
  /** The session's public id. */
  session: string
  user: Who
  roles: readonly string[]
  /** Calls a path of this server, or of your app, as this user. */
  fetch(path: string, init?: RequestInit): Promise<Response>
}

export interface SessionOfOptions {
  connection?: Connection
  /** Answers the paths that are not the auth server's, as a Hono app's `fetch` does. */
  app?(request: Request): Response | Promise<Response>
}

/** A page knows an impersonation by the administrator's own session, and signs out of that. */
const publicIdOf = (id: string, user?: User): string => actorOf(user)?.actorSession ?? id

/** Another site cannot add a Bearer token to a request, so no more proof is asked for. */
async function findByToken(ctx: Context, request: Incoming) {
  const caller = await authenticate(ctx, request.header('authorization'))
  if (!caller) return undefined
  const { sessionId: id, user } = caller
  const expiresAt = Math.min(caller.expiresAt, await tokenLimitOf(ctx, caller))
  return { id, publicId: publicIdOf(id, user), user, expiresAt }
}

/** The newest session for which the cookies hold the row's refresh token, or a child of it. */
async function findByCookies(ctx: Context, request: Incoming) {
  for (const { id, tokens } of carriedSessions(ctx, request)) {
    const row = await liveRowOf(ctx, id)
    // A stale token ends nothing here. A page request can be late, and cannot be asked to confirm.
    const isCurrent = tokens.some((it) => it.id === row?.token_id || it.parentId === row?.token_id)
    if (!row || !isCurrent) continue
    const device = await checkDevice(ctx, request, id)
    if (device.kind === 'no-proof') continue
    if (device.kind === 'try-later') {
      if (isMarkedSignedOut(request, row.actor_session_id ?? id)) continue
      throw proofIsLate()
    }

    const caller = await callerOf(ctx, id)
    const publicId = publicIdOf(id, caller?.user)
    if (isMarkedSignedOut(request, publicId)) {
      await endSession(ctx, publicId, 'sign-out', sourceOf(ctx, request))
      continue
    }
    if (!caller) continue
    if (!mayActAs(ctx.settings, request, publicId)) return undefined
    return { id, publicId, user: caller.user, expiresAt: Math.min(row.expires_at, device.until) }
  }
}

export function createSessionOf(server: Context, { dispatch }: Dispatcher) {
  return async (
    raw: Request,
    options: SessionOfOptions = {},
  ): Promise<RequestSession | undefined> => {
    const { connection, app = fetch } = options
    const request = fromFetch(raw, connection)
    const ctx = contextOf(server, request)
    const found = (await findByToken(ctx, request)) ?? (await findByCookies(ctx, request))
    if (!found) return undefined
    const { id, publicId, user, expiresAt } = found

    async function fetchAsUser(path: string, init?: RequestInit): Promise<Response> {
      const { origin } = new URL(ctx.settings.url)
      const url = new URL(path, origin)
      if (url.origin !== origin)
        throw new TypeError('Give a path on this server, such as /api/orders.')
      const call = new Request(url, init)
      const { accessToken } = await ctx.accessTokens.issue(user, id, expiresAt)
      call.headers.set('authorization', `Bearer ${accessToken}`)
      const reply = await dispatch(fromFetch(call, connection))
      return reply ? toResponse(reply) : app(call)
    }
    return { session: publicId, user, roles: user.roles, fetch: fetchAsUser }
  }
}
