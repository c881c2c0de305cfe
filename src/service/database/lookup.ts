import { sql, type SelectQueryBuilder } from 'kysely'
import { nameOf, type Database } from './database.js'

// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Query<Row> = SelectQueryBuilder<any, any, Row>

/** Finds the rows of several keys with one query. Either driver reads one JSON value quickest. */
type ReadGroup<Row> = (keys: string[]) => Promise<Map<string, Row>>

function onPostgres<Row>(database: Database, query: Query<Row>, column: string): ReadGroup<Row> {
  const found = query
    .select(sql.ref(column).as('lookup_key'))
    .where(sql.ref(column), '=', sql`any($1)`)
  const grouped = sql`select json_object_agg(lookup_key, found) from ${found} as found`
  const read = database.prepare('read', grouped.compile(database.db).sql)
  return async (keys) => {
    const [rows] = (await read([keys]))!
    return new Map(Object.entries(rows ?? {}))
  }
}

function onSqlite<Row>(database: Database, query: Query<Row>, column: string): ReadGroup<Row> {
  const names = query.toOperationNode().selections!.map(nameOf)
  // With `in` for `=`, SQLite could take a table that was once small for one that it may scan.
  const found = query.where(sql.ref(column), '=', sql.ref('asked.value'))
  const values = sql.join(names.map((name) => sql.ref(`found.${name}`)))
  const one = sql`select json_array(asked.value, ${values}) from ${found} as found`
  const grouped = sql`select group_concat((${one})) from json_each(?) as asked`
  const read = database.prepare('read', grouped.compile(database.db).sql)
  // Copying a row that has every column is quicker than adding them one by one.
  const blank = Object.fromEntries(names.map((name) => [name, null]))

  return async (keys) => {
    const [lists] = (await read([JSON.stringify(keys)]))!
    const rows = new Map<string, Row>()
    for (const values of JSON.parse(`[${lists ?? ''}]`)) {
      const row = { ...blank }
      for (let index = 0; index < names.length; index++) row[names[index]!] = values[index + 1]
      rows.set(values[0], row as Row)
    }
    return rows
  }
}

/**
 * For the one query that every request makes: it finds the row of `query` whose unique `column` is
 * the key. The lookups of one turn of the event loop share a query. It is sent after each of them
 * was asked for, so it sees every sign-out that came before. `query` may have no parameter, and a
 * key must be checked first, since one that the database refuses would fail its whole group.
 */
export function prepareLookup<Row>(database: Database, query: Query<Row>, column: string) {
  const readGroup = (database.dialect === 'postgres' ? onPostgres : onSqlite)(
    database,
    query,
    column,
  )
  let group: { keys: string[]; rows: Promise<Map<string, Row>> } | undefined

  async function readNextTurn(keys: string[]): Promise<Map<string, Row>> {
    await new Promise((resolve) => setImmediate(resolve))
    group = undefined
    return readGroup(keys)
  }

  return async (key: string): Promise<Row | undefined> => {
    if (!group) {
      const keys: string[] = []
      group = { keys, rows: readNextTurn(keys) }
    }
    group.keys.push(key)
    const rows = await group.rows
    return rows.get(key)
  }
}
