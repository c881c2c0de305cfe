import type * as Threads from 'node:worker_threads'
import type Libsql from 'libsql'

type Statement = Libsql.Statement<unknown[]>

interface Query {
  text: string
  parameters: unknown[]
}

/** What a thread is asked to do with its connection. */
export type Command =
  /** SQL with no parameters and no result. Unlike a prepared statement, it can fail cleanly. */
  | { kind: 'exec'; text: string }
  /** One statement. A `write` gets a transaction of its own if none is open. */
  | ({ kind: 'query' | 'write' } & Query)
  /** Several writes in one transaction. It gives the first row of each, as a list of values. */
  | { kind: 'batch'; writes: Query[] }
  | { kind: 'begin' | 'commit' | 'rollback' }

export interface ThreadRequest {
  command: Command
  /** The caller believes that a transaction is open. */
  isInTransaction: boolean
}

export type Answer = { result: unknown } | { error: { message: string; code?: string } }

export interface WorkerData {
  file: string
  /** The path of the libsql module. */
  libsql: string
  /** How long a statement waits for another process's lock. */
  busyMs: number
}

/**
 * The program of a thread that holds one connection. The thread is given its text, and no file, so
 * that it also runs when an app bundles the server. So it may use nothing from outside itself, and
 * its steps are methods: a bundler that keeps names wraps any other named function in a helper.
 *
 * libsql cannot reset a prepared statement. One that has met a lock stays active until it is
 * collected, and no commit of that connection reaches the disk meanwhile. So the write lock is only
 * ever taken by `exec`, and a connection on which a prepared statement still meets one is replaced.
 */
function program(load: NodeJS.Require): void {
  const threads: typeof Threads = load('node:worker_threads')
  const port = threads.parentPort!
  const { file, libsql, busyMs }: WorkerData = threads.workerData
  const Connection: typeof Libsql = load(libsql)
  const MAX_STATEMENTS = 300
  const TRY_MS = 3
  const statements = new Map<string, Statement>()
  let opened: Libsql.Database | undefined

  const thread = {
    connection(): Libsql.Database {
      if (opened) return opened
      const connection = new Connection(file, { timeout: busyMs })
      connection.exec('pragma synchronous = full; pragma foreign_keys = on')
      return (opened = connection)
    },

    disconnect(): void {
      thread.rollback()
      statements.clear()
      opened?.close()
      opened = undefined
    },

    withStatement<Result>(
      shape: 'object' | 'list',
      text: string,
      action: (statement: Statement) => Result,
    ): Result {
      const key = shape + text
      try {
        if (!statements.has(key)) {
          if (statements.size >= MAX_STATEMENTS) statements.clear()
          const statement = thread.connection().prepare(text)
          statements.set(key, shape === 'list' ? statement.raw() : statement)
        }
        return action(statements.get(key)!)
      } catch (error) {
        // It would run with its old values again.
        statements.delete(key)
        if (/^SQLITE_BUSY/.test(Object(error).code)) thread.disconnect()
        throw error
      }
    },

    query({ text, parameters }: Query) {
      return thread.withStatement('object', text, (statement) => {
        if (statement.reader) return { rows: statement.all(parameters) }
        const { changes, lastInsertRowid } = statement.run(parameters)
        return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) }
      })
    },

    firstRow({ text, parameters }: Query): unknown {
      return thread.withStatement('list', text, (statement) => statement.get(parameters))
    },

    // A full disk has rolled back already, and a second error would hide the first.
    rollback(): void {
      if (opened?.inTransaction) opened.exec('rollback')
    },

    /**
     * Takes the write lock. SQLite's own wait grows to 100 ms between tries, so a process that has
     * waited long would keep losing the lock to those that have just come.
     */
    begin(): void {
      const connection = thread.connection()
      const deadline = performance.now() + busyMs
      while (true) {
        try {
          return void connection.exec(`pragma busy_timeout = ${TRY_MS}; begin immediate`)
        } catch (error) {
          const isLocked = /^SQLITE_BUSY/.test(Object(error).code)
          if (!isLocked || performance.now() > deadline) throw error
        } finally {
          connection.exec(`pragma busy_timeout = ${busyMs}`)
        }
      }
    },

    transaction<Result>(work: () => Result): Result {
      thread.begin()
      try {
        const result = work()
        thread.connection().exec('commit')
        return result
      } finally {
        thread.rollback()
      }
    },

    run({ command, isInTransaction }: ThreadRequest): unknown {
      const connection = thread.connection()
      if (isInTransaction && !connection.inTransaction) {
        throw new Connection.SqliteError(
          'An earlier failure ended the transaction.',
          'SQLITE_ABORT',
        )
      }
      switch (command.kind) {
        case 'exec':
          return void connection.exec(command.text)
        case 'query':
          return thread.query(command)
        case 'write':
          if (connection.inTransaction) return thread.query(command)
          return thread.transaction(() => thread.query(command))
        case 'batch':
          return thread.transaction(() => command.writes.map(thread.firstRow))
        case 'begin':
          return thread.begin()
        case 'commit':
          return void connection.exec('commit')
        case 'rollback':
          return thread.rollback()
      }
    },
  }

  port.on('message', (request: ThreadRequest) => {
    try {
      port.postMessage({ result: thread.run(request) } satisfies Answer)
    } catch (error) {
      const { message, code } = error as Error & { code?: string }
      port.postMessage({ error: { message, code } } satisfies Answer)
    }
  })
}

export const WORKER_SOURCE = `(${program})(require)`
