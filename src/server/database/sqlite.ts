import { realpathSync } from 'node:fs'
import { Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely'
import type { CompiledQuery, DatabaseConnection, Driver, QueryResult } from 'kysely'
import type { Database } from './database.js'
import { groupCommit } from './group-commit.js'
import { groupRead } from './group-read.js'
import { connect, type Connection } from './sqlite-connection.js'
import type { Tables } from './tables.js'
import { turnsAt, type Turns } from './turns.js'

function driverOf(writer: Connection, turns: Turns): Driver {
  const connection: DatabaseConnection = {
    executeQuery: async <Row>({ sql, parameters }: CompiledQuery) =>
      writer.query(sql, parameters) as QueryResult<Row>,
    async *streamQuery(query) {
      yield await connection.executeQuery(query)
    },
  }
  return {
    async init() {},
    acquireConnection: () => turns.take().then(() => connection),
    releaseConnection: async () => turns.release(),
    // A deferred transaction that reads first fails at once if another process writes meanwhile.
    beginTransaction: async () => void writer.query('begin immediate'),
    commitTransaction: async () => void writer.query('commit'),
    rollbackTransaction: async () => writer.rollBack(),
    async destroy() {},
  }
}

export function openSqlite(file: string): Database {
  const writer = connect(file)
  for (const setting of ['journal_mode = wal', 'synchronous = full', 'foreign_keys = on']) {
    writer.query(`pragma ${setting}`)
  }
  // It sees only what is committed, so checking a session never waits for a transaction.
  const reader = connect(file)
  const read = groupRead(reader)
  const turns = turnsAt(realpathSync(file))
  const write = groupCommit(writer, turns)

  return {
    dialect: 'sqlite',
    db: new Kysely<Tables>({
      dialect: {
        createDriver: () => driverOf(writer, turns),
        createAdapter: () => new SqliteAdapter(),
        createQueryCompiler: () => new SqliteQueryCompiler(),
        createIntrospector: (db) => new SqliteIntrospector(db),
      },
    }),
    prepare: (kind, text) => (parameters) => (kind === 'read' ? read : write)(text, parameters),
    // Every transaction here is alone already.
    async lock() {},
    async close() {
      await turns.take()
      try {
        // libsql lets go of the file only when it is collected, too late to fold the log into it.
        writer.query('pragma wal_checkpoint(truncate)')
      } catch {
        // The log stays beside the file, and the next start reads it.
      }
      reader.close()
      writer.close()
      turns.release()
    },
  }
}
