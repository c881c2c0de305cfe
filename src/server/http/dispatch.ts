import type { Context } from '../context.js'
import { AuthError } from '../errors.js'
import { createBrake } from '../limits/brake.js'
import { admit, requireRecent } from '../sessions/authenticate.js'
import { apiHeaders } from './headers.js'
import { readInput } from './input.js'
import { problem, refusalOf, withHeaders, type Incoming, type Reply } from './message.js'
import { allowOrigin, checkOrigin, preflight } from './origins.js'
import type { Route } from './route.js'
import { createRouter, type Match } from './router.js'

const ADMIN = ['admin']

async function callerFor(ctx: Context, { access }: Route, request: Incoming) {
  const roles = access.endsWith('admin') ? ADMIN : undefined
  const caller = await admit(ctx, request.header('authorization'), roles)
  if (access.startsWith('recent')) requireRecent(ctx, caller)
  return caller
}

async function run(ctx: Context, route: Route, request: Incoming, param: string): Promise<Reply> {
  if (route.method !== 'GET') checkOrigin(ctx.settings, request)
  route.needs?.(ctx)
  let caller = route.access === 'anyone' ? undefined : await callerFor(ctx, route, request)
  const input = route.input && (await readInput(route, route.input, request))
  // A body can be held back until its sender has been signed out.
  if (caller && input && route.method !== 'GET') caller = await callerFor(ctx, route, request)
  return route.handle(ctx, { request, input, param, caller })
}

function otherMethod(ctx: Context, { methods }: Match, request: Incoming): Reply {
  const allow = [...methods.keys()].join(', ')
  if (request.method === 'OPTIONS') {
    checkOrigin(ctx.settings, request)
    return preflight(allow)
  }
  const reply = problem(new AuthError(405, 'method-not-allowed', `This path takes ${allow}.`))
  return withHeaders(reply, { allow })
}

export function createDispatcher(ctx: Context, routes: Route[]) {
  const { settings, log, metrics } = ctx
  const find = createRouter(routes)
  const brake = createBrake()
  const standard = apiHeaders(settings)

  /** Adds the headers that every reply has. */
  function finish(reply: Reply, request?: Incoming): Reply {
    const headers = Object.assign({}, standard, reply.headers)
    if (request) allowOrigin(settings, request, headers)
    return { status: reply.status, body: reply.body, headers, cookies: reply.cookies }
  }

  async function answer(match: Match, request: Incoming): Promise<Reply> {
    const started = performance.now()
    const route = match.methods.get(request.method === 'HEAD' ? 'GET' : request.method)
    let reply: Reply
    try {
      reply = route ? await run(ctx, route, request, match.param) : otherMethod(ctx, match, request)
    } catch (error) {
      const refusal = refusalOf(error, log)
      await brake(refusal)
      reply = (route?.refuse ?? problem)(refusal)
    }
    if (route) {
      const ms = performance.now() - started
      metrics.request(route, reply.status, ms)
      if (settings.logLevel === 'debug') {
        log.debug({ method: route.method, route: route.path, status: reply.status, ms }, 'request')
      }
    }
    return finish(reply, request)
  }

  return {
    finish,
    refuse: (error: unknown, request?: Incoming) => finish(problem(refusalOf(error, log)), request),
    /** `undefined` for a path that is not the server's. It never rejects. */
    dispatch(request: Incoming): Promise<Reply> | undefined {
      const match = find(request.path)
      return match && answer(match, request)
    },
  }
}

export type Dispatcher = ReturnType<typeof createDispatcher>
