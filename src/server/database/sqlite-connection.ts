import Libsql from 'libsql'
import { Outage } from '../errors.js'
import type { FirstRow } from './database.js'

const MAX_STATEMENTS = 300
const BUSY_MS = 5_000
const OUTAGE = /^SQLITE_(BUSY|LOCKED|NOMEM|READONLY|IOERR|CORRUPT|FULL|CANTOPEN|PROTOCOL|NOTADB)/

type Prepared = Libsql.Statement<unknown[]>

/** libsql aborts the process on a value that it cannot bind, so none may reach it. */
function bindable(value: unknown): unknown {
  if (typeof value === 'boolean') return Number(value)
  if (value instanceof Date) return value.toISOString()
  if (value === undefined || value === null) return null
  if (/^(string|number|bigint)$/.test(typeof value) || value instanceof Uint8Array) return value
  throw new TypeError('SQLite takes only text, numbers, booleans, dates, bytes and null.')
}

/** One connection, which prepares each statement once. */
export function connect(file: string) {
  const native = new Libsql(file, { timeout: BUSY_MS })
  // Statements give rows as objects or as lists, and changing which is not free.
  const named = new Map<string, Prepared>()
  const listed = new Map<string, Prepared>()

  function use<Result>(
    statements: typeof named,
    text: string,
    action: (statement: Prepared) => Result,
  ) {
    if (!native.open) throw new Outage(new Error('The database is closed.'))
    try {
      let statement = statements.get(text)
      if (!statement) {
        if (statements.size >= MAX_STATEMENTS) statements.clear()
        statement = native.prepare(text)
        if (statements === listed) statement.raw()
        statements.set(text, statement)
      }
      return action(statement)
    } catch (thrown) {
      // A statement that has failed is not reset, and would run with its old values again.
      statements.delete(text)
      const error = thrown as Error & { code?: string }
      throw OUTAGE.test(error.code ?? '') ? new Outage(error) : error
    }
  }

  const query = (text: string, parameters: readonly unknown[] = []) =>
    use(named, text, (statement) => {
      const values = parameters.map(bindable)
      if (statement.reader) return { rows: statement.all(values) }
      const { changes, lastInsertRowid } = statement.run(values)
      return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) }
    })

  return {
    query,
    /** The quickest way to one row. It cannot report a failed commit: write in a transaction. */
    first: (text: string, parameters: unknown[]) =>
      use(listed, text, (statement) => statement.get(parameters) as FirstRow),
    /** A full disk has rolled back already, and a second error would hide the first. */
    rollBack() {
      if (native.open && native.inTransaction) query('rollback')
    },
    close() {
      named.clear()
      listed.clear()
      if (native.open) native.close()
    },
  }
}

export type Connection = ReturnType<typeof connect>
