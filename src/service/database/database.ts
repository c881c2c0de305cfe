import {
  AliasNode,
  sql,
  type ColumnNode,
  type Compilable,
  type IdentifierNode,
  type Kysely,
  type RawBuilder,
  type ReferenceNode,
  type SelectionNode,
  type UpdateQueryNode,
} from 'kysely'
import { Outage } from '../errors.js'
import type { WaitMeter } from './wait-meter.js'

/** A statement's first row, if it has one, as a list of values. */
export type FirstRow = unknown[] | undefined

/** What differs between SQLite and PostgreSQL. A failure of the database itself is an `Outage`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export interface Database<Tables = any> {
  dialect: 'sqlite' | 'postgres'
  db: Kysely<Tables>
  /**
   * For the few statements that nearly every request runs. On SQLite such a read runs on the event
   * loop, so it must find its few rows by an index. No query of `db` runs there.
   */
  prepare(kind: 'read' | 'write', text: string): (parameters: unknown[]) => Promise<FirstRow>
  /** Keeps out every other transaction that asks for `name`, until this one ends. */
  lock(trx: AnyDatabase, name: string): Promise<void>
  /**
   * A transaction for changes to the schema. It waits for that of any other process, and then runs,
   * for as long as either takes. It begins again if a table that it needs is in use for long.
   */
  migrating<Result>(work: (trx: AnyDatabase) => Promise<Result>): Promise<Result>
  /**
   * For reads whose cost grows with a table, such as an administrator's search. They run one at a
   * time in each process, so they leave connections and cores to everyone else. Call it outside a
   * transaction, and read only through the `db` that `work` gets.
   */
  scan<Result>(work: (db: Kysely<Tables>) => Promise<Result>): Promise<Result>
  /** Runs a statement outside any transaction, for as long as it takes. */
  runUnhurried(statement: string): Promise<void>
  waits: WaitMeter
  /** Gives the work under way `CLOSE_MS`, and then cuts it off. */
  close(): Promise<void>
}

export const CLOSE_MS = 1_000

export const closed = () => new Outage(new Error('The database is closed.'))

class Slot {
  constructor(readonly name: string) {}
}

/** Stands for a value that a prepared query is given when it runs. */
export const slot = <Value = string>(name: string) => sql.val(new Slot(name)) as RawBuilder<Value>

/** The name of a selected column: `id`, `u.id` and `… as id` are all `id`. */
export function nameOf({ selection }: SelectionNode): string {
  if (AliasNode.is(selection)) return (selection.alias as IdentifierNode).name
  return ((selection as ReferenceNode).column as ColumnNode).column.name
}

/** Builds and compiles a query once. It must name each column that it gives. */
export function prepare<Row>(database: Database, query: Compilable<Row>) {
  const { sql: text, parameters, query: node } = query.compile()
  const isRead = node.kind === 'SelectQueryNode'
  const selections = isRead ? node.selections : (node as UpdateQueryNode).returning?.selections
  const columns = selections!.map(nameOf) as (keyof Row)[]
  const run = database.prepare(isRead ? 'read' : 'write', text)
  return async (values: Record<string, string | number>): Promise<Row | undefined> => {
    const found = await run(parameters.map((it) => (it instanceof Slot ? values[it.name] : it)))
    if (!found) return undefined
    const row = {} as Record<keyof Row, unknown>
    for (let index = 0; index < columns.length; index++) row[columns[index]!] = found[index]
    return row as Row
  }
}

/** Another process holds SQLite's write lock. */
export const isLocked = (error: unknown): boolean =>
  Object(Object(error).cause).code === 'SQLITE_BUSY'

export function isDuplicate(error: unknown): boolean {
  const { code } = error as { code?: string }
  return code === '23505' || code === 'SQLITE_CONSTRAINT_UNIQUE'
}

/** The app's own tables are the app's to type, with `db.withTables<Tables>()` or a cast. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyDatabase = Kysely<any>
