import type { Untyped } from '../core/backend.js'
import { SessionError } from '../core/error.js'
import { fromFetch, type Connection } from '../service/http/fetch.js'
import { sessionForApp } from './access.js'
import type { Context } from './context.js'
import { endWithProof } from './end-with-proof.js'
import { sessionEnded, toRefusal } from './errors.js'
import { toResponse, transportOf } from './hosts/fetch.js'
import type { Proxy } from './proxy/forward.js'
import { isAtOrBelow } from './rules/apis.js'
import { Visit } from './visit.js'

/** Who a request to one of the app's own routes comes from. It holds no token. */
export interface RequestSession<User = Untyped> {
  /** The session's public id. */
  session: string
  user: User | undefined
  roles: readonly string[]
  /**
   * Calls the API as this user, with a path such as `/orders`, or a full URL of the API. It resolves with any reply of the
   * API's, and rejects with a `SessionError` if the session has ended or nothing can be reached.
   */
  fetch(path: string, init?: RequestInit): Promise<Response>
}

export function createSessionOf(ctx: Context, proxy: Proxy) {
  function toSessionError(error: unknown): SessionError {
    const { code, status, message, details } = toRefusal(error, ctx.log)
    if (code === 'session-ended') return sessionEnded(message)
    const isOurMistake = status === 400 || status === 403
    return new SessionError(isOurMistake ? 'misconfigured' : 'unreachable', message, details)
  }

  /** The path below `/api`, with its query. A full URL belongs to the API whose baseURL is longest. */
  function pathOf(given: string): string {
    if (!/^([a-z][\w+.-]*:)?\/\//i.test(given)) return given
    const url = URL.canParse(given) ? new URL(given) : undefined
    const address = url && !url.username && !url.password ? url.origin + url.pathname : ''
    const owners = ctx.targets.filter(({ baseURL }) => isAtOrBelow(address, baseURL))
    const owner = owners.sort((one, other) => one.baseURL.length - other.baseURL.length).at(-1)
    const path = owner?.pathTo(url!)
    if (path !== undefined) return path + url!.search
    throw new SessionError('misconfigured', 'Give a path such as /orders, or a URL of the API.')
  }

  async function fetchAs(
    id: string,
    visit: Visit,
    path: string,
    init?: RequestInit,
  ): Promise<Response> {
    const request = new Request(`http://api/${pathOf(path).replace(/^\//, '')}`, init)
    const { pathname, search } = new URL(request.url)
    const transport = transportOf(request, true)
    // The caller reads the body here, and nothing would decompress it.
    delete transport.headers['accept-encoding']
    try {
      // An earlier call may have renewed the tokens, or the user may have signed out since.
      const session = await visit.latest()
      if (session?.id !== id) throw sessionEnded()
      const call = { method: request.method, path: pathname, query: search.slice(1), ip: visit.ip }
      const forwarding = { requestId: visit.request.id, ...call, ...transport }
      const reply = await proxy.forward(forwarding, session)
      if (visit.proofs) endWithProof(visit, id, reply, transport.cancellation)
      return toResponse(reply, transport)
    } catch (error) {
      transport.cancellation.end()
      request.signal.throwIfAborted()
      throw toSessionError(error)
    }
  }

  return async (request: Request, connection?: Connection): Promise<RequestSession | undefined> => {
    const visit = new Visit(ctx, fromFetch(request, connection))
    try {
      let session = await sessionForApp(ctx, visit)
      if (!session) return undefined
      // The lookup at sign-in may have failed, and unknown roles are not the same as none.
      if (!session.user) session = await ctx.sessions.reloadUser(session, visit.ip)
      const { id, user, roles } = session
      // The session is cached, and the app may change its copy of the user.
      const ownUser = structuredClone(user)
      return {
        session: id,
        user: ownUser,
        roles,
        fetch: (path, init) => fetchAs(id, visit, path, init),
      }
    } catch (thrown) {
      const error = toSessionError(thrown)
      if (error.code === 'session-ended') return undefined
      throw error
    }
  }
}
