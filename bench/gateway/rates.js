import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { sideBySide } from '../server/measure.js'
import { printRates, table } from '../server/report.js'
import * as proxies from './proxies.js'

const PATH = '/api/orders'

/** The sessions are held in memory too, so a fast gateway could be one that misses a sign-out. */
async function checkSignOut({ url }, { cookie, session }) {
  const headers = { cookie, 'content-type': 'application/json' }
  const statusNow = async () => (await fetch(url + PATH, { headers })).status
  const before = await statusNow()
  const body = JSON.stringify({ session })
  await fetch(`${url}/_session/sign-out`, { method: 'POST', headers, body })
  const after = await statusNow()
  if (before !== 200 || after !== 401) throw new Error(`A sign-out led from ${before} to ${after}.`)
}

async function anyToken(provider) {
  const response = await fetch(`${provider.url}/token`, { method: 'POST', body: 'code=user-0' })
  return (await response.json()).access_token
}

export async function compareRates({ folder, provider }, database) {
  const api = await proxies.startApi(folder)
  const token = await anyToken(provider)
  const setting = { folder, provider, api, token }
  const servers = {
    sqlite: await proxies.startGateway(setting),
    postgres: await proxies.startGateway(setting, database),
    oauth2Proxy: await proxies.startOauth2Proxy(setting),
    bare: await proxies.startServer('bare', { API_URL: api.url, TOKEN: token }),
    nginx: await proxies.startNginxProxy(setting),
  }

  const users = {}
  const loads = {}
  for (const [name, server] of Object.entries(servers)) {
    // Those that have no sessions get the same requests as the gateway.
    users[name] = server.signIn ? await proxies.signInAll(server.signIn) : users.sqlite
    const file = join(folder, `${name}.txt`)
    writeFileSync(file, users[name].map(({ cookie }) => `Cookie: ${cookie}\n`).join(''))
    loads[name] = [{ server, script: 'get', url: server.url + PATH, file, expected: proxies.MARK }]
  }
  const rates = await sideBySide(loads)
  for (const name of ['sqlite', 'postgres']) await checkSignOut(servers[name], users[name][0])
  await Promise.all([api, ...Object.values(servers)].map((server) => server.stop()))

  const gateways = [
    ['handstamp on SQLite', rates.sqlite],
    ['handstamp on PostgreSQL', rates.postgres],
  ]
  const peers = [
    ['oauth2-proxy', rates.oauth2Proxy],
    ['A bare proxy on undici', rates.bare],
    ['nginx', rates.nginx],
  ]
  printRates('A forwarded request', [...gateways, ...peers])
  const ratios = (own, peer) =>
    `${(own.rate / peer.rate).toFixed(2)} × (${(peer.cpuMicros / own.cpuMicros).toFixed(2)} ×)`
  table(
    'Requests a second, and in brackets for each second of CPU, as a ratio to',
    ['Server', ...peers.map(([name]) => name)],
    gateways.map(([name, own]) => [name, ...peers.map(([, peer]) => ratios(own, peer))]),
  )
}
