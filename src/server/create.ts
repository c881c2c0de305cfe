import type { IncomingMessage } from 'node:http'
import { migrate } from '../service/database/migrate.js'
import { waitAtMost } from '../service/deadline.js'
import { fromFetch, toResponse } from '../service/http/fetch.js'
import { pageHeaders } from '../service/http/headers.js'
import { GRACE_MS } from '../service/http/listen.js'
import { checkOrigin } from '../service/http/origins.js'
import { warnOfPlainHttp } from '../service/logger.js'
import { startMetrics } from '../service/metrics/scrape.js'
import { createQueue } from '../service/queue.js'
import { addKey } from '../service/secrets/keyring.js'
import { durationArgument } from '../service/settings/duration.js'
import { createAppMail } from './app-mail.js'
import { createCallers } from './callers.js'
import { contextOf, createDispatcher, type Dispatcher } from './dispatch.js'
import { createEvents } from './events.js'
import { featuresFor } from './features.js'
import { userTransfer } from './features/import/index.js'
import { readingsOf } from './features/operations/index.js'
import { record } from './identity/audit/record.js'
import type { Context } from './identity/context.js'
import { transaction } from './identity/database/transaction.js'
import { apiError } from './identity/errors.js'
import { lanesOf, POLL_MS, type DeliveryRow } from './identity/events/deliveries.js'
import type { Feature } from './identity/feature.js'
import { placeRoutes } from './identity/route.js'
import { authenticate } from './identity/sessions/authenticate.js'
import type { FieldsSchema, UserOf } from './identity/settings/customizing.js'
import { signInOrChallenge } from './identity/sign-in/challenge.js'
import { claimNonce } from './identity/tickets/tickets.js'
import { startMaintenance } from './identity/upkeep/maintenance.js'
import { reseal } from './identity/upkeep/secret-change.js'
import { found, getUser } from './identity/users/queries.js'
import { headOfNode, honoMiddleware, nodeMiddleware } from './middleware.js'
import {
  resolveSettings,
  type ApisOf,
  type AuthOptions,
  type OptionsOf,
  type Plugins,
} from './options.js'
import { routesOf } from './routes.js'
import { createSessionOf } from './session-of.js'
import { openContext } from './start-up.js'
import type { AuthServer } from './types.js'
import { createUsersAndHooks } from './user-hooks.js'

const NO_ROUTE = apiError(404, 'not-found', 'There is no such route.')

const headOf = (request: Request | IncomingMessage) =>
  'socket' in request ? headOfNode(request) : fromFetch(request, undefined)

const sessionStarter =
  (server: Context, { finish, refuse }: Dispatcher): AuthServer['startSession'] =>
  async (raw, userId, { remember = true, refresh = 'cookie', connection } = {}) => {
    const request = fromFetch(raw, connection)
    const ctx = contextOf(server, request)
    try {
      if (refresh === 'cookie') checkOrigin(ctx.settings, request)
      const row = found(await getUser(ctx, userId))
      const reply = await signInOrChallenge(
        ctx,
        request,
        { row, method: 'app' },
        { remember, delivery: refresh },
      )
      return toResponse(finish(reply, request.id, request))
    } catch (error) {
      return toResponse(refuse(error, request.id, request))
    }
  }

async function rotateKey(ctx: Context, after: string | undefined): Promise<void> {
  const signsFrom = Date.now() + (after ? durationArgument('after', after) : 0)
  await transaction(ctx, async (ctx) => {
    await addKey(ctx.db, ctx.vault, signsFrom)
    await record(ctx, 'key-rotated', {})
  })
  await ctx.keyring.reload()
}

/** Asks the features for their parts. Plugins' code runs here, and a failure stops the start. */
async function assemble(ctx: Context, features: readonly Feature[]) {
  try {
    const routes = routesOf(ctx, features)
    const placed = placeRoutes(routes, ctx.settings)
    const callers = createCallers(ctx, features)
    const guards = features.filter((feature) => feature.beforeRoute)
    const dispatcher = createDispatcher(ctx, { routes: placed, callers, guards })
    const listed = features.filter((feature) => feature.isListed)
    const plugins = Object.fromEntries(listed.map(({ id, api }) => [id, api?.(ctx)]))
    const sources = features.flatMap(({ contentSources }) => contentSources?.(ctx) ?? [])
    const headers = pageHeaders(ctx.settings, sources)
    const events = await createEvents(ctx, features)
    return { routes, placed, callers, dispatcher, plugins, headers, events }
  } catch (error) {
    await ctx.database.close()
    throw error
  }
}

