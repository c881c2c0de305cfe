import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { build } from 'esbuild'
import { serve } from 'handstamp/server'
import { sql } from 'kysely'
import { expect, onTestFinished, test } from 'vitest'
import { describeWith } from '../services/describe-with.js'
import { programOf } from '../services/find.js'
import { freePort } from '../services/listen.js'
import { outcomes, times } from './support/browser.js'
import { launch } from './support/programs.js'
import { eventually, newSqlite, starterOn, tempFolder } from './support/server.js'

const start = starterOn(newSqlite)

/** SQLite's own shell, as another process on the server's file. */
function openShell({ store }) {
  const shell = spawn(programOf('sqlite3'), [join(store.data, 'handstamp.db')])
  onTestFinished(() => void shell.kill())
  return async (statements) => {
    shell.stdin.write(`${statements};\n`)
    return String((await once(shell.stdout, 'data'))[0]).trim()
  }
}

/** Gives a function that tells whether `promise` is still unsettled. */
function watch(promise) {
  let isPending = true
  Promise.allSettled([promise]).then(() => (isPending = false))
  return () => isPending
}

function collectWarnings() {
  const warnings = []
  const ignore = () => {}
  const warn = (_, message) => warnings.push(message)
  return { warnings, logger: { debug: ignore, info: ignore, warn, error: warn } }
}

describeWith('sqlite3')('while another process holds the write lock', () => {
  const LOCK = 'begin immediate; select 1'
  const UNLOCK = 'rollback; select 1'

  test('a starting process is live and not ready, and waits for as long as it takes', async () => {
    const first = await start()
    const shell = openShell(first)
    await shell(LOCK)
    const port = await freePort()
    const { logger, warnings } = collectWarnings()
    const starting = serve({ ...first.store, port, healthPath: '/up', logger })
    onTestFinished(async () => (await starting).close())
    await eventually(() => expect(warnings.join()).toContain('Waiting for another process'))

    const statusOf = async (path) => (await fetch(`http://127.0.0.1:${port}${path}`)).status
    const paths = ['/up/live', '/up/ready', '/up', '/healthz/live']
    expect(await Promise.all(paths.map(statusOf))).toEqual([200, 503, 503, 503])
    await shell(UNLOCK)
    await starting
    expect(await statusOf('/up/ready')).toBe(200)
  })

  test.for([
    ['a renewal', (kim) => kim.refresh().then(({ status }) => status), 503],
    ['a lone write', (_, auth) => auth.claimNonce('n', '1m').catch(({ name }) => name), 'Outage'],
    [
      "an app's own pragma",
      (_, auth) => sql`pragma user_version = 1`.execute(auth.db).catch(({ name }) => name),
      'Outage',
    ],
  ])('%s times out, and what is written afterwards is on disk', async ([, attempt, failure]) => {
    const server = await start()
    const kim = await server.signedIn()
    const shell = openShell(server)
    await shell(LOCK)
    expect(await attempt(kim, server.auth)).toBe(failure)
    await shell(UNLOCK)

    expect((await kim.refresh()).outcome).toBe('200')
    expect(await server.auth.claimNonce('later', '1m')).toBe(true)
    await server.add('lee')
    const counts = `select (select renewals from auth_sessions),
      (select count(*) from auth_tickets), (select count(*) from auth_users)`
    expect(await shell(counts)).toBe('1|1|2')
  })

  test('reads carry on while four sign-outs wait, and those finish with the lock', async () => {
    const server = await start()
    const kim = await server.signedIn('kim', { roles: ['admin'] })
    const leaving = await Promise.all(times(4, () => server.signedIn()))
    const shell = openShell(server)
    await shell(LOCK)
    const signOuts = outcomes(leaving.map((browser) => browser.post('/auth/sign-out')))
    const isWaiting = watch(signOuts)

    for (const path of ['/auth/me', '/auth/sessions', '/auth/admin/users']) {
      expect((await kim.get(path)).outcome).toBe('200')
    }
    expect(isWaiting()).toBe(true)
    expect((await kim.get('/healthz/ready')).outcome).toBe('503 unavailable')
    await shell(UNLOCK)
    expect(await signOuts).toEqual(times(4, () => '204'))
  })
})

