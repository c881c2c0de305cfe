// The server beside better-auth and bare node:http, as Markdown. It needs Linux, wrk and a build.
// `node bench/server/run.js sqlite`, `postgres`, `plugins`, `provider` or `import` runs one part.
// `scale.js`, with a million users, is run by itself.
import { execSync, spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { tsImport } from 'tsx/esm/api'

const here = new URL('.', import.meta.url)
const [part] = process.argv.slice(2)
const isWanted = (name) => !part || part === name

function refuse(message) {
  console.error(message)
  process.exit(1)
}
if (!['sqlite', 'postgres', 'plugins', 'provider', 'import'].some(isWanted))
  refuse('Give sqlite, postgres, plugins, provider, import, or nothing.')
if (process.platform !== 'linux') refuse('This benchmark reads /proc, so it needs Linux.')
if (spawnSync('wrk', ['-v']).error) refuse('wrk is missing. Install it: sudo apt-get install wrk')
if (!existsSync(new URL('../../dist/cli/main.js', here))) refuse('Run npm run build first.')

const peerManifest = new URL('node_modules/better-auth/package.json', here)
const { dependencies } = JSON.parse(readFileSync(new URL('package.json', here)))
const isInstalled = (name) => existsSync(new URL(`node_modules/${name}`, here))
if (!Object.keys(dependencies).every(isInstalled)) {
  execSync('npm ci --no-audit --no-fund --loglevel=error', { cwd: here, stdio: ['ignore', 2, 2] })
}
const { ACTIVE } = await import('./targets.js')

const folder = mkdtempSync(join(tmpdir(), 'handstamp-bench-'))
process.once('exit', () => rmSync(folder, { recursive: true, force: true }))
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1))

console.log(`## The server

Node ${process.versions.node} and better-auth ${JSON.parse(readFileSync(peerManifest)).version}, on \
${availableParallelism()} cores of ${cpus()[0].model}, which wrk shares. Each database holds \
100,000 users and sessions unless a row says otherwise, and requests go round \
${ACTIVE.toLocaleString('en')} of them, on 32 connections for each process. A figure is the median \
of three rounds. Every reply is checked, and rate limits are off.`)

if (isWanted('sqlite')) await (await import('./on-sqlite.js')).onSqlite(folder)

if (isWanted('postgres')) {
  const { startPostgres } = await tsImport('../../test/services/postgres.ts', import.meta.url)
  const postgres = await startPostgres({ durable: true })
  try {
    await (await import('./on-postgres.js')).onPostgres(folder, await postgres.createDatabase())
  } finally {
    await postgres.stop()
  }
}

if (isWanted('plugins')) await (await import('./plugins.js')).benchPlugins(folder)

if (isWanted('provider')) await (await import('./provider/index.js')).benchProvider(folder)

if (isWanted('import')) await (await import('./import.js')).benchImport(folder)
