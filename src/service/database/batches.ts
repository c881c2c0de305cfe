import { setTimeout as sleep } from 'node:timers/promises'
import type { Expression, SqlBool } from 'kysely'
import type { Database } from './database.js'

/** The rows that one write may change. Every other write on SQLite waits for it. */
export const BATCH = 500

/** Longer than another process waits between two tries for the write lock. */
const MIN_REST_MS = 5

/** Runs one of a series of writes. On SQLite it then leaves the write lock free for a while. */
export async function thenRest<Result>(
  { dialect }: Pick<Database, 'dialect'>,
  write: () => Promise<Result>,
): Promise<Result> {
  const startedAt = performance.now()
  const result = await write()
  const tookMs = performance.now() - startedAt
  if (dialect === 'sqlite') await sleep(Math.max(MIN_REST_MS, tookMs / 4))
  return result
}

/** The rows of `table` that meet `where`. `key` is a unique column. Default: `'id'`. */
export interface Rows {
  table: string
  key?: string
  where: Expression<SqlBool>
}

type Connection = Pick<Database, 'db' | 'dialect'>

/** Each step deletes one batch. A read finds it, so the search for it holds up no write. */
export async function* deletionSteps(database: Connection, { table, key = 'id', where }: Rows) {
  const { db } = database
  while (true) {
    const rows = await db.selectFrom(table).select(key).where(where).limit(BATCH).execute()
    if (rows.length === 0) return
    const keys = rows.map((row) => row[key])
    await thenRest(database, () =>
      db.deleteFrom(table).where(key, 'in', keys).where(where).execute(),
    )
    if (rows.length < BATCH) return
    yield
  }
}

/**
 * Deletes any number of rows, a few hundred at a time, so that sign-ins go on meanwhile. Call it
 * outside a transaction.
 *
 * @example
 * await deleteInBatches(host, { table: 'auth_badges', where: sql`expires_at < ${Date.now()}` })
 */
export async function deleteInBatches(database: Connection, rows: Rows): Promise<void> {
  const steps = deletionSteps(database, rows)
  let step = await steps.next()
  while (!step.done) step = await steps.next()
}
