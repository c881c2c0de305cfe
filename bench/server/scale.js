// node bench/server/scale.js [sqlite | postgres] [USERS]: how long a sign-in takes during each of an
// administrator's actions, as Markdown. It needs Linux, a build, and the repository's history.
import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { sql } from 'kysely'
import { tsImport } from 'tsx/esm/api'
import { createAuthServer } from '../../dist/src/server/index.js'
import { startNode } from './programs.js'
import { SETTINGS } from './seed-handstamp.js'
import { nameOf, PASSWORD, seedScale, SESSIONS_OF_SCRIPT } from './seed-scale.js'

const [which, given = '1000000'] = process.argv.slice(2)
const total = Number(given)
if (![undefined, 'sqlite', 'postgres'].includes(which) || !(total >= 2000) || total % 1000 !== 0) {
  console.error('Give sqlite or postgres, and then a number of users in thousands, from 2000.')
  process.exit(1)
}

const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))
const { unpackRelease } = await tsImport('../../test/services/release.ts', import.meta.url)
const { areIndexesBuilt } = await tsImport(
  '../../src/server/identity/upkeep/indexes.ts',
  import.meta.url,
)
const release = unpackRelease('0.2.0')
const folder = mkdtempSync(join(tmpdir(), 'handstamp-bench-'))
process.once('exit', () => {
  release.remove()
  rmSync(folder, { recursive: true, force: true })
})
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1))

const oldServer = join(release.folder, 'server.mjs')
const bundling = { bundle: true, format: 'esm', platform: 'node', packages: 'external' }
await build({ ...bundling, entryPoints: [release.sourceOf('server')], outfile: oldServer })

const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7]

