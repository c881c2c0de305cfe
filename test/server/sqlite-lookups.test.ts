import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { sql } from 'kysely'
import { expect, onTestFinished, test, vi } from 'vitest'
import { prepareLookup } from '../../src/service/database/lookup.js'
import { openSqlite } from '../../src/service/database/sqlite.js'
import { tempFolder } from './support/server.js'

const NOTES = [
  { id: 'a', text: '["looks like JSON"]', at: 1_800_000_000_001 },
  { id: '007', text: '茶 "😀" \\ \n', at: 0 },
  { id: '__proto__', text: null, at: -1 },
]

async function openNotes() {
  const file = join(tempFolder(), 'notes.db')
  const database = await openSqlite(file, console)
  onTestFinished(database.close)
  const { db } = database
  await sql`create table notes (id text primary key, text text, at bigint)`.execute(db)
  await db.insertInto('notes').values(NOTES).execute()
  const prepare = vi.spyOn(database, 'prepare')
  const find = prepareLookup(database, db.selectFrom('notes').select(['id', 'text', 'at']), 'id')
  return { file, db, find, statement: prepare.mock.calls[0][1] }
}

test('lookups that are made together each get their own row, as it is stored', async () => {
  const { find } = await openNotes()
  const keys = ['007', 'missing', 'a', '7', '__proto__', 'a', 'constructor']
  expect(await Promise.all(keys.map(find))).toEqual(
    keys.map((key) => NOTES.find(({ id }) => id === key)),
  )
})

test('their query uses the index, also in a table that was small when it was analysed', async () => {
  const { db, statement } = await openNotes()
  await sql`analyze`.execute(db)
  const explain = `explain query plan ${statement.replace('?', "'[]'")}`
  const plan = JSON.stringify((await sql.raw(explain).execute(db)).rows)
  expect(plan).toContain('SEARCH notes')
  expect(plan).not.toContain('SCAN notes')
})

test("the very next lookup sees another process's write", async () => {
  const { file, find } = await openNotes()
  expect(await Promise.all([find('a'), find('c')])).toMatchObject([{ id: 'a' }, undefined])
  const program = "new (require('libsql'))(process.argv[1]).exec(process.argv[2])"
  const change = "update notes set id = 'c' where id = 'a'"
  execFileSync(process.execPath, ['--eval', program, file, change])
  expect(await Promise.all([find('a'), find('c')])).toMatchObject([undefined, { id: 'c' }])
})
