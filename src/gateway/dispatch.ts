import { AuthError } from '../service/errors.js'
import { apiHeaders } from '../service/http/headers.js'
import { withHeaders, type Incoming, type Reply } from '../service/http/message.js'
import { allowOrigin, checkOrigin, preflight } from '../service/http/origins.js'
import { REQUEST_ID } from '../service/http/request-id.js'
import { logOfRequest } from '../service/logger.js'
import { sessionForApi } from './access.js'
import type { Context } from './context.js'
import { endWithProof } from './end-with-proof.js'
import { errorReply, toRefusal } from './errors.js'
import type { Forwarded, Forwarding, Proxy } from './proxy/forward.js'
import { operationRoutes } from './routes/operations.js'
import type { Route } from './routes/route.js'
import { sessionRoutes } from './routes/session.js'
import type { HeaderMap } from './rules/headers.js'
import { Visit } from './visit.js'

/** What a host adds to a request, for the case that it is forwarded. */
export type Transport = Pick<Forwarding, 'headers' | 'body' | 'cancellation' | 'isWebSocket'>

/** The gateway's own reply has text, and the API's a stream or bytes. */
export type Answer = Omit<Forwarded, 'body'> & { body?: Forwarded['body'] | string }

const API_ROUTE = { method: 'ANY', path: '/api/*' }
const API_METHODS = 'GET, HEAD, POST, PUT, PATCH, DELETE'

/** In bytes. nginx takes 4 KB of headers by default, and the API has headers of its own. */
const COOKIE_ROOM = { own: 2200, forwarded: 500 }

const isPreflight = (request: Incoming): boolean =>
  request.method === 'OPTIONS' && !!request.header('access-control-request-method')

/**
 * An open page keeps its pictures in memory, whatever their headers say, and this makes Firefox drop
 * them. Chromium would keep them, and hold the reply up while it searches its disk, so there
 * `handstampGateway()` drops them.
 */
function clearPictures(request: Incoming, headers: HeaderMap): void {
  if (!request.header('user-agent')?.includes('Chrome/')) headers['clear-site-data'] = '"cache"'
}

export function createDispatcher(ctx: Context, proxy: Proxy) {
  const { settings, metrics } = ctx
  const apiPath = `${settings.appPath}/api`
  const standardHeaders = apiHeaders(settings)
  const routes = new Map<string, Route>()
  for (const route of sessionRoutes) routes.set(settings.appPath + route.path, route)
  for (const route of operationRoutes(settings)) routes.set(route.path, route)

  const isApi = (path: string) => path === apiPath || path.startsWith(`${apiPath}/`)

  const own = ({ status, headers, body }: Reply): Answer => ({
    status,
    body,
    headers: { ...standardHeaders, ...headers },
  })

  async function runRoute(route: Route, visit: Visit): Promise<Answer> {
    const { request } = visit
    if (route.method !== 'GET' && route.origins !== 'any') checkOrigin(settings, request)
    if (request.method === route.method || (request.method === 'HEAD' && route.method === 'GET')) {
      return own(await route.handle(ctx, visit))
    }
    const refusal = new AuthError(405, 'method-not-allowed', `This path takes ${route.method}.`)
    return own(withHeaders(errorReply(refusal), { allow: route.method }))
  }

  async function run(
    route: Route | undefined,
    visit: Visit,
    transport: Transport,
  ): Promise<Answer> {
    const { request, ip } = visit
    if (isPreflight(request)) {
      checkOrigin(settings, request)
      return own(preflight(route?.method ?? API_METHODS))
    }
    if (route) return runRoute(route, visit)

    const session = await sessionForApi(ctx, visit, transport.isWebSocket)
    const { id: requestId, method, query } = request
    const path = request.path.slice(apiPath.length)
    const forwarding = proxy.forward({ requestId, method, path, query, ip, ...transport }, session)
    if (session && visit.proofs) {
      endWithProof(visit, session.id, await forwarding, transport.cancellation)
    }
    return forwarding
  }

  /** Lets an app on one of `origins` read the reply. The gateway's own origin needs nothing. */
  function addCors(request: Incoming, headers: HeaderMap): void {
    if (!request.header('origin') || request.header('sec-fetch-site') === 'same-origin') return
    const cors: Record<string, string> = {}
    allowOrigin(settings, request, cors)
    if (!cors.vary) return
    cors['access-control-expose-headers'] = Object.keys(headers).join(', ')
    cors.vary = headers.vary ? `${headers.vary}, Origin` : 'Origin'
    Object.assign(headers, cors)
  }

  return {
    isOurs: (path: string): boolean => isApi(path) || routes.has(path),
    isApi,

    /** For a host that could not send an answer. */
    logFailure(request: Incoming, error: Error): void {
      ctx.log.error({ requestId: request.id, stack: error.stack }, 'A reply could not be sent')
    },

    /** Answers a request whose path `isOurs`. It never rejects. */
    async answer(request: Incoming, transport: Transport): Promise<Answer> {
      const startedAt = performance.now()
      const route = routes.get(request.path)
      const visit = new Visit(ctx, request)
      const answer = await run(route, visit, transport).catch((error) =>
        own(errorReply(toRefusal(error, logOfRequest(ctx.log, request.id)))),
      )

      answer.headers[REQUEST_ID] ??= request.id
      if (visit.hasChangedUser) clearPictures(request, answer.headers)
      addCors(request, answer.headers)
      if (visit.invitation) Object.assign(answer.headers, visit.invitation)
      const cookies = visit.cookieLines(route ? COOKIE_ROOM.own : COOKIE_ROOM.forwarded)
      if (cookies.length > 0) answer.headers['set-cookie'] = cookies

      const ms = performance.now() - startedAt
      const { path } = route ?? API_ROUTE
      metrics.request(route ?? API_ROUTE, answer.status, ms)
      if (settings.logLevel === 'debug') {
        const { id: requestId, method } = request
        ctx.log.debug({ requestId, method, route: path, status: answer.status, ms }, 'request')
      }
      return answer
    },
  }
}

export type Dispatcher = ReturnType<typeof createDispatcher>
