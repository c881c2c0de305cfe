import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'kysely'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { ledgerMigrations } from '../../app/api/demo/ledger/tables.js'
import { copyDatabase } from '../../cli/database/copy.js'
import { describeWith } from '../services/describe-with.js'
import { startPostgres } from '../services/postgres.js'
import { times } from './support/browser.js'
import { handstamp } from './support/programs.js'
import { addSecondFactor, newSqlite, SECRET, starterOn, totpCode } from './support/server.js'

const start = starterOn(newSqlite)
const run = async ({ db }, text) => (await sql.raw(text).execute(db)).rows

describeWith('postgres')('database copy', () => {
  let postgres
  beforeAll(async () => void (postgres = await startPostgres()))
  afterAll(() => postgres.stop())

  async function pair() {
    const from = await start({ secret: SECRET })
    const to = await start({ store: { database: await postgres.createDatabase(), secret: SECRET } })
    const copy = () => copyDatabase({ source: from.auth.db, target: to.auth.db, onProgress() {} })
    return { from, to, copy }
  }

  test("the command keeps sessions, second factors, the log and the app's tables", async () => {
    const from = await start({ secondFactor: true })
    const kim = await from.signedIn()
    const totp = await addSecondFactor(kim)
    await from.auth.users.import(times(1200, (index) => ({ username: `user${index}` })))
    await from.auth.migrate('ledger', ledgerMigrations)
    await run(
      from.auth,
      `insert into ledger_tags values ('t', '${kim.id}', 'expense', '🍜', 'Food')`,
    )
    const [events, users] = [await from.events(), await from.rows('auth_users')]

    const { data } = from.store
    const database = await postgres.createDatabase()
    const output = await handstamp(['database', 'copy', '--to', database, '--data', data]).ended
    const secret = readFileSync(join(data, 'secret'), 'utf8').trim()
    expect(output).toMatchObject({ code: 0, stderr: expect.stringContaining('still using SQLite') })
    expect(output.stdout).toContain('auth_users: 1,201')
    expect(output.stdout).not.toContain(secret)

    const to = await start({ store: { database, secret }, secondFactor: true })
    await to.auth.migrate('ledger', ledgerMigrations)
    expect(await to.rows('auth_users')).toEqual(users)
    expect(await to.rows('ledger_tags')).toEqual(await from.rows('ledger_tags'))
    kim.auth = to.auth
    expect([(await kim.me()).status, (await kim.refresh()).status]).toEqual([200, 200])
    const { challenge } = (await to.browser().signIn('kim')).body
    const answer = { challenge, code: totpCode(totp.secret) }
    expect((await to.browser().post('/auth/sign-in', answer)).status).toBe(200)
    expect(await to.events()).toEqual([...events, 'database-copied', 'sign-in'])
    await to.auth.users.delete(kim.id)
    expect(await to.rows('ledger_tags')).toEqual([])
  })

  test('values, numbering and constraints arrive as they were', async () => {
    const { from, to, copy } = await pair()
    for (const statement of [
      `create table notes (
        id integer primary key autoincrement, parent integer references notes, big integer,
        ratio real, bytes blob, done boolean, at datetime, title text unique check (title <> ''),
        shout text generated always as (upper(title)) stored)`,
      'create table pairs (a integer, b text, primary key (a, b)) without rowid',
      'create view titles as select title from notes',
      `insert into notes values (1, 2, 9007199254740993, 0.1234567890123, x'00ff', 1, '2021-03-04 05:06:07', 'é'),
        (2, null, null, null, null, null, null, 'b'), (9, null, null, null, null, null, null, 'c')`,
      'delete from notes where id = 9',
      `with recursive n(a) as (select 1 union all select a + 1 from n where a < 6000)
        insert into pairs select a / 7, a from n`,
    ]) {
      await run(from.auth, statement)
    }
    const { counts, leftOut } = await copy()
    expect([counts.get('pairs'), leftOut]).toEqual([6000, ['view titles']])
    expect(await run(to.auth, 'select *, big::text from notes where id = 1')).toMatchObject([
      {
        parent: 2,
        big: '9007199254740993',
        ratio: 0.1234567890123,
        bytes: Buffer.from([0, 255]),
        done: true,
        at: new Date('2021-03-04T05:06:07Z'),
        title: 'é',
      },
    ])
    const add = (title) => run(to.auth, `insert into notes (title) values ('${title}') returning *`)
    expect(await add('new')).toMatchObject([{ id: 10, shout: 'NEW' }])
    await expect(add('')).rejects.toThrow('check')
    await expect(add('b')).rejects.toThrow('unique')
  })

  test('a table, a row or a database that does not fit stops the copy, and changes nothing', async () => {
    const { from, to, copy } = await pair()
    await from.add('kim')
    await run(from.auth, 'create table notes (title text collate nocase, size integer)')
    await run(from.auth, "insert into notes values ('a', 'large')")
    async function expectRefusal(cause) {
      const before = await to.dump()
      await expect(copy()).rejects.toThrow(cause)
      expect(await to.dump()).toBe(before)
    }
    await expectRefusal('cannot create the table notes')
    await run(to.auth, 'create table notes (title text, size integer)')
    await expectRefusal('refused a row of the table notes')
    await run(from.auth, 'update notes set size = 3')
    await run(
      to.auth,
      `create function skip() returns trigger language plpgsql as 'begin return null; end';
      create trigger skip before insert on notes for each row execute function skip()`,
    )
    await expectRefusal('notes has 1 in SQLite, but 0 in PostgreSQL')
    await run(to.auth, 'drop trigger skip on notes')
    await copy()
    expect(await to.rows('notes')).toEqual([{ title: 'a', size: 3 }])
    await expectRefusal('auth_users already has rows')
  })
})
