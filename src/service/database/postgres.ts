import { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { Kysely, PostgresDialect, sql, type PostgresPoolClient } from 'kysely'
import pg from 'pg'
import { waitAtMost } from '../deadline.js'
import { Outage } from '../errors.js'
import type { Logger } from '../logger.js'
import { DAY, SECOND } from '../settings/duration.js'
import { workerCount } from '../worker.js'
import { CLOSE_MS, type AnyDatabase, type Database } from './database.js'
import { createTurns } from './in-turn.js'
import { explainTls, withCheckedTls } from './postgres-tls.js'
import { createWaitMeter, type WaitMeter } from './wait-meter.js'

const QUERY_MS = 30 * SECOND
/** The driver has no way to lift the limit for one query, only to replace it. */
const MIGRATION_MS = DAY
const MIGRATION_LOCK_MS = 250
const MIGRATION_RETRY_MS = 2 * SECOND

/** PostgreSQL allows 100 connections by default, and an upgrade runs two sets of workers at once. */
const poolSize = () => Math.min(10, Math.max(4, Math.floor(40 / workerCount())))

/** Classes of SQLSTATE: connection, read-only standby, deadlock, resources, shutdown, system. */
const OUTAGE = /^(08|25006|40|53|55P03|57|58)/

const isOutage = (error: Error) =>
  error instanceof pg.DatabaseError ? OUTAGE.test(error.code ?? '') : !(error instanceof TypeError)

const getTypeParser: typeof pg.types.getTypeParser = (id: number, format?: 'text' | 'binary') =>
  id === pg.types.builtins.INT8 ? Number : pg.types.getTypeParser(id, format as 'text')

/** A connection that failed may be in the middle of anything, so it is never lent again. */
async function borrow(pool: pg.Pool, waits: WaitMeter, limitMs = QUERY_MS) {
  const isAnyFree = pool.idleCount > pool.waitingCount
  const connecting = isAnyFree ? pool.connect() : waits.measure(pool.connect())
  const client = await connecting.catch((error: Error) => Promise.reject(new Outage(error)))
  let outage: Outage | undefined

  async function query(statement: string | pg.QueryArrayConfig, parameters?: unknown[]) {
    if (outage) throw outage
    const config = typeof statement === 'string' ? { text: statement } : statement
    const limited = { ...config, query_timeout: limitMs }
    return client.query(limited, parameters).catch((error: Error) => {
      if (isOutage(error)) outage = new Outage(error)
      throw outage ?? error
    })
  }
  return { query, release: () => client.release(outage) }
}

/**
 * A named statement is planned once, but lives in one PostgreSQL process, and a pooler sends each
 * transaction to any of them. A pooler shows by greeting us with a process id of its own making.
 */
async function isBehindPooler(pool: pg.Pool): Promise<boolean> {
  const client = await pool.connect()
  try {
    const { rows } = await client.query('select pg_backend_pid() as pid')
    return rows[0].pid !== (client as { processID?: number }).processID
  } finally {
    client.release()
  }
}

function kyselyOn(pool: pg.Pool, waits: WaitMeter, limitMs: number): AnyDatabase {
  const connect = () =>
    borrow(pool, waits, limitMs) as Promise<unknown> as Promise<PostgresPoolClient>
  return new Kysely({ dialect: new PostgresDialect({ pool: { connect, async end() {} } }) })
}

async function lock(trx: AnyDatabase, name: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtext(${`handstamp ${name}`}))`.execute(trx)
}

/** A step may have wrapped the driver's error in one of its own. */
function isLockTimeout(error: unknown): boolean {
  if (!(error instanceof Error)) return false
  return Object(error).code === '55P03' || isLockTimeout(error.cause)
}

/**
 * While a change to a table waits for a long query there, such as a backup's, every other query
 * waits behind it. So it soon gives up its place, and tries again.
 */
async function migrating<Result>(
  db: AnyDatabase,
  log: Logger,
  work: (trx: AnyDatabase) => Promise<Result>,
): Promise<Result> {
  while (true) {
    try {
      return await db.transaction().execute(async (trx) => {
        // Hosted databases set limits of their own.
        await sql`set local statement_timeout = 0; set local lock_timeout = 0`.execute(trx)
        await lock(trx, 'migrations')
        await sql`set local lock_timeout = ${sql.lit(MIGRATION_LOCK_MS)}`.execute(trx)
        return work(trx)
      })
    } catch (error) {
      if (!isLockTimeout(error)) throw error
      log.warn({}, 'A migration is waiting for a table that is in use')
      await sleep(MIGRATION_RETRY_MS)
    }
  }
}

export async function openPostgres(url: string, log: Logger): Promise<Database> {
  // A server that is paused never answers a goodbye, so closing must be able to cut its sockets.
  const sockets = new Set<Socket>()
  function openSocket(): Socket {
    const socket = new Socket()
    sockets.add(socket)
    return socket.once('close', () => sockets.delete(socket))
  }

  const pool = new pg.Pool({
    connectionString: withCheckedTls(url),
    application_name: 'handstamp',
    max: poolSize(),
    connectionTimeoutMillis: 5_000,
    query_timeout: QUERY_MS,
    keepAlive: true,
    stream: openSocket,
    types: { getTypeParser },
  })
  // With no listener, a dropped connection would end the process.
  pool.on('error', ({ message }) => log.warn({ cause: message }, 'A database connection dropped'))
  pool.on('connect', (client) => client.on('error', () => {}))

  async function close(): Promise<void> {
    await waitAtMost(CLOSE_MS, pool.end())
    for (const socket of sockets) socket.destroy()
  }

  const isPooled = await isBehindPooler(pool).catch(async (error) => {
    await close()
    throw explainTls(error)
  })
  const waits = createWaitMeter()
  const unhurried = kyselyOn(pool, waits, MIGRATION_MS)
  const db = kyselyOn(pool, waits, QUERY_MS)
  const inTurn = createTurns()
  let statements = 0

  return {
    dialect: 'postgres',
    db,
    prepare(_kind, text) {
      const name = isPooled ? undefined : `handstamp_${++statements}`
      return async (values) => {
        const client = await borrow(pool, waits)
        try {
          const { rows } = await client.query({ name, text, values, rowMode: 'array' })
          return rows[0]
        } finally {
          client.release()
        }
      }
    },
    lock,
    migrating: (work) => migrating(unhurried, log, work),
    scan: (work) =>
      inTurn(() =>
        db.transaction().execute(async (trx) => {
          await sql`set local max_parallel_workers_per_gather = 0; set local jit = off`.execute(trx)
          return work(trx)
        }),
      ),
    runUnhurried: (statement) =>
      unhurried.connection().execute(async (connection) => {
        // Behind a pooler, the setting would stay with a connection that others then get.
        if (isPooled) return void (await sql.raw(statement).execute(connection))
        await sql`set statement_timeout = 0`.execute(connection)
        try {
          await sql.raw(statement).execute(connection)
        } finally {
          await sql`reset statement_timeout`.execute(connection)
        }
      }),
    waits,
    close,
  }
}
