import { build } from 'esbuild'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { request as forward } from 'node:http'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { compileScript, parse } from 'vue/compiler-sfc'
import { createServerProcess } from '../../faults/cluster.js'
import { freePort, listen } from '../../services/listen.js'

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Shop</title>
<meta name="viewport" content="width=device-width"><link rel="stylesheet" href="/page.css">
<style>body { margin: 0; background: var(--hs-page); color: var(--hs-text) }
header { display: flex; justify-content: space-between; padding: 8px }</style>
<div id="app"></div><script type="module" src="/page.js"></script>`

const components = {
  name: 'vue',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.vue$/ }, ({ path }) => {
      const { descriptor } = parse(readFileSync(path, 'utf8'), { filename: path })
      return {
        contents: compileScript(descriptor, { id: path, inlineTemplate: true }).content,
        loader: 'ts',
      }
    }),
}

/** Builds the shop's server and pages from source, into a folder that the caller removes. */
export async function buildShop() {
  const outdir = mkdtempSync('node_modules/.handstamp-shop-')
  const common = { outdir, bundle: true, format: 'esm' }
  const entry = (name) => ({ entryPoints: [`test/browser/organizations/${name}.ts`] })
  const alias = {
    'handstamp/ui/locales/ar': resolve('src/ui/locales/ar.ts'),
    'handstamp/ui/style.css': resolve('src/ui/style.css'),
  }
  await Promise.all([
    build({
      ...common,
      ...entry('server'),
      platform: 'node',
      packages: 'external',
      splitting: true,
      outExtension: { '.js': '.mjs' },
    }),
    build({ ...common, ...entry('page'), plugins: [components], alias, minify: true }),
  ])
  return outdir
}

/** The shop's processes, behind a proxy that takes turns among them and can hold replies back. */
export async function startShop(built, { processes = 1, database = undefined } = {}) {
  const calls = []
  let hold

  const proxy = await listen((request, response) => {
    const { url, method, headers } = request
    if (/^\/page\.(js|css)$/.test(url)) {
      const type = url.endsWith('js') ? 'text/javascript' : 'text/css'
      return response.writeHead(200, { 'content-type': type }).end(readFileSync(built + url))
    }
    if (!/^\/(auth|api|set-up)\//.test(url))
      return response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE)

    const server = calls.length % processes
    const call = { server, method, url, organization: headers['handstamp-organization'] }
    calls.push(call)
    const held = hold?.matches(call) && hold
    const onward = forward(servers[server].url() + url, { method, headers }, async (reply) => {
      const body = await buffer(reply)
      call.status = reply.statusCode
      if (held && reply.statusCode !== 401) await new Promise((send) => held.waiting.push(send))
      response.writeHead(reply.statusCode, reply.headers).end(body)
    })
    request.pipe(onward.on('error', () => response.destroy()))
  })

  const data = mkdtempSync(join(tmpdir(), 'handstamp-shop-'))
  const secret = 'the secret of this shop, and of nothing else'
  const servers = []
  while (servers.length < processes) {
    const options = { url: proxy.url, port: await freePort(), data, database, secret }
    servers.push(
      createServerProcess([join(built, 'server.mjs')], { OPTIONS: JSON.stringify(options) }),
    )
    await servers.at(-1).start()
  }

  return {
    url: proxy.url,
    calls,
    /** The server answers each such call, and the browser hears nothing until `release`. */
    holdReplies(matches) {
      const waiting = []
      hold = { matches, waiting }
      function release() {
        hold = undefined
        for (const send of waiting) send()
      }
      return { waiting, release }
    },
    async stop() {
      await Promise.all([proxy.stop(), ...servers.map((server) => server.kill())])
      rmSync(data, { recursive: true })
    },
  }
}
