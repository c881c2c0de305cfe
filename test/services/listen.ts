import { getRequestListener } from '@hono/node-server'
import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'

/** Serves a Node request listener on a free loopback port. */
export async function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return {
    server,
    url: `http://127.0.0.1:${server.address().port}`,
    async stop() {
      server.close().closeAllConnections()
      await once(server, 'close')
    },
  }
}

/** The same for a Fetch handler. */
export const listenFetch = (handler) =>
  listen(getRequestListener(handler, { overrideGlobalObjects: false }))

/**
 * For a program that cannot pick its own port. It is below those that the system hands out, so no
 * other server or connection gets it before that program starts.
 */
export async function freePort() {
  const port = randomInt(12_000, 32_000)
  const server = createServer().listen(port, '127.0.0.1')
  try {
    await once(server, 'listening')
  } catch (error) {
    if (error.code === 'EADDRINUSE') return freePort()
    throw error
  }
  await once(server.close(), 'close')
  return port
}
