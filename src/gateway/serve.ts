import type { RequestListener } from 'node:http'
import { listen, withDefaultUrl } from '../service/http/listen.js'
import { HOUR } from '../service/settings/duration.js'
import { createGateway, type Gateway } from './create.js'
import { passOverUpgrade, PROBE_AFTER_MS } from './hosts/socket.js'
import type { GatewayOptions } from './options.js'

export interface ServeGatewayOptions<User = unknown> extends Omit<GatewayOptions<User>, 'url'> {
  /** The app's public URL. Default: where the gateway listens. */
  url?: string
  /** Default: 3000. With 0, any free one. */
  port?: number
  /** Default: `'127.0.0.1'`. */
  host?: string
  /** The folder of a built app to serve beside the gateway, with `index.html` for its routes. */
  static?: string
}

export interface ServingGateway<User = unknown> {
  /** Where it listens, which behind a proxy is not `gateway.url`. */
  url: string
  gateway: Gateway<User>
  /** Takes no new request, lets those under way and their renewals finish, and closes the database. */
  close(): Promise<void>
}

const notFound: RequestListener = (_, response) => response.writeHead(404).end()

async function restOf(folder: string | undefined, url: string): Promise<RequestListener> {
  if (folder === undefined) return notFound
  const { staticApp } = await import('./static-app.js')
  return staticApp(folder, new URL(url).pathname.replace(/\/$/, ''))
}

/**
 * Runs the gateway on a port.
 *
 * @example
 * const { url } = await serveGateway({ backend, static: 'dist' })
 */
export async function serveGateway<User>(
  options: ServeGatewayOptions<User>,
): Promise<ServingGateway<User>> {
  const { port = 3000, host = '127.0.0.1', static: folder, ...gatewayOptions } = options
  const listener = await listen(port, host, options)
  // A large upload takes as long as it takes.
  listener.server.requestTimeout = 6 * HOUR
  listener.server.on('connection', (socket) => socket.setKeepAlive(true, PROBE_AFTER_MS))

  let opened: Gateway<User> | undefined
  const sockets = new Set<{ destroy(): void }>()
  async function stop(): Promise<void> {
    // A WebSocket never finishes by itself, and the server would wait for it.
    for (const socket of sockets) socket.destroy()
    await listener.stop()
    await opened?.close()
  }
  let closing: Promise<void> | undefined
  const close = () => (closing ??= stop())

  try {
    const gateway = (opened = await createGateway(withDefaultUrl(gatewayOptions, listener.url)))
    const rest = await restOf(folder, gateway.url)
    listener.server.on('upgrade', (request, socket, head) => {
      if (closing) return socket.destroy()
      const isTaken = gateway.upgrade(request, socket, head)
      if (!isTaken) return passOverUpgrade(listener.server, request, head)
      sockets.add(socket)
      socket.on('close', () => sockets.delete(socket))
    })
    await listener.answerWith((request, response) =>
      gateway.middleware(request, response, () => rest(request, response)),
    )
    return { url: listener.url, gateway, close }
  } catch (error) {
    await close()
    throw error
  }
}
