import { apiHeaders } from '../service/http/headers.js'
import { readInput } from '../service/http/input.js'
import {
  problem,
  refusalOf,
  withHeaders,
  type Incoming,
  type Reply,
} from '../service/http/message.js'
import { allowAnyOrigin, allowOrigin, checkOrigin, preflight } from '../service/http/origins.js'
import { REQUEST_ID, requestIdFrom } from '../service/http/request-id.js'
import { createRouter, type Match } from '../service/http/router.js'
import { createTarpit } from '../service/limits/tarpit.js'
import { logOfRequest } from '../service/logger.js'
import type { Callers } from './callers.js'
import { cookiesSetIn, signInHeaders } from './host/request.js'
import type { Context } from './identity/context.js'
import { apiError } from './identity/errors.js'
import type { Feature } from './identity/feature.js'
import type { PlacedRoute, Route } from './identity/route.js'
import { requireCaller, requireRecent } from './identity/sessions/authenticate.js'
import { ROLES_HEADER, rolesHeaderOf } from './identity/sessions/roles-header.js'
import { requireOn } from './identity/settings/switch.js'
import type { Caller } from './identity/types.js'
import { actorOf } from './identity/users/actor.js'

// Every request passes through `dispatch`, `answer` and `run`, in that order. `routes.ts` lists the
// routes. That of a sign-in is in `identity/routes/sign-in.ts`, whatever its method.

const ADMIN = ['admin']

export const contextOf = (server: Context, request: Incoming): Context => ({
  ...server,
  log: logOfRequest(server.log, request.id),
})

/** What the dispatcher asks of the rest of the server. */
export interface Parts {
  routes: PlacedRoute[]
  callers: Callers
  /** The features that have a `beforeRoute`. */
  guards: readonly Feature[]
}

/** Every write is refused, so that no route, today's or a later one, can change a credential. */
function refuseActorsWrite({ method }: Route, { user }: Caller): void {
  if (!actorOf(user) || method === 'GET') return
  throw apiError(403, 'impersonating', "An administrator cannot change a user's account as them.")
}

async function callerFor(ctx: Context, { callers }: Parts, route: Route, request: Incoming) {
  const { access } = route
  if (typeof access === 'object') {
    const caller = await callers.requireScopes(request, access.scopes)
    refuseActorsWrite(route, caller)
    return caller
  }
  const roles = access.endsWith('admin') ? ADMIN : undefined
  const caller = await requireCaller(ctx, request.header('authorization'), roles)
  refuseActorsWrite(route, caller)
  if (access.startsWith('recent')) requireRecent(ctx, caller)
  return caller
}

async function run(
  ctx: Context,
  parts: Parts,
  route: PlacedRoute,
  request: Incoming,
  params: Record<string, string>,
): Promise<Reply> {
  if (route.method !== 'GET' && route.origins !== 'any') checkOrigin(ctx.settings, request)
  requireOn(route.needs, ctx.settings)
  let caller = route.access === 'anyone' ? undefined : await callerFor(ctx, parts, route, request)
  const input = route.input && (await readInput(route, route.input, request))
  for (const guard of parts.guards)
    await guard.beforeRoute!(ctx, request, { route: route.name, input, caller })
  // A client can hold its body back until it has been signed out, so the session is checked again.
  const hasWaitedForBody = input && route.method !== 'GET'
  if (caller?.kind === 'session' && hasWaitedForBody)
    caller = await callerFor(ctx, parts, route, request)

  let reply = await route.handle(ctx, { request, input, params, caller })
  const cookies = cookiesSetIn(request)
  if (cookies) {
    const headers = { ...signInHeaders.get(request), ...reply.headers }
    reply = { ...reply, headers, cookies: [...(reply.cookies ?? []), ...cookies] }
  }
  if (caller?.kind !== 'session') return reply
  return withHeaders(reply, { [ROLES_HEADER]: rolesHeaderOf(caller.user) })
}

/** The route that a request is for, or that a preflight asks about. */
function routeFor({ methods }: Match<PlacedRoute>, request: Incoming) {
  const asked = request.method === 'OPTIONS' && request.header('access-control-request-method')
  const method = asked || request.method
  return methods.get(method === 'HEAD' ? 'GET' : method)
}

function otherMethod(ctx: Context, match: Match<PlacedRoute>, request: Incoming): Reply {
  const allow = [...match.methods.keys()].join(', ')
  if (request.method === 'OPTIONS') {
    if (routeFor(match, request)?.origins !== 'any') checkOrigin(ctx.settings, request)
    return preflight(allow)
  }
  const reply = problem(apiError(405, 'method-not-allowed', `This path takes ${allow}.`))
  return withHeaders(reply, { allow })
}

export function createDispatcher(server: Context, parts: Parts) {
  const { settings, metrics } = server
  const find = createRouter(parts.routes)
  const tarpit = createTarpit()
  const standard = apiHeaders(settings)

  /** Adds the headers that every reply has. */
  function finish(reply: Reply, requestId: string, request?: Incoming): Reply {
    const headers = Object.assign({}, standard, reply.headers)
    headers[REQUEST_ID] = requestId
    if (request) allowOrigin(settings, request, headers)
    return { status: reply.status, body: reply.body, headers, cookies: reply.cookies }
  }

  async function answer(match: Match<PlacedRoute>, request: Incoming): Promise<Reply> {
    const started = performance.now()
    const ctx = contextOf(server, request)
    const meant = routeFor(match, request)
    const route = request.method === 'OPTIONS' ? undefined : meant
    let reply: Reply
    try {
      reply = route
        ? await run(ctx, parts, route, request, match.params)
        : otherMethod(ctx, match, request)
    } catch (error) {
      const refusal = refusalOf(error, ctx.log)
      await tarpit(refusal)
      reply = (route?.refuse ?? problem)(refusal)
    }
    if (route) {
      const ms = performance.now() - started
      const { method, path } = route
      metrics.request(route, reply.status, ms)
      if (method !== 'GET') ctx.outbox.wakeIfIdle()
      if (settings.logLevel === 'debug') {
        ctx.log.debug({ method, route: path, status: reply.status, ms }, 'request')
      }
    }
    const finished = finish(reply, request.id, request)
    if (meant?.origins === 'any') allowAnyOrigin(request, finished.headers!)
    return finished
  }

  return {
    finish,
    /** With `request`, an allowed origin may read the refusal. */
    refuse(error: unknown, requestId = requestIdFrom(), request?: Incoming): Reply {
      const refusal = refusalOf(error, logOfRequest(server.log, requestId))
      return finish(problem(refusal), requestId, request)
    },
    /** `undefined` for a path that is not the server's. It never rejects. */
    dispatch(request: Incoming): Promise<Reply> | undefined {
      const match = find(request.path)
      return match && answer(match, request)
    },
  }
}

export type Dispatcher = ReturnType<typeof createDispatcher>
