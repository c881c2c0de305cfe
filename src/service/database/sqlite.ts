import { setTimeout as sleep } from 'node:timers/promises'
import { Kysely, sql, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely'
import { waitAtMost } from '../deadline.js'
import type { Logger } from '../logger.js'
import { CLOSE_MS, isLocked, type AnyDatabase, type Database } from './database.js'
import { groupCommit } from './group-commit.js'
import { createTurns } from './in-turn.js'
import { createDriver } from './sqlite-driver.js'
import { openLookups } from './sqlite-lookups.js'
import { createThreadPool } from './sqlite-pool.js'
import { BUSY_MS, type Thread } from './sqlite-thread.js'
import { createWaitMeter } from './wait-meter.js'

const MAX_READERS = 3

/** When two processes switch a new file at once, SQLite refuses one of them without waiting. */
async function useWriteAheadLog(writer: Thread): Promise<void> {
  const deadline = performance.now() + BUSY_MS
  while (true) {
    try {
      return await writer.run({ kind: 'exec', text: 'pragma journal_mode = wal' })
    } catch (error) {
      if (!isLocked(error) || performance.now() > deadline) throw error
      await sleep(20)
    }
  }
}

/** If this fails, the log stays beside the file, and the next start reads it. */
const foldLogIntoFile = (writer: Thread) =>
  writer.run({ kind: 'exec', text: 'pragma busy_timeout = 200; pragma wal_checkpoint(truncate)' })

/** Runs `work` in a transaction, however long another process keeps the write lock. */
async function whenUnlocked<Result>(
  db: AnyDatabase,
  log: Logger,
  work: (trx: AnyDatabase) => Promise<Result>,
): Promise<Result> {
  let hasBegun = false
  while (true) {
    try {
      return await db.transaction().execute((trx) => {
        hasBegun = true
        return work(trx)
      })
    } catch (error) {
      if (hasBegun || !isLocked(error)) throw error
      log.warn(
        {},
        'Waiting for another process, which has locked the database and may be migrating it',
      )
    }
  }
}

/**
 * SQLite blocks the thread that calls it, for as long as a query or a lock takes. So one worker
 * thread writes, a few more read, and only the prepared lookups run on the event loop.
 */
export async function openSqlite(file: string, log: Logger): Promise<Database> {
  const waits = createWaitMeter()
  const writer = createThreadPool(file, 1, waits)
  const readers = createThreadPool(file, MAX_READERS, waits)
  try {
    await writer.use(useWriteAheadLog)
  } catch (error) {
    await writer.close()
    throw error
  }
  const lookups = openLookups(file)
  const write = groupCommit(writer)
  const inTurn = createTurns()
  const db: AnyDatabase = new Kysely({
    dialect: {
      createDriver: () => createDriver(writer, readers),
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  })

  return {
    dialect: 'sqlite',
    db,
    prepare(kind, text) {
      const run = kind === 'read' ? lookups.read : write
      return (parameters) => run(text, parameters)
    },
    // Every transaction here is alone already.
    async lock() {},
    migrating: (work) => whenUnlocked(db, log, work),
    scan: (work) => inTurn(() => work(db)),
    runUnhurried: async (statement) => void (await sql.raw(statement).execute(db)),
    waits,
    async close() {
      await waitAtMost(CLOSE_MS, writer.use(foldLogIntoFile))
      lookups.close()
      await Promise.all([writer.close(), readers.close()])
    },
  }
}
