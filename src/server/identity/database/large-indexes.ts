// On PostgreSQL, an index that a migration builds keeps everyone from writing to its table. So that
// of a large table is built later, concurrently, while the server runs.
import { sql } from 'kysely'
import { BATCH } from '../../../service/database/batches.js'
import type { AnyDatabase, Database } from '../../../service/database/database.js'

export interface LargeIndex {
  name: string
  table: string
  /** What follows the table's name in `create index`. */
  definition: string
}

export async function isLarge(db: AnyDatabase, table: string): Promise<boolean> {
  const { rows } = await sql`select 1 from ${sql.id(table)} limit 1 offset ${BATCH}`.execute(db)
  return rows.length > 0
}

/** For a migration. An index that it leaves out must be listed in `upkeep/indexes.ts`. */
export async function createIndexIfSmall(db: AnyDatabase, index: LargeIndex): Promise<void> {
  const { name, table, definition } = index
  if (await isLarge(db, table)) return
  await sql.raw(`create index ${name} on ${table} ${definition}`).execute(db)
}

/** One that is being built, or whose build was cut off, does not count. */
export async function hasIndex(db: AnyDatabase, { name }: LargeIndex): Promise<boolean> {
  const query = sql`select 1 from pg_index where indexrelid = to_regclass(${name}) and indisvalid`
  return (await query.execute(db)).rows.length > 0
}

export async function buildIndex(database: Database, index: LargeIndex): Promise<void> {
  const { name, table, definition } = index
  if (await hasIndex(database.db, index)) return
  await database.runUnhurried(`drop index concurrently if exists ${name}`)
  await database.runUnhurried(`create index concurrently ${name} on ${table} ${definition}`)
}

export const AUDIT_BY_SCOPE: LargeIndex = {
  name: 'auth_audit_by_scope',
  table: 'auth_audit',
  definition: '(scope, id) where scope is not null',
}
