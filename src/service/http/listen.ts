import { once } from 'node:events'
import { createServer, type RequestListener, type Server } from 'node:http'
import { isIPv6, type AddressInfo } from 'node:net'
import { StartupError } from '../errors.js'
import type { SharedOptions } from '../settings/shared.js'
import { thisWorker } from '../worker.js'

/** How long a stop gives the work under way. Closing the database then takes a second at most. */
export const GRACE_MS = 8_000

/** Longer than a proxy keeps an idle connection, or it would send on one that we are closing. */
const KEEP_ALIVE_MS = 75_000

async function bind(server: Server, port: number, host: string): Promise<string> {
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new StartupError('The port must be a whole number from 0 to 65535.')
  }
  await once(server.listen(port, host), 'listening').catch(({ code }) => {
    throw new StartupError(
      code === 'EADDRINUSE'
        ? `Port ${port} on ${host} is in use. Stop what uses it, or choose another with --port.`
        : `Cannot listen on port ${port} of ${host} (${code}). Check --host and --port.`,
    )
  })
  const reachable = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host
  const name = isIPv6(reachable) ? `[${reachable}]` : reachable
  return `http://${name}:${(server.address() as AddressInfo).port}`
}

async function drain(server: Server): Promise<void> {
  // A connection that is kept alive becomes idle only once its reply has gone.
  const closingIdle = setInterval(() => server.closeIdleConnections(), 25)
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS)
  await once(server.close(), 'close')
  clearInterval(closingIdle)
  clearTimeout(deadline)
}

export interface Listener {
  /** Where it listens, which behind a proxy is not the public URL. */
  url: string
  /** For events other than requests, such as `upgrade`. */
  server: Server
  /** Until this is called, the process is live and not ready: any other request gets a 503. */
  answerWith(handler: RequestListener): Promise<void>
  /**
   * Takes no new request, and gives those under way `GRACE_MS` to finish. It resolves with the
   * milliseconds of that period that are left for other work.
   */
  stop(): Promise<number>
}

/** A migration may take minutes, and a probe that failed meanwhile would have the process killed. */
function whileStarting(healthPath: string | false): RequestListener {
  return (request, response) => {
    const [path] = request.url!.split('?')
    const isLivenessProbe = healthPath && path === `${healthPath}/live`
    if (!isLivenessProbe) return response.writeHead(503, { 'retry-after': '1' }).end()
    response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' })
    response.end(JSON.stringify({ status: 'ok' }))
  }
}

/** Listens before the service is ready, because the service's default URL holds the port. */
export async function listen(
  port: number,
  host: string,
  { healthPath = '/healthz' }: Pick<SharedOptions, 'healthPath'> = {},
): Promise<Listener> {
  let handle = whileStarting(healthPath)
  const server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: 60_000 },
    (request, response) => handle(request, response),
  )
  // A worker that joins others takes no connection until it can answer, since they can.
  const joinedUrl = thisWorker()?.url
  return {
    url: joinedUrl ?? (await bind(server, port, host)),
    server,
    async answerWith(handler) {
      handle = handler
      if (joinedUrl) await bind(server, port, host)
    },
    async stop() {
      const deadline = performance.now() + GRACE_MS
      await drain(server)
      return Math.max(0, deadline - performance.now())
    },
  }
}

/** Without a public URL, it is where the service listens, which people also type as `localhost`. */
export function withDefaultUrl<Options extends Partial<SharedOptions>>(
  options: Options,
  listening: string,
): Options & { url: string } {
  if (options.url !== undefined) return { ...options, url: options.url }
  const alias = listening.replace(/\/\/(127\.0\.0\.1|\[::1\]):/, '//localhost:')
  const origins = options.origins ?? []
  // What is not a list is passed on as it is, to be refused by name.
  return {
    ...options,
    url: listening,
    origins: Array.isArray(origins) ? [...origins, alias] : origins,
  }
}
