// Reads the SQLite database.
import type { AnyDatabase } from 'handstamp/server'
import { sql, type RawBuilder } from 'kysely'

export interface Column {
  name: string
  type: string
  /** Its place in the primary key, from 1, or 0. */
  pk: number
}

export interface Table {
  name: string
  /** The statement that made it, and those of its indexes. */
  statement: string
  indexes: string[]
  /** Without generated ones, which PostgreSQL works out again. */
  columns: Column[]
  hasRowId: boolean
  /** The other tables that it refers to. */
  parents: string[]
}

export async function rowsOf<Row>(db: AnyDatabase, query: RawBuilder<Row>): Promise<Row[]> {
  return (await query.execute(db)).rows
}

/** It serves for PostgreSQL too. */
export async function countRows(db: AnyDatabase, { name }: Table): Promise<number> {
  const query = sql<{ count: number | string }>`select count(*) as count from ${sql.id(name)}`
  return Number((await rowsOf(db, query))[0]!.count)
}

async function describe(db: AnyDatabase, name: string, hasRowId: boolean): Promise<Table> {
  const statementsOf = async (type: string) => {
    const query = sql<{ sql: string }>`
      select sql from sqlite_schema where tbl_name = ${name} and type = ${type} and sql is not null`
    return (await rowsOf(db, query)).map((row) => row.sql)
  }
  const keys = await rowsOf(
    db,
    sql<{ table: string }>`select * from pragma_foreign_key_list(${name})`,
  )
  return {
    name,
    hasRowId,
    statement: (await statementsOf('table'))[0]!,
    indexes: await statementsOf('index'),
    columns: await rowsOf(db, sql<Column>`select name, type, pk from pragma_table_info(${name})`),
    parents: keys.map(({ table }) => table).filter((parent) => parent !== name),
  }
}

/** Where other tools list their SQLite migrations. For PostgreSQL they have other ones. */
const MIGRATION_RECORDS = ['__drizzle_migrations', '_prisma_migrations']

/** The tables and triggers of the server's search index. PostgreSQL has an index of its own. */
const SEARCH_INDEX = 'auth_search*'

/** Every ordinary table, each after those that it refers to. */
export async function readTables(db: AnyDatabase): Promise<Table[]> {
  const listed = sql<{ name: string; wr: number }>`
    select name, wr from pragma_table_list
    where schema = 'main' and type = 'table' and name not glob 'sqlite_*'
      and name not glob ${SEARCH_INDEX}
      and name not in (${sql.join(MIGRATION_RECORDS)})
    order by name`
  const waiting = new Map<string, Table>()
  for (const { name, wr } of await rowsOf(db, listed))
    waiting.set(name, await describe(db, name, !wr))

  const ordered: Table[] = []
  function place(name: string): void {
    const table = waiting.get(name)
    if (!table) return
    waiting.delete(name)
    table.parents.forEach(place)
    ordered.push(table)
  }
  for (const name of waiting.keys()) place(name)
  return ordered
}

/** What only SQLite can run, such as `trigger notes_touch`. */
export async function readUnportable(db: AnyDatabase): Promise<string[]> {
  const query = sql<{ label: string }>`
    select type || ' ' || name as label from sqlite_schema
    where (type in ('trigger', 'view') or sql like 'create virtual table%')
      and name not glob ${SEARCH_INDEX}`
  return (await rowsOf(db, query)).map(({ label }) => label)
}

/** The highest id that an `autoincrement` table has ever given, even to a row that is gone. */
export async function readLastId(db: AnyDatabase, table: Table): Promise<string | undefined> {
  if (!/\bautoincrement\b/i.test(table.statement)) return undefined
  const query = sql<{ id: string }>`
    select cast(seq as text) as id from sqlite_sequence where name = ${table.name}`
  return (await rowsOf(db, query))[0]?.id
}

/** A JavaScript number cannot hold every whole number of 64 bits, so those are read as text. */
const exactly = (column: RawBuilder<unknown>) =>
  sql`case typeof(${column}) when 'integer' then cast(${column} as text) else ${column} end`

/** PostgreSQL takes up to 65,535 values in one statement. */
const VALUES_PER_BATCH = 10_000

/** The rows, as lists of values in the order of `table.columns`. */
export async function* readBatches(db: AnyDatabase, table: Table): AsyncGenerator<unknown[][]> {
  const keyColumns = table.columns.filter(({ pk }) => pk).sort((a, b) => a.pk - b.pk)
  const keys = table.hasRowId ? [sql`_rowid_`] : keyColumns.map(({ name }) => sql.id(name))
  const wanted = [...keys, ...table.columns.map(({ name }) => sql.id(name))]
  const labels = wanted.map((_, index) => `value ${index}`)
  const selection = wanted.map(
    (column, index) => sql`${exactly(column)} as ${sql.id(labels[index]!)}`,
  )
  const size = Math.ceil(VALUES_PER_BATCH / wanted.length)

  let condition = sql`true`
  while (true) {
    const query = sql<Record<string, unknown>>`
      select ${sql.join(selection)} from ${sql.id(table.name)}
      where ${condition} order by ${sql.join(keys)} limit ${size}`
    const valueOf = (value: unknown) => (value instanceof ArrayBuffer ? Buffer.from(value) : value)
    const rows = (await rowsOf(db, query)).map((row) => labels.map((label) => valueOf(row[label])))
    if (rows.length === 0) return
    yield rows.map((row) => row.slice(keys.length))
    condition = sql`(${sql.join(keys)}) > (${sql.join(rows.at(-1)!.slice(0, keys.length))})`
  }
}
