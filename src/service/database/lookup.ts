import { sql, type SelectQueryBuilder } from 'kysely'
import { prepare, slot, type Database, type StatementKind } from './database.js'

// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Query<Row> = SelectQueryBuilder<any, any, Row>

type Lookup<Row> = (key: string) => Promise<Row | undefined>

function oneByOne<Row>(
  database: Database,
  query: Query<Row>,
  column: string,
  kind: StatementKind,
): Lookup<Row> {
  const read = prepare(database, query.where(sql.ref(column), '=', slot('key')), kind)
  return (key) => read({ key })
}

/**
 * The lookups of one turn of the event loop share a query. It is sent after each of them was asked
 * for, so it sees every sign-out that came before.
 */
function inGroups<Row>(database: Database, query: Query<Row>, column: string): Lookup<Row> {
  const found = query
    .select(sql.ref(column).as('lookup_key'))
    .where(sql.ref(column), '=', sql`any($1)`)
  // One JSON value is quicker for the driver to read than the same rows.
  const grouped = sql`select json_object_agg(lookup_key, found) from ${found} as found`
  const read = database.prepare('read', grouped.compile(database.db).sql)
  let group: { keys: string[]; rows: Promise<Record<string, Row>> } | undefined

  async function readNextTurn(keys: string[]): Promise<Record<string, Row>> {
    await new Promise((resolve) => setImmediate(resolve))
    group = undefined
    const [rows] = (await read([keys]))!
    return (rows ?? {}) as Record<string, Row>
  }

  return async (key) => {
    if (!group) {
      const keys: string[] = []
      group = { keys, rows: readNextTurn(keys) }
    }
    group.keys.push(key)
    const rows = await group.rows
    return Object.hasOwn(rows, key) ? rows[key] : undefined
  }
}

/**
 * For the one query that every request makes: it finds the row of `query` whose unique `column` is
 * the key. With PostgreSQL, the round trip is most of its cost. `query` may have no parameter, and a
 * key must be checked first, since one that the database refuses would fail its whole group.
 */
export function prepareLookup<Row>(
  database: Database,
  query: Query<Row>,
  column: string,
  kind: 'read' | 'remembered' = 'read',
) {
  if (database.dialect === 'postgres') return inGroups(database, query, column)
  return oneByOne(database, query, column, kind)
}
