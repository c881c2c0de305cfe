import type { RequestListener } from 'node:http'
import { getRequestListener, type HttpBindings } from '@hono/node-server'
import type { User } from '../protocol/index.js'
import { listen, withDefaultUrl } from '../service/http/listen.js'
import { openAuthServer } from './create.js'
import type { FieldsSchema, UserOf } from './identity/settings/customizing.js'
import type { ApisOf, AuthOptions, OptionsOf, Plugins } from './options.js'
import type { AuthServer } from './types.js'

interface App {
  fetch(request: Request, bindings: HttpBindings): Response | Promise<Response>
}

/** Tells whether anyone has read `auth.routes`, as an app must to mount them. */
function watchRoutes(auth: AuthServer): () => boolean {
  const { routes } = auth
  let wasRead = false
  Object.defineProperty(auth, 'routes', {
    get() {
      wasRead = true
      return routes
    },
  })
  return () => wasRead
}

/** A Hono app lists its handlers in order. Of any other app, the order cannot be known. */
function beginsWith(app: App, middleware: unknown): boolean {
  const { routes } = app as { routes?: { handler?: unknown }[] }
  return routes?.[0]?.handler === middleware
}

export interface ServeOptions<
  Own extends App,
  Schema extends FieldsSchema = FieldsSchema,
  List extends Plugins = Plugins,
> extends Partial<AuthOptions<Schema, List>> {
  /** Default: 3000. With 0, any free one. */
  port?: number
  /** Default: `'127.0.0.1'`. */
  host?: string
  /**
   * Makes your app. If it mounts `auth.routes`, whatever stands before them runs first. If it does
   * not, it gets only the paths that are not the auth server's.
   */
  app?(auth: AuthServer<UserOf<Schema>, ApisOf<List>>): Own | Promise<Own>
}

export interface Serving<Own, Who extends User = User, Apis = object> {
  /** Where it listens, which behind a proxy is not `auth.url`. */
  url: string
  app: Own
  auth: AuthServer<Who, Apis>
  /** Takes no new request, lets those under way finish, and closes the database. */
  close(): Promise<void>
}

/**
 * Runs the auth server on a port, with an app of your own beside it.
 *
 * @example
 * const { url, close } = await serve({ port: 3000, app: (auth) => createApp(auth) })
 * console.log(`Ready at ${url}`)
 * process.on('SIGTERM', close)
 */
export async function serve<
  Own extends App = AuthServer,
  Schema extends FieldsSchema = FieldsSchema,
  List extends Plugins = [],
>(
  options = {} as ServeOptions<Own, Schema, List> & OptionsOf<List>,
): Promise<Serving<Own, UserOf<Schema>, ApisOf<List>>> {
  const { port = 3000, host = '127.0.0.1', app: createApp, ...authOptions } = options
  const listener = await listen(port, host, options)
  const { url } = listener

  let opened: Awaited<ReturnType<typeof openAuthServer>> | undefined
  async function stop(): Promise<void> {
    // Requests and mail share one grace period.
    const graceLeftMs = await listener.stop()
    await opened?.closeWithin(graceLeftMs)
  }
  let closing: Promise<void> | undefined
  const close = () => (closing ??= stop())

  try {
    opened = await openAuthServer(withDefaultUrl(authOptions, url) as AuthOptions)
    const auth = opened.auth as AuthServer<UserOf<Schema>, ApisOf<List>>
    const mountsRoutes = watchRoutes(opened.auth)
    const app = createApp ? await createApp(auth) : (auth as App as Own)
    const toApp = getRequestListener((request, env) => app.fetch(request, env as HttpBindings))
    // This way, the auth routes never pay for a `Request` and a `Response`.
    const toAuthFirst: RequestListener = (request, response) =>
      auth.express.routes(request, response, (error) =>
        error ? response.destroy() : toApp(request, response),
      )
    const hasMiddlewareInFront = mountsRoutes() && !beginsWith(app, auth.routes)
    await listener.answerWith(hasMiddlewareInFront ? toApp : toAuthFirst)
    return { url, app, auth, close }
  } catch (error) {
    await close()
    throw error
  }
}