async function call({ url }, method, path, { token, json } = {}) {
  const headers = { 'content-type': 'application/json' }
  if (token) headers.authorization = `Bearer ${token}`
  const response = await fetch(url + path, { method, headers, body: json && JSON.stringify(json) })
  const text = await response.text()
  if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`)
  return text && JSON.parse(text)
}

const signIn = (server, identifier) =>
  call(server, 'POST', '/auth/sign-in', { json: { identifier, password: PASSWORD } })

/** Prints a row. One user signs in again and again, at each of `servers` in turn, during `action`. */
async function during(label, servers, action) {
  const times = []
  let failures = 0
  let tookMs
  async function keepSigningIn() {
    while (tookMs === undefined) {
      const startedAt = performance.now()
      await signIn(servers[times.length % servers.length], 'kim').catch(() => failures++)
      times.push(performance.now() - startedAt)
      await sleep(50)
    }
  }
  const signingIn = keepSigningIn()
  const startedAt = performance.now()
  const result = await action().finally(() => (tookMs = performance.now() - startedAt))
  await signingIn

  times.sort((a, b) => a - b)
  const figures = [
    tookMs,
    times[Math.floor(times.length / 2)],
    times.at(-1),
    times.length,
    failures,
  ]
  console.log(
    `| ${label} | ${figures.map((it) => Math.round(it).toLocaleString('en')).join(' | ')} |`,
  )
  return result
}

/** Gives the function by which an administrator, who has just signed in, calls `server`. */
async function adminAt(server) {
  const token = (await signIn(server, 'root')).accessToken
  return (method, path, json) => call(server, method, `/auth/admin/${path}`, { token, json })
}

async function readEight(label, server, pathOf) {
  const admin = await adminAt(server)
  async function read(index) {
    const { total } = await admin('GET', pathOf(index))
    if (!(total > 0)) throw new Error(`${pathOf(index)} found nothing.`)
  }
  await during(label, [server], () => Promise.all(EIGHT.map(read)))
}

const byEmail = (index) => `search=u${100 + index}.10000001@example.test`

async function readAll(server) {
  await readEight('Eight searches for an email', server, (index) => `users?${byEmail(index)}`)
  await readEight(
    'Eight for a Chinese name',
    server,
    (index) => `users?search=${nameOf(4 * index)}`,
  )
  await readEight('Eight for a word that all share', server, () => 'users?search=example')
  await readEight('Eight lists by role', server, () => 'users?role=user')
  await readEight('Eight searches of the audit log', server, (index) => `audit?${byEmail(index)}`)
  const admin = await adminAt(server)
  await during('One there for a word that all share', [server], () =>
    admin('GET', 'audit?search=example'),
  )
}

async function until(check) {
  while (!(await check())) await sleep(500)
}

async function measure(title, place) {
  const options = { ...SETTINGS, ...place, rateLimits: false, logLevel: 'error' }
  const seeding = await (await import(oldServer)).createAuthServer(options)
  const scriptId = await seedScale(seeding, total, place.database).finally(seeding.close)

  const env = {
    HANDSTAMP_URL: SETTINGS.url,
    HANDSTAMP_SECRET: SETTINGS.secret,
    HANDSTAMP_DATA: place.data ?? folder,
    HANDSTAMP_DATABASE: place.database ?? '',
    HANDSTAMP_RATE_LIMITS: 'off',
    HANDSTAMP_LOG_LEVEL: 'error',
  }
  const serve = () => startNode('../../dist/cli/main.js', ['serve', '--port', '0'], env)
  const command = (...args) => promisify(execFile)(process.execPath, [COMMAND, ...args], { env })

  console.log(
    `\n| ${total.toLocaleString('en')} users on ${title} | The action, ms | A sign-in, median | Slowest | Sign-ins | Failed |`,
  )
  console.log('| --- | --- | --- | --- | --- | --- |')
  const old = await startNode('servers/released.js', [oldServer, JSON.stringify(options)])
  await during('0.2.0: nothing', [old], () => sleep(3000))
  const oldAdmin = await adminAt(old)
  // It refuses a search that has waited too long, which is no reason to stop.
  await during('0.2.0: eight searches for an email', [old], () =>
    Promise.allSettled(EIGHT.map((index) => oldAdmin('GET', `users?${byEmail(index)}`))),
  )
  const server = await during('0.2.0, while a new process migrates', [old], serve)
  await old.stop()

  const servers = [server, await serve()]
  const { db, dialect, close } = await createAuthServer({ ...options, background: false })
  const exists = async (query) => (await query.execute(db)).rows.length > 0
  await during('Nothing', servers, () => sleep(3000))
  await during('Until the indexes are built and a sweep is done', servers, async () => {
    await until(() => areIndexesBuilt({ db, dialect }))
    await until(() => exists(sql`select 1 from auth_settings where name = 'swept-at'`))
  })
  await readAll(server)

  const admin = await adminAt(server)
  await during('Giving a new role', servers, () =>
    admin('PATCH', `users/${scriptId}`, { addRoles: ['clerk'] }),
  )
  const sessions = SESSIONS_OF_SCRIPT.toLocaleString('en')
  await during(`Deleting a user with ${sessions} sessions`, servers, () =>
    admin('DELETE', `users/${scriptId}`),
  )
  await during('Ending all sessions', servers, () => admin('DELETE', 'sessions'))
  if (await exists(sql`select 1 from auth_sessions limit 1 offset 100`))
    throw new Error('Sessions are left.')
  await during('`user export`', servers, () =>
    command('user', 'export', join(folder, `${dialect}.jsonl`)),
  )
  if (place.data) await during('`backup`', servers, () => command('backup', join(folder, 'backup')))
  await Promise.all([close(), ...servers.map(({ stop }) => stop())])
}

if (which !== 'postgres') await measure('SQLite', { data: join(folder, 'data') })
if (which !== 'sqlite') {
  const { startPostgres } = await tsImport('../../test/services/postgres.ts', import.meta.url)
  const postgres = await startPostgres({ durable: true })
  try {
    await measure('PostgreSQL', { database: await postgres.createDatabase() })
  } finally {
    await postgres.stop()
  }
}
