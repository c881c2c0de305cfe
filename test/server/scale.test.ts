import { join } from 'node:path'
import fc from 'fast-check'
import { organizations } from 'handstamp/plugins'
import { AuthError, definePlugin } from 'handstamp/server'
import { sql } from 'kysely'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { matchesSearch } from '../../src/server/identity/input/search.js'
import { doAlone } from '../../src/service/database/lease.js'
import { openPostgres } from '../../src/service/database/postgres.js'
import { openSqlite } from '../../src/service/database/sqlite.js'
import { signedIn } from '../gateway/support/gateway.js'
import { unpackRelease } from '../services/release.js'
import { PASSWORD, times } from './support/browser.js'
import { onEachDatabase } from './support/each-database.js'
import { addCopies, idOf, planOf, watchQueries } from './support/queries.js'
import { eventually, pass, starterOn } from './support/server.js'

// What keeps a large installation quick, with no clock: plans, the size of batches, and sign-ins
// that finish while an action is held. bench/server/scale.js measures it.

const BATCH = 500
const ADMIN = { roles: ['admin'] }

let release, released
beforeAll(async () => {
  release = unpackRelease('0.2.0')
  released = await import(release.sourceOf('server'))
})
afterAll(() => release.remove())

function gate() {
  let open
  const opened = new Promise((resolve) => (open = resolve))
  onTestFinished(() => open())
  return { opened, open }
}

/** Gives the function that brings on every server's next round of maintenance. */
function controlTicks() {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  onTestFinished(() => void vi.useRealTimers())
  return () => void vi.advanceTimersByTime(30_000)
}

const list = async (admin, what, query) =>
  (await admin.get(`/auth/admin/${what}?${new URLSearchParams(query)}`)).body

const namesFound = async (admin, search) =>
  (await list(admin, 'users', { search, pageSize: 100 })).items.map((it) => it.username).sort()

async function addUsers(server, count) {
  const [row] = await server.rows('auth_users')
  await addCopies(server.auth, 'auth_users', row, count, (index) => {
    const username = `member${index}x`
    return { id: idOf(index), username, username_key: username, search: username, roles: '[]' }
  })
}

async function addSessions(server, { session }, count) {
  const row = (await server.rows('auth_sessions')).find(({ id }) => id === session)
  await addCopies(server.auth, 'auth_sessions', row, count, (index) => ({ id: idOf(index) }))
}

const usesSearchIndex = ({ seen }) => seen.some(({ sql }) => sql.includes('auth_search'))

