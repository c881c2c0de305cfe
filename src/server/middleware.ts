import type { IncomingMessage } from 'node:http'
import type { MiddlewareHandler } from 'hono'
import type { Membership } from '../protocol/index.js'
import { fromHono, respond } from '../service/http/hono.js'
import { fromNode, send, type NodeMiddleware } from '../service/http/node.js'
import type { Callers } from './callers.js'
import type { Dispatcher } from './dispatch.js'
import type { Context } from './identity/context.js'
import type { Headed } from './identity/feature.js'
import { requireCaller } from './identity/sessions/authenticate.js'
import { ROLES_HEADER, rolesHeaderOf } from './identity/sessions/roles-header.js'
import type { Caller } from './identity/types.js'
import { guardLaterParams, paramsInExpress, paramsInHono } from './organization-param.js'
import type { AuthServer, Roles } from './types.js'

const EXPOSE = 'access-control-expose-headers'

interface Checked extends Headed {
  /** The values of the route parameter `organization`. */
  params(): string[]
  /** The app's variable `caller`, which an earlier check may have set. */
  earlier: unknown
}

/** Gives the variables that the app's handler gets, or throws the refusal. */
type Check = (request: Checked) => Promise<{ caller: Caller; organization?: Membership }>

export const headOfNode = (request: IncomingMessage & { originalUrl?: string }): Headed => ({
  // Express takes a router's own path off `url`.
  path: (request.originalUrl ?? request.url ?? '/').split('?', 1)[0]!,
  header: (name) => request.headers[name] as string | undefined,
})

const variablesOf = (caller: Caller) => ({ caller, user: caller.user, sessionId: caller.sessionId })

/** Each check once, for every framework. */
function checksOf(ctx: Context, callers: Callers) {
  return {
    requireUser(...roles: Roles): Check {
      const list = roles.length > 0 ? roles.flat() : undefined
      return async (request) => {
        const authorization = request.header('authorization')
        const { kind, user, sessionId, scopes } = await requireCaller(ctx, authorization, list)
        return variablesOf({ kind, user, sessionId, scopes })
      }
    },
    requireScope(...scopes: Roles): Check {
      const list = scopes.flat()
      return async (request) =>
        variablesOf(await callers.requireScopes(request, list, request.params()))
    },
    requireMember(permission?: string): Check {
      callers.requireOrganizations()
      return async (request) => {
        const params = request.params()
        const { earlier } = request
        const caller = callers.isWithinScopes(earlier)
          ? earlier
          : await callers.requireCaller(request, permission ? [permission] : [])
        const organization = await callers.requireMembership(caller, request, params, permission)
        caller.organization = organization.id
        return Object.assign(variablesOf(caller), { organization })
      }
    },
  }
}

const inHono =
  ({ refuse }: Dispatcher, check: Check): MiddlewareHandler =>
  async (c, next) => {
    let variables: Awaited<ReturnType<Check>>
    try {
      variables = await check({
        path: c.req.path,
        header: (name) => c.req.header(name),
        params: () => paramsInHono(c),
        earlier: c.get('caller'),
      })
    } catch (error) {
      return respond(c, refuse(error, fromHono(c).id))
    }
    for (const [name, value] of Object.entries(variables)) c.set(name, value)
    await next()
    if (!c.res.headers.has('cache-control')) c.header('cache-control', 'no-store')
    if (variables.caller.kind !== 'session') return
    c.header(ROLES_HEADER, rolesHeaderOf(variables.caller.user))
    if (c.req.header('origin')) c.header(EXPOSE, ROLES_HEADER, { append: true })
  }

const inNode =
  ({ refuse }: Dispatcher, check: Check): NodeMiddleware =>
  (request, response, next) => {
    function onAdmitted(variables: Awaited<ReturnType<Check>>) {
      Object.assign((response.locals ??= {}), variables)
      if (variables.organization) guardLaterParams(request, variables.organization)
      if (!response.hasHeader('cache-control')) response.setHeader('cache-control', 'no-store')
      if (variables.caller.kind === 'session') {
        response.setHeader(ROLES_HEADER, rolesHeaderOf(variables.caller.user))
        if (request.headers.origin) response.appendHeader(EXPOSE, ROLES_HEADER)
      }
      next()
    }
    check({
      ...headOfNode(request),
      params: () => paramsInExpress(request),
      earlier: response.locals?.caller,
    })
      .then(onAdmitted, (error) => send(response, refuse(error, fromNode(request, response).id)))
      // Both throw if a timeout has answered meanwhile, which must not end the process.
      .catch(next)
  }

export function honoMiddleware(
  ctx: Context,
  dispatcher: Dispatcher,
  callers: Callers,
  pageHeaders: Record<string, string>,
): Pick<
  AuthServer,
  'routes' | 'requireUser' | 'requireScope' | 'requireMember' | 'securityHeaders'
> {
  const headers = Object.entries(pageHeaders)
  const checks = checksOf(ctx, callers)
  return {
    async routes(c, next) {
      const reply = dispatcher.dispatch(fromHono(c))
      return reply ? respond(c, await reply) : next()
    },
    requireUser: (...roles) => inHono(dispatcher, checks.requireUser(...roles)),
    requireScope: (...scopes) => inHono(dispatcher, checks.requireScope(...scopes)),
    requireMember: (permission) => inHono(dispatcher, checks.requireMember(permission)),
    async securityHeaders(c, next) {
      await next()
      for (const [name, value] of headers) if (!c.res.headers.has(name)) c.header(name, value)
    },
  }
}

export function nodeMiddleware(
  ctx: Context,
  dispatcher: Dispatcher,
  callers: Callers,
): AuthServer['express'] {
  const checks = checksOf(ctx, callers)
  return {
    routes(request, response, next) {
      const reply = dispatcher.dispatch(fromNode(request, response))
      if (reply) reply.then((it) => send(response, it)).catch(next)
      else next()
    },
    requireUser: (...roles) => inNode(dispatcher, checks.requireUser(...roles)),
    requireScope: (...scopes) => inNode(dispatcher, checks.requireScope(...scopes)),
    requireMember: (permission) => inNode(dispatcher, checks.requireMember(permission)),
  }
}
