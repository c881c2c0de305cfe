import type { Duplex } from 'node:stream'
import type { Untyped } from '../core/backend.js'
import type { Connection } from '../service/http/fetch.js'
import { warnOfPlainHttp } from '../service/logger.js'
import { startMetrics } from '../service/metrics/scrape.js'
import { checkBackend } from './check-backend.js'
import { createDispatcher } from './dispatch.js'
import { fetchHandler } from './hosts/fetch.js'
import { nodeMiddleware, type Middleware } from './hosts/node.js'
import { upgradeHandler, type UpgradeHandler } from './hosts/socket.js'
import { resolveSettings, type GatewayOptions } from './options.js'
import { createProxy } from './proxy/forward.js'
import { createSessionOf, type RequestSession } from './session-of.js'
import { openContext } from './start-up.js'

export interface Gateway<User = Untyped> {
  /** The app's public URL. */
  url: string
  /** Answers `/_session` and `/api`, and 404 for any other path. `connection` gives the client's IP. */
  fetch(request: Request, connection?: Connection): Promise<Response>
  /** The same for `node:http`, Express and Vite. Other paths go on to `next`. */
  middleware: Middleware
  /** For a Node server's `upgrade` event. It forwards the WebSockets below `/api`. */
  upgrade: UpgradeHandler
  /**
   * Who a request to one of your own routes comes from, or `undefined` for a guest. It sets no
   * cookie. During an outage it rejects with a `SessionError`, so that nobody is taken for a guest.
   */
  sessionOf(request: Request, connection?: Connection): Promise<RequestSession<User> | undefined>
  /** Waits for the renewals under way, and closes every stream and the database. */
  close(): Promise<void>
}

/**
 * Opens and migrates the database, and gives the gateway to mount. It rejects with a `StartupError`
 * for a bad option, or a database that it cannot use.
 *
 * @example
 * const gateway = await createGateway({
 *   url: 'https://app.example.com',
 *   backend: simpleJwt({ baseURL: 'https://api.example.com', userUrl: '/me/' }),
 * })
 * app.use(gateway.middleware)
 */
export async function createGateway<User>(options: GatewayOptions<User>): Promise<Gateway<User>> {
  const settings = resolveSettings(options)
  await checkBackend(settings)
  const ctx = await openContext(settings)
  warnOfPlainHttp(settings, ctx.log)
  const stopMetrics = startMetrics(ctx, async () => [])

  const proxy = createProxy(ctx)
  const dispatcher = createDispatcher(ctx, proxy)
  const sockets = new Set<Duplex>()

  async function stop(): Promise<void> {
    for (const socket of sockets) socket.destroy()
    await ctx.sessions.close()
    await proxy.close()
    stopMetrics()
    await ctx.database.close()
  }
  let closing: Promise<void> | undefined

  return {
    url: settings.url,
    fetch: fetchHandler(dispatcher),
    middleware: nodeMiddleware(dispatcher),
    upgrade: upgradeHandler(dispatcher, sockets),
    sessionOf: createSessionOf(ctx, proxy),
    close: () => (closing ??= stop()),
  }
}