onEachDatabase((start, newStore) => {
  test('a search of users or of the audit log goes through no table', async () => {
    const server = await start()
    const admin = await server.signedIn('root', ADMIN)
    await addUsers(server, 2000)
    const [entry] = await server.rows('auth_audit')
    await addCopies(server.auth, 'auth_audit', entry, 2000, (index) => ({
      id: 1000 + index,
      user_id: idOf(index),
    }))
    await server.auth.users.create({ username: 'wei', name: '张伟', phone: '13800138000' })
    if (server.auth.dialect === 'postgres') await sql`analyze`.execute(server.auth.db)

    const queries = watchQueries()
    for (const search of ['ber1234x', '张伟', '伟', '138 0013', idOf(7)]) {
      for (const what of ['users', 'audit']) {
        // A cursor makes it count the total too.
        const cursor = what === 'users' ? 'f'.repeat(32) : 1e6
        expect((await list(admin, what, { search, cursor })).total, search).toBe(1)
      }
    }
    queries.stop()
    const WHOLE_TABLE = {
      sqlite: /SCAN auth_(users|audit|search_users)|\((id|rowid)<\?\)|VIRTUAL TABLE INDEX 0:$/m,
      postgres: /Seq Scan on auth_(users|audit)|Index Cond: \(id < |_pkey on .*\n *Filter/,
    }
    const reads = queries.seen.filter(({ sql }) => /^\s*select/.test(sql))
    const plans = []
    for (const read of reads) plans.push(await planOf(server.auth, read))
    for (const plan of plans) expect(plan).not.toMatch(WHOLE_TABLE[server.auth.dialect])
    expect(
      plans.filter((plan) => /auth_users_by_search|auth_search VIRTUAL/.test(plan)).length,
    ).toBeGreaterThanOrEqual(10)
  })

  test('the index finds exactly whom a pass over the table finds, after any edits', async () => {
    const server = await start()
    const admin = await server.signedIn('root', ADMIN)
    const letter = fc.constantFrom(...`abÉß张伟😀'"\\%_:*&|!()-01 ,`)
    const textsOf = (maxLength, numRuns) =>
      fc
        .sample(fc.string({ unit: letter, minLength: 1, maxLength }), { seed: 1, numRuns })
        .filter((text) => text.trim())
    const { users, db } = server.auth
    const names = textsOf(12, 60)
    for (const [index, name] of names.entries()) {
      const { id } = await users.create({ username: `usr${index}`, name })
      if (index % 3 === 0) await users.update(id, { name: names.at(-index) })
      if (index % 7 === 0) await users.delete(id)
    }

    let hits = 0
    for (const search of [...textsOf(3, 60), ...names, ...names.map((it) => it.slice(-2))]) {
      if (!search.trim() || !search.isWellFormed()) continue
      const scan = db.selectFrom('auth_users').select('username')
      const rows = await scan.where(matchesSearch(search.trim())).execute()
      const expected = rows.map(({ username }) => username).sort()
      expect(await namesFound(admin, search), search).toEqual(expected)
      hits += expected.length
    }
    expect(hits).toBeGreaterThan(100)
  })

  test('a word that over 10,000 users share finds and counts them all', async () => {
    const server = await start()
    const admin = await server.signedIn('root', ADMIN)
    await addUsers(server, 10_010)
    await admin.patch(`/auth/admin/users/${idOf(10_009)}`, { name: 'Last' })
    const gone = await server.auth.users.create({ username: 'gone', name: 'A Member' })
    await server.auth.users.delete(gone.id)

    const { total, items } = await list(admin, 'users', { search: 'member' })
    expect([total, items[0].id]).toEqual([10_010, idOf(10_009)])
    const entries = (await list(admin, 'audit', { search: 'member' })).items
    expect(entries.map(({ event }) => event)).toEqual([
      'user-deleted',
      'user-created',
      'user-updated',
    ])
  })

  test('an upgrade builds the index later, and what 0.2.0 writes is always found', async () => {
    const tick = controlTicks()
    const store = await newStore()
    const old = await starterOn(undefined, released.createAuthServer)({ store })
    await old.add('root', ADMIN)
    await addUsers(old, 3 * BATCH)
    const server = await start({ store })
    const admin = await server.signedIn('root')

    async function editAndFind(round, first) {
      await old.auth.users.create({ username: `added${round}` })
      await old.auth.users.update(idOf(first), { username: `renamed${round}` })
      await old.auth.users.delete(idOf(first + 1))
      for (const name of [`added${round}`, `renamed${round}`, 'member1400x']) {
        expect(await namesFound(admin, name)).toEqual([name])
      }
      for (const index of [first, first + 1])
        expect(await namesFound(admin, `member${index}x`)).toEqual([])
    }
    const before = watchQueries()
    await editAndFind('a', 10)
    await editAndFind('b', 1200)
    expect(usesSearchIndex(before)).toBe(false)
    before.stop()

    if (server.auth.dialect === 'postgres') {
      // A build that fails, as one that is cut off does, leaves an index that is not valid.
      const failing = sql`create unique index concurrently auth_users_by_search on auth_users (stamp)`
      await expect(failing.execute(server.auth.db)).rejects.toThrow('could not create')
    }
    const building = watchQueries()
    tick()
    await eventually(() => expect(JSON.stringify(server.logs)).toContain('indexes are built'))
    building.stop()
    const builds = building.seen.filter(({ sql }) => /create index|into auth_search/.test(sql))
    expect(builds).not.toEqual([])
    for (const { sql, count } of builds) {
      expect(sql).not.toMatch(/create index (?!concurrently)/)
      expect(count).toBeLessThanOrEqual(BATCH)
    }

    const after = watchQueries()
    await editAndFind('c', 1300)
    expect(await namesFound(admin, 'renamed')).toEqual(['renameda', 'renamedb', 'renamedc'])
    expect(usesSearchIndex(after)).toBe(true)
  })

  test("administrators' long reads take turns, and a sign-in passes them", async () => {
    const server = await start({ plugins: [organizations()] })
    const admin = await server.signedIn('root', ADMIN)
    const kim = await server.add('kim')
    const { opened, open } = gate()
    let held = 0
    watchQueries(({ sql }, executor) => {
      if (!/order by "?id"? desc|distinct "roles"/.test(sql)) return
      held++
      return executor.provideConnection(() => opened)
    })
    const paths = ['users?search=kim', 'users?role=clerk', 'audit?search=k', 'organizations']
    const actions = Promise.all([
      admin.patch(`/auth/admin/users/${kim.id}`, { addRoles: ['clerk'] }),
      ...times(4, () => paths.map((path) => admin.get(`/auth/admin/${path}`))).flat(),
    ])
    await eventually(() => expect(held).toBeGreaterThan(0))
    await server.signedIn('kim')
    expect(held).toBe(1)
    open()
    expect((await actions).map(({ status }) => status)).toEqual(times(17, () => 200))
  })

  test('ending all sessions lets sign-ins pass, and leaves nothing that began meanwhile', async () => {
    const server = await start({ impersonation: true })
    const admin = await server.signedIn('root', ADMIN)
    const other = await server.signedIn('second', ADMIN)
    const kim = await server.signedIn()
    await addSessions(server, kim, 3 * BATCH)
    const { opened, open } = gate()
    let ranges = 0
    const queries = watchQueries(({ sql }) => {
      if (/from "auth_sessions" where "id" >= .* offset/.test(sql) && ++ranges === 2) return opened
    })
    const ending = admin.delete('/auth/admin/sessions')
    await eventually(() => expect(ranges).toBe(2))

    const late = await server.signedIn()
    const acting = server.browser()
    acting.receive(await other.send('POST', `/auth/admin/users/${kim.id}/impersonate`))
    expect((await acting.me()).outcome).toBe('200')
    // The batches of tickets are over, and those of sessions are past this id.
    const ticket = { hash: 'h', kind: 'challenge', sealed: '', guesses: 0, expires_at: 9e12 }
    await server.auth.db.insertInto('auth_tickets').values(ticket).execute()
    await addSessions(server, late, 1)
    expect(await server.events()).not.toContain('sessions-ended')

    open()
    expect((await ending).outcome).toBe('204')
    expect(await server.rows('auth_sessions')).toMatchObject([{ id: admin.session }])
    expect(await server.rows('auth_tickets')).toEqual([])
    for (const browser of [kim, late, acting]) expect((await browser.me()).status).toBe(401)
    expect(Math.max(...queries.deletionsFrom('auth_sessions'))).toBe(BATCH)
  })

  test('ending all sessions is not reported or logged when it fails half-way', async () => {
    const server = await start()
    const admin = await server.signedIn('root', ADMIN)
    await addSessions(server, await server.signedIn(), 2 * BATCH)
    let batches = 0
    watchQueries(({ sql }) => {
      if (sql.startsWith('delete from "auth_sessions"') && ++batches === 2) throw new Error('Cut')
    })
    expect((await admin.delete('/auth/admin/sessions')).status).toBe(500)
    expect(await server.events()).not.toContain('sessions-ended')
    expect((await admin.delete('/auth/admin/sessions')).status).toBe(204)
    expect(await server.rows('auth_sessions')).toHaveLength(1)
  })

  test("a user's many sessions end in batches on SQLite, and none ends if that is refused", async () => {
    const server = await start()
    const admin = await server.signedIn('root', ADMIN)
    const { id } = await server.add('bot')
    const path = `/auth/admin/users/${id}`
    let isKept = true
    server.auth.onUserDeleted(() => {
      if (isKept) throw new AuthError(409, 'kept', 'Not yet.')
    })

    async function expectInBatches(action) {
      await server.auth.users.update(id, { disabled: false })
      await addSessions(server, await server.signedIn('bot'), 2 * BATCH)
      if (isKept) expect((await admin.delete(path)).status).toBe(409)
      expect(await server.rows('auth_sessions')).toHaveLength(2 * BATCH + 2)
      isKept = false
      const queries = watchQueries()
      expect((await action()).status).toBeLessThan(300)
      queries.stop()
      expect(await server.rows('auth_sessions')).toHaveLength(1)
      // On PostgreSQL, that transaction holds only this user's rows.
      const largest = server.auth.dialect === 'sqlite' ? BATCH : 2 * BATCH + 1
      expect(Math.max(...queries.deletionsFrom('auth_sessions'))).toBe(largest)
    }
    await expectInBatches(() => admin.patch(path, { disabled: true }))
    await expectInBatches(() => admin.delete(`${path}/sessions`))
    await expectInBatches(() => admin.call('PUT', `${path}/password`, { password: PASSWORD }))
    await expectInBatches(() => admin.delete(path))
  })

  test('a large organisation is gone at once, and the sweep clears its rows in batches', async () => {
    const tick = controlTicks()
    const server = await start({ plugins: [organizations()] })
    const admin = await server.signedIn('root', ADMIN)
    const api = server.auth.plugins.organizations
    const { id } = await api.create({ name: 'Large', ownerId: admin.id })
    const [member] = await server.rows('auth_members')
    const kept = await api.create({ name: 'Kept', ownerId: admin.id })
    await addUsers(server, 3 * BATCH)
    await addCopies(server.auth, 'auth_members', member, 3 * BATCH, (index) => ({
      key: `${id}.${idOf(index)}`,
      user_id: idOf(index),
    }))

    const queries = watchQueries()
    expect((await admin.delete(`/auth/admin/organizations/${id}`)).outcome).toBe('204')
    const left = (await server.rows('auth_members')).find((row) => row.organization_id === id)
    expect(await api.listOf(left.user_id)).not.toContainEqual(expect.objectContaining({ id }))
    expect(await api.membershipOf(id, left.user_id)).toBeUndefined()
    expect(await api.membersAmong(id, [left.user_id])).toEqual([])
    pass('1h')
    tick()
    await eventually(async () =>
      expect(await server.rows('auth_members')).toMatchObject([{ organization_id: kept.id }]),
    )
    expect(Math.max(...queries.deletionsFrom('auth_members'))).toBe(BATCH)
  })

  test('a lease keeps others out while it is renewed, and its holder learns of its loss', async () => {
    const tick = controlTicks()
    const { db } = (await start({ background: false })).auth
    const place = { db, table: 'auth_settings', name: 'chore' }
    const getsLease = () => doAlone(place, async () => {})
    const stored = db.selectFrom('auth_settings').select('value').where('name', '=', 'chore')
    const { opened, open } = gate()
    let mayGoOn
    const holding = doAlone(place, (ask) => ((mayGoOn = ask), opened))
    await eventually(() => expect(mayGoOn).toBeDefined())
    expect(await getsLease()).toBe(false)

    const first = await stored.execute()
    pass('45s')
    tick()
    await eventually(async () => expect(await stored.execute()).not.toEqual(first))
    pass('45s')
    expect([await getsLease(), mayGoOn()]).toEqual([false, true])
    pass('20s')
    expect([await getsLease(), mayGoOn()]).toEqual([true, false])
    open()
    await holding
  })

  /** Two processes, whose sweeps wait at their last step until `open`. */
  async function twoSweepers() {
    const tick = controlTicks()
    const { opened, open } = gate()
    const sweeps = []
    const sweeper = (name) => [
      definePlugin({ id: 'sweeper', sweep: () => (sweeps.push(name), opened) }),
    ]
    const server = await start({ plugins: sweeper(0) })
    const processes = [server.auth, await server.another({ plugins: sweeper(1) })]
    // A renewal in the same tick would foil the other's claim, whether or not that should be made.
    const isRenewal = ({ sql }) => /^update "auth_settings".* like /.test(sql)
    const queries = watchQueries((query) => isRenewal(query) && opened)
    /** Waits until a process has seen to its sweep, which ends with a look at the last one's time. */
    async function nextRound() {
      queries.seen.length = 0
      tick()
      await eventually(() => {
        const lease = queries.seen.findIndex((it) => it.parameters.includes('sweep-lease'))
        expect(lease).not.toBe(-1)
        expect(queries.seen.slice(lease).flatMap((it) => it.parameters)).toContain('swept-at')
      })
    }
    pass('1h')
    await nextRound()
    await eventually(() => expect(sweeps).toHaveLength(1))
    const settings = async () => (await server.rows('auth_settings')).map(({ name }) => name)
    return { processes, sweeps, open, tick, nextRound, settings }
  }

  test('one process sweeps, and the other neither joins nor repeats it', async () => {
    const { sweeps, open, tick, nextRound, settings } = await twoSweepers()
    await nextRound()
    open()
    await eventually(async () => expect(await settings()).toContain('swept-at'))
    await eventually(async () => expect(await settings()).not.toContain('sweep-lease'))
    await nextRound()
    expect(sweeps).toHaveLength(1)
    pass('61m')
    await eventually(() => (tick(), expect(sweeps).toHaveLength(2)))
  })

  test('a minute after a sweeping process has died, another sweeps', async () => {
    const { processes, sweeps, tick, nextRound } = await twoSweepers()
    // Its database closes under the sweep, so it can neither renew its lease nor give it up.
    await processes[sweeps[0]].close()
    await nextRound()
    expect(sweeps).toHaveLength(1)
    pass('61s')
    await eventually(() => (tick(), expect(sweeps.toSorted()).toEqual([0, 1])))
  })

  test("one gateway sweeps at a time, and a dead one's lease runs out", async () => {
    const { api, visitor, start: startGateway, options } = await signedIn(await newStore())
    const { db, close } = await (options.database
      ? openPostgres(options.database, options.logger)
      : openSqlite(join(options.data, 'gateway.db')))
    onTestFinished(close)
    const live = await db.selectFrom('gateway_sessions').selectAll().executeTakeFirstOrThrow()
    await addCopies({ db }, 'gateway_sessions', live, 250, (n) => ({ id: `${n}`, used_at: 0 }))
    const lease = { name: 'sweep-lease', value: `${Date.now() + 60_000} dead` }
    await db.insertInto('gateway_settings').values(lease).execute()
    const { opened, open } = gate()
    api.routes['/logout'] = () => opened.then(() => [200, {}])

    /** Starts a gateway, and waits until it has come past its sweep. */
    async function expectNoSweep() {
      const queries = watchQueries()
      await startGateway()
      const hasRun = (pattern) => queries.seen.some(({ sql }) => pattern.test(sql))
      await eventually(() => expect(hasRun(/from "gateway_revocations" order by/)).toBe(true))
      expect(hasRun(/"used_at" <= /)).toBe(false)
      queries.stop()
    }
    await expectNoSweep()
    pass('61s')
    await startGateway()
    await eventually(() => expect(api.callsTo('/logout')).toHaveLength(100))
    await expectNoSweep()
    open()
    const sessions = db.selectFrom('gateway_sessions').select('id')
    await eventually(async () => expect(await sessions.execute()).toEqual([{ id: live.id }]))
    expect((await visitor.call()).status).toBe(200)
  })

  test('on PostgreSQL, a migration that waits for a long query lets sign-ins pass', async (context) => {
    const server = await start()
    if (server.auth.dialect !== 'postgres') context.skip()
    const { opened, open } = gate()
    const isReading = gate()
    const reading = server.auth.db.transaction().execute(async (trx) => {
      await trx.selectFrom('auth_users').select('id').execute()
      isReading.open()
      await opened
    })
    await isReading.opened
    const migrating = server.auth.migrate('notes', {
      '001-column': ({ schema }) =>
        schema.alterTable('auth_users').addColumn('n', 'text').execute(),
    })
    await eventually(() => expect(JSON.stringify(server.logs)).toContain('migration is waiting'))
    await server.signedIn()
    open()
    await Promise.all([reading, migrating])
    expect((await server.rows('auth_users'))[0]).toHaveProperty('n')
  })
})
