import { apiKeys } from 'handstamp/plugins'
import { createAuthServer } from 'handstamp/server'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { withModules } from '../../app/api/index.js'
import { startApi } from '../../app/api/testing/start.js'
import { createSignInAs } from '../../src/server-testing/sign-in.js'
import { freePort } from '../services/listen.js'
import { isReleaseRun } from '../services/release-run.js'
import { unpackRelease } from '../services/release.js'
import { PASSWORD } from './support/browser.js'
import { handstamp, launch } from './support/programs.js'
import { tempFolder } from './support/server.js'

const OPTIONS = { url: 'http://localhost:3000', logLevel: 'silent' }

/** The release's app on the release's server. */
async function importReleasedDemo() {
  const release = unpackRelease('0.2.0', ['src', 'app/api', 'app/shared'])
  onTestFinished(release.remove)
  const folder = join(release.folder, 'app/api')
  for (const name of readdirSync(folder, { recursive: true }).filter((it) => it.endsWith('.ts'))) {
    const source = readFileSync(join(folder, name), 'utf8')
    const server = JSON.stringify(release.sourceOf('server'))
    writeFileSync(join(folder, name), source.replaceAll("'handstamp/server'", server))
  }
  return { ...(await import(release.sourceOf('server'))), ...(await import(`${folder}/index.ts`)) }
}

test("the ledgers that 0.2.0 wrote open whole, and 0.2.0 goes on beside a household's", async () => {
  const data = tempFolder()
  const released = await importReleasedDemo()
  const oldAuth = await released.createAuthServer({ ...OPTIONS, data })
  onTestFinished(oldAuth.close)
  const oldApp = await released.createApp({ auth: oldAuth, demo: true })
  const { id } = await oldAuth.users.find('user')
  const grant = await oldAuth.startSession(new Request(OPTIONS.url), id, { refresh: 'none' })
  const authorization = `Bearer ${(await grant.json()).accessToken}`

  async function call(app, path, json) {
    const headers = { authorization, 'content-type': 'application/json', 'idempotency-key': 'one' }
    const init = { method: json ? 'POST' : 'GET', headers, body: JSON.stringify(json) }
    const reply = await app.fetch(new Request(OPTIONS.url + path, init))
    expect(reply.ok, path).toBe(true)
    return reply.text()
  }
  const month = new Date().toISOString().slice(0, 7)
  const views = ['export', `totals?month=${month}`, `entries?month=${month}`, 'tags?kind=expense']
  const ledgerIn = (app) => Promise.all(views.map((view) => call(app, `/api/ledger/${view}`)))
  const tea = { kind: 'expense', emoji: '🍵', name: '茶' }
  const teaTag = await call(oldApp, '/api/ledger/tags', tea)
  const before = await ledgerIn(oldApp)
  expect(before[0].split('\r\n').length).toBeGreaterThan(30)

  const auth = await createAuthServer(await withModules({ ...OPTIONS, data }, true))
  const { app, stop } = await startApi({ openServer: () => auth })
  onTestFinished(stop)
  const home = JSON.parse(await call(app, '/auth/organizations', { name: 'Home' }))
  await call(app, `/api/households/${home.id}/ledger/tags`, tea)
  expect(await call(app, '/api/ledger/tags', tea)).toBe(teaTag)
  expect(await ledgerIn(app)).toEqual(before)

  const entry = { amount: 5, tagId: JSON.parse(teaTag).id, date: '2020-01-01' }
  await call(oldApp, '/api/ledger/entries', entry)
  expect(await call(app, '/api/ledger/export')).toBe(`${before[0]}2020-01-01,expense,茶,0.05,\r\n`)
})

test("the demo keeps a config's own plugins, and only what it stored stays on without it", async () => {
  const data = tempFolder()
  const idsIn = ({ plugins = [] }) => plugins.map(({ id }) => id)
  const own = apiKeys({ scopes: ['orders:read'] })
  const options = await withModules({ ...OPTIONS, data, plugins: [own] }, true)
  expect(idsIn(options)).toEqual(['apiKeys', 'organizations', 'demo'])
  expect(options.plugins[0]).toBe(own)

  const auth = await createAuthServer(options)
  onTestFinished(auth.close)
  const { user } = await createSignInAs(auth)()
  const owner = { userId: user.id }
  await auth.plugins.apiKeys.create({ name: 'Orders', scopes: ['orders:read'], owner })
  expect(idsIn(await withModules({ data }, false))).toEqual([])
  await auth.plugins.organizations.create({ name: 'Home', ownerId: user.id })
  expect(idsIn(await withModules({ data }, false))).toEqual(['organizations', 'demo'])
})

test("the manual's script reads a ledger, and the folder then opens without --demo", async () => {
  const data = tempFolder()
  const config = join(data, 'handstamp.config.mjs')
  writeFileSync(config, "export default { plugins: [{ id: 'own', config: () => ({ on: true }) }] }")
  const flags = ['--data', data, '--config', config]
  const demo = await handstamp(['serve', '--demo', ...flags]).listening()
  const kim = demo.browser()
  await kim.signIn('user', demo.output.stdout.match(/^ +user +(\S+)$/m)[1])
  expect((await kim.get('/auth/config')).body.plugins.own).toEqual({ on: true })

  const home = (await kim.post('/auth/organizations', { name: 'Home' })).body
  const path = `/api/households/${home.slug}/ledger`
  const tag = (await kim.post(`${path}/tags`, { kind: 'expense', emoji: '🍜', name: 'Food' })).body
  await kim.post(`${path}/entries`, { amount: 1250, tagId: tag.id, date: '2025-01-31' })
  const fields = { name: 'Totals', scopes: ['ledger:read'], organization: home.id }
  const { key } = (await kim.post('/auth/api-keys', fields)).body

  const script = join(data, 'totals.mjs')
  writeFileSync(
    script,
    readFileSync('docs/app.md', 'utf8').match(/\/\/ totals\.mjs[^]*?(?=```)/)[0],
  )
  const env = { LEDGER_URL: demo.url + path, LEDGER_KEY: key }
  const ran = await launch([script, '2025-01'], { env }).ended
  expect(ran).toMatchObject({ code: 0, stdout: 'Food 12.50\n' })
  await demo.stop('SIGTERM')

  const [plain, reset] = await Promise.all([
    handstamp(['serve', ...flags]).listening(),
    handstamp(['user', 'password', 'user', '--password-stdin', ...flags], { input: PASSWORD })
      .ended,
  ])
  expect(reset).toMatchObject({ code: 0, stderr: '' })
  expect(plain.output.stderr).toContain('these plugins stay on: organizations, apiKeys')
  const again = plain.browser()
  await again.signIn('user', PASSWORD)
  expect((await again.get('/auth/organizations')).body.items).toEqual([home])
})

test.runIf(isReleaseRun)(
  'npm run dev passes on a route that has no known prefix',
  async () => {
    const env = { HANDSTAMP_DATA: tempFolder() }
    const dev = launch(['scripts/dev.js', `--port=${await freePort()}`], { env })
    try {
      const { url } = await dev.listening()
      const typeAt = async (path) => (await fetch(url + path)).headers.get('content-type')
      expect(await typeAt('/healthz')).toContain('json')
      expect(await typeAt('/ledger')).toContain('html')
    } finally {
      await dev.stop('SIGINT')
    }
  },
  120_000,
)