/** `createAuthServer`, with `closeWithin` for a caller that has used up some of the grace period. */
export async function openAuthServer(options: AuthOptions) {
  const features = featuresFor(options)
  const settings = resolveSettings(options, features)
  const deliveries = createQueue<DeliveryRow>()
  const ctx = await openContext(settings, features, deliveries)
  const { database } = ctx
  const parts = await assemble(ctx, features)
  const { routes, placed, callers, dispatcher, plugins, headers, events } = parts
  const { dispatch, refuse } = dispatcher

  if (!settings.rateLimits)
    ctx.log.warn({}, 'HANDSTAMP_RATE_LIMITS is off, so passwords can be guessed freely')
  warnOfPlainHttp(settings, ctx.log)
  let stopMaintenance = () => {}
  if (settings.background) {
    stopMaintenance = startMaintenance(ctx)
    if (settings.hasMail || settings.sendCode) ctx.outbox.start(ctx)
    deliveries.start({ lanes: () => lanesOf(ctx), log: ctx.log, pollMs: POLL_MS })
  }
  const stopMetrics = startMetrics(ctx, () => readingsOf(ctx))

  async function stop(graceMs: number): Promise<void> {
    stopMaintenance()
    stopMetrics()
    await waitAtMost(graceMs, Promise.all([ctx.outbox.stop(), deliveries.stop()]))
    await database.close()
  }
  let closing: Promise<void> | undefined
  const closeWithin = (graceMs: number) => (closing ??= stop(graceMs))

  const { users, ...hooks } = createUsersAndHooks(ctx)
  const auth: AuthServer = {
    url: settings.url,
    basePath: settings.basePath,
    origins: settings.origins,
    routeTable: placed.map(({ method, path, access }) => ({ method, path, access })),
    plugins,
    events,
    mail: createAppMail(ctx),
    async fetch(raw, connection) {
      const request = fromFetch(raw, connection)
      return toResponse(await (dispatch(request) ?? refuse(NO_ROUTE, request.id)))
    },
    ...honoMiddleware(ctx, dispatcher, callers, headers),
    express: nodeMiddleware(ctx, dispatcher, callers),
    async authenticate(authorization) {
      const caller = await authenticate(ctx, authorization)
      return caller && { user: caller.user, sessionId: caller.sessionId }
    },
    callerOf: (request) => callers.callerOf(headOf(request)),
    checkScopes: (caller, request, { scopes, param = [] }) =>
      callers.admitByScopes(caller, headOf(request), scopes, [param].flat()),
    membershipOf: (caller, request, { param, permission } = {}) =>
      callers.requireMembership(caller, headOf(request), [param ?? []].flat(), permission),
    sessionOf: createSessionOf(ctx, dispatcher),
    errorResponse: (error) => toResponse(refuse(error)),

    startSession: sessionStarter(ctx, dispatcher),
    claimNonce: async (nonce, ttl) => claimNonce(ctx, nonce, durationArgument('ttl', ttl)),
    ...hooks,
    users: { ...users, ...userTransfer(ctx) },

    db: database.db,
    dialect: database.dialect,
    migrate: (scope, migrations) => migrate(database, `app ${scope}`, migrations, { isApps: true }),
    rotateKey: ({ after } = {}) => rotateKey(ctx, after),
    reseal: () => reseal(ctx),
    close: () => closeWithin(GRACE_MS),
  }
  return { auth, closeWithin, routes }
}

/**
 * Opens and migrates the database, and gives the server to mount. It rejects with a `StartupError`
 * for a bad option, or a database that it cannot use.
 *
 * @example
 * const auth = await createAuthServer({ url: 'https://example.com' })
 * const app = new Hono<AuthEnv>()
 * app.use(auth.routes)
 * app.get('/api/hello', auth.requireUser(), (c) => c.json({ id: c.var.user.id }))
 */
export async function createAuthServer<
  Schema extends FieldsSchema = FieldsSchema,
  List extends Plugins = [],
>(
  options: AuthOptions<Schema, List> & OptionsOf<List>,
): Promise<AuthServer<UserOf<Schema>, ApisOf<List>>> {
  // Inside, the app's fields are any JSON. The schema has checked what the type promises.
  const { auth } = await openAuthServer(options as unknown as AuthOptions)
  return auth as AuthServer<UserOf<Schema>, ApisOf<List>>
}
