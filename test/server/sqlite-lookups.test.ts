import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { sql } from 'kysely'
import { expect, onTestFinished, test } from 'vitest'
import { prepareLookup } from '../../src/service/database/lookup.js'
import { openSqlite } from '../../src/service/database/sqlite.js'
import { tempFolder } from './support/server.js'

/** `draw` is new each time that SQLite runs the query, and so shows whether a row was remembered. */
async function openNotes(kind) {
  const file = join(tempFolder(), 'notes.db')
  const database = await openSqlite(file, console)
  onTestFinished(database.close)
  const { db } = database
  await sql`create table notes (id text primary key, text text)`.execute(db)
  await sql`insert into notes values ('a', 'first'), ('b', 'other')`.execute(db)
  const query = db.selectFrom('notes').select(['text', sql`hex(randomblob(8))`.as('draw')])
  return { file, db, find: prepareLookup(database, query, 'id', kind) }
}

test('a row is remembered while nothing is written, and each caller gets its own copy', async () => {
  const { find } = await openNotes('remembered')
  const [first, other] = await Promise.all([find('a'), find('b')])
  expect([first.text, other.text]).toEqual(['first', 'other'])
  first.text = 'changed by a caller'
  expect(await find('a')).toEqual({ text: 'first', draw: first.draw })
})

test("a plugin's lookup, which may depend on the time, is never remembered", async () => {
  const { find } = await openNotes(undefined)
  expect((await find('a')).draw).not.toBe((await find('a')).draw)
})

test('the very next lookup sees each write, also across checkpoints', async () => {
  const { db, find } = await openNotes('remembered')
  for (let turn = 0; turn < 30; turn++) {
    await find('a')
    await db.updateTable('notes').set('text', `turn ${turn}`).execute()
    if (turn % 3 === 0) await sql`pragma wal_checkpoint(truncate)`.execute(db)
    expect((await find('a')).text).toBe(`turn ${turn}`)
  }
})

test("the very next lookup sees another process's write", async () => {
  const { file, find } = await openNotes('remembered')
  expect(await Promise.all([find('a'), find('c')])).toMatchObject([{ text: 'first' }, undefined])
  const program = "new (require('libsql'))(process.argv[1]).exec(process.argv[2])"
  const change = "update notes set id = 'c' where id = 'a'"
  execFileSync(process.execPath, ['--eval', program, file, change])
  expect(await Promise.all([find('a'), find('c')])).toMatchObject([undefined, { text: 'first' }])
})
