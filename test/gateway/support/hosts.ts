import { getRequestListener } from '@hono/node-server'
import express from 'express'
import { Hono } from 'hono'
import { createServer as createVite } from 'vite'
import { createGateway } from 'handstamp/gateway'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { bundle } from '../../browser/rules/lab/lab.js'
import { handstamp } from '../../server/support/programs.js'
import { freePort, listen } from '../../services/listen.js'

export const PAGE = '<!doctype html><title>The app</title>'

/** A folder with a built app. */
export function writeApp(folder) {
  const app = join(folder, 'dist')
  mkdirSync(app)
  writeFileSync(join(app, 'index.html'), PAGE)
  writeFileSync(join(app, 'app.js'), 'export {}')
  return app
}

/** A folder with an app whose `window.session` is the real client. */
export async function writeClientApp(folder) {
  const script = await bundle(new URL('../../browser/rules/lab/gateway-page.ts', import.meta.url))
  writeFileSync(join(folder, 'page.js'), script)
  writeFileSync(join(folder, 'index.html'), '<body><script type=module src=/page.js></script>')
  return folder
}

/** Runs the command with this config file, and no other set-up. */
export function runCommand(folder, config, ...flags) {
  const file = join(folder, 'handstamp.config.mjs')
  writeFileSync(file, config)
  return handstamp(['gateway', file, '--data', join(folder, 'data'), ...flags])
}

async function inNodeServer(options, listenerOf) {
  const { server, url, stop } = await listen()
  const gateway = await createGateway({ ...options, url })
  server.on('request', listenerOf(gateway)).on('upgrade', (request, socket, head) => {
    if (!gateway.upgrade(request, socket, head)) socket.destroy()
  })
  return { url, stop: () => gateway.close().then(stop) }
}

const inExpress = (gateway) =>
  express().use(gateway.middleware, (_, response) => response.send(PAGE))

/** The ways to mount a gateway, as the manual has them. Each also serves the app's page. */
export const HOSTS = {
  Express: (options) => inNodeServer(options, inExpress),

  Hono: (options) =>
    inNodeServer(options, (gateway) => {
      const app = new Hono()
      app.on('ALL', ['/_session/*', '/api/*'], (c) => gateway.fetch(c.req.raw, c.env))
      app.get('*', (c) => c.html(PAGE))
      return getRequestListener(app.fetch, { overrideGlobalObjects: false })
    }),

  async "Vite's dev server"(options) {
    const port = await freePort()
    const url = `http://127.0.0.1:${port}`
    const gateway = await createGateway({ ...options, url })
    const plugin = {
      name: 'handstamp-gateway',
      configureServer({ middlewares, httpServer }) {
        middlewares.use(gateway.middleware)
        httpServer.on('upgrade', gateway.upgrade).on('close', gateway.close)
      },
    }
    const vite = await createVite({
      root: writeApp(options.data),
      configFile: false,
      logLevel: 'silent',
      plugins: [plugin],
      server: { host: '127.0.0.1', port, strictPort: true, watch: null },
    })
    await vite.listen()
    return { url, stop: () => vite.close().then(gateway.close) }
  },
}