/** Stands in for a query over a large table. */
const COUNT_FAR = sql`(with recursive n(i) as (select 1 union all select i + 1 from n limit 8e6)
  select count(*) from n)`

test('a long read holds up no session check, renewal or other read', async () => {
  const server = await start()
  const kim = await server.signedIn()
  const reading = sql`select ${COUNT_FAR}`.execute(server.auth.db)
  const isReading = watch(reading)
  expect((await kim.me()).outcome).toBe('200')
  expect((await kim.refresh()).outcome).toBe('200')
  expect((await kim.get('/auth/sessions')).outcome).toBe('200')
  expect(isReading()).toBe(true)
  await reading
})

test('a long write holds up no read', async () => {
  const server = await start()
  const kim = await server.signedIn()
  const writing = sql`update auth_sessions set renewals = ${COUNT_FAR}`.execute(server.auth.db)
  const isWriting = watch(writing)
  expect((await kim.me()).outcome).toBe('200')
  expect((await kim.get('/auth/sessions')).outcome).toBe('200')
  expect(isWriting()).toBe(true)
  await writing
})

test("an app's bytes, temporary tables and own transactions work as on one connection", async () => {
  const { db } = (await start()).auth
  await sql`create table files (body blob)`.execute(db)
  await db.connection().execute(async (one) => {
    await sql`begin`.execute(one)
    await one.insertInto('files').values({ body: 'undone' }).execute()
    expect(await one.selectFrom('files').selectAll().execute()).toHaveLength(1)
    await sql`rollback`.execute(one)
  })
  await db
    .insertInto('files')
    .values({ body: Buffer.from('kept') })
    .execute()
  await sql`create temp table copies as select * from files`.execute(db)
  const rows = await db.selectFrom('copies').selectAll().execute()
  expect(rows.map(({ body }) => Buffer.from(body).toString())).toEqual(['kept'])
})

test('after a failure that ends a transaction, its later writes are not committed alone', async () => {
  const server = await start()
  await sql`create table notes (id integer primary key)`.execute(server.auth.db)
  const work = server.auth.db.transaction().execute(async (trx) => {
    await sql`insert or rollback into notes values (1), (1)`.execute(trx).catch(() => {})
    await sql`insert into notes values (2)`.execute(trx)
  })
  await expect(work).rejects.toThrow('ended the transaction')
  expect(await server.rows('notes')).toEqual([])
})

test('a script that never closes the server finishes its work, and ends', async () => {
  const script = `
    import { createAuthServer } from './src/server/index.ts'
    const auth = await createAuthServer({ url: 'https://app.test', data: process.env.DATA })
    await auth.users.create({ username: 'kim' })
    console.log((await auth.users.find('kim')).username)`
  const { ended } = launch(['--input-type=module', '-e', script], { env: { DATA: tempFolder() } })
  expect(await ended).toMatchObject({ code: 0, stdout: 'kim\n' })
})

test('the threads run in a bundle that is minified and keeps its names', async () => {
  const outfile = join(mkdtempSync('node_modules/.bundle-'), 'thread.mjs')
  onTestFinished(() => rmSync(dirname(outfile), { recursive: true }))
  const entryPoints = ['src/service/database/sqlite-thread.ts']
  const options = { bundle: true, minify: true, keepNames: true, format: 'esm', target: 'es2020' }
  await build({ ...options, entryPoints, outfile, platform: 'node', packages: 'external' })

  const thread = (await import(resolve(outfile))).startThread(':memory:')
  onTestFinished(thread.stop)
  await thread.run({ kind: 'exec', text: 'create table notes (title text)' })
  const writes = [{ text: 'insert into notes values (?) returning title', parameters: ['one'] }]
  expect(await thread.run({ kind: 'batch', writes })).toEqual([['one']])
  await expect(thread.run({ kind: 'commit' }, true)).rejects.toThrow('An earlier failure')
})
