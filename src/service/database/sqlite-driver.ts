import type { CompiledQuery, DatabaseConnection, Driver, QueryResult } from 'kysely'
import type { ThreadPool } from './sqlite-pool.js'
import type { Thread } from './sqlite-thread.js'

/** SQLite refuses these inside a transaction, or ignores them there. */
const OUTSIDE_TRANSACTIONS =
  /^\s*(vacuum|pragma|attach|detach|begin|commit|end|rollback|savepoint|release)\b/i

/** These make tables that only their own connection can see. */
const PRIVATE_TABLES = /^\s*(attach|create\s+temp(orary)?)\b/i

const isRead = ({ query, sql }: CompiledQuery) =>
  query.kind === 'SelectQueryNode' || /^\s*select\b/i.test(sql)

/** libsql aborts the process on a value that it cannot bind, so none may reach it. */
function bindable(value: unknown): unknown {
  if (typeof value === 'boolean') return Number(value)
  if (value instanceof Date) return value.toISOString()
  if (value === undefined || value === null) return null
  if (/^(string|number|bigint)$/.test(typeof value) || value instanceof Uint8Array) return value
  throw new TypeError('SQLite takes only text, numbers, booleans, dates, bytes and null.')
}

interface Pools {
  writer: ThreadPool
  readers: ThreadPool
  /** While this is set, the readers cannot see every table, and the writer reads too. */
  hasPrivateTables: boolean
}

/** Reads go to any reader. From its first write until its release, it holds the writer. */
class Connection implements DatabaseConnection {
  private writer: Promise<Thread> | undefined
  private isInTransaction = false

  constructor(private readonly pools: Pools) {}

  private takeWriter(): Promise<Thread> {
    return (this.writer ??= this.pools.writer.acquire())
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const statement = { text: query.sql, parameters: query.parameters.map(bindable) }
    const needsWriter = this.writer || this.pools.hasPrivateTables || !isRead(query)
    if (!needsWriter) {
      return this.pools.readers.use((reader) => reader.run({ kind: 'query', ...statement }))
    }
    if (PRIVATE_TABLES.test(query.sql)) this.pools.hasPrivateTables = true
    const kind = isRead(query) || OUTSIDE_TRANSACTIONS.test(query.sql) ? 'query' : 'write'
    const writer = await this.takeWriter()
    return writer.run({ kind, ...statement }, this.isInTransaction)
  }

  async *streamQuery<Row>(query: CompiledQuery) {
    yield await this.executeQuery<Row>(query)
  }

  async begin(): Promise<void> {
    const writer = await this.takeWriter()
    // A deferred transaction that reads first fails at once if another process writes meanwhile.
    await writer.run({ kind: 'begin' })
    this.isInTransaction = true
  }

  async commit(): Promise<void> {
    const writer = await this.takeWriter()
    await writer.run({ kind: 'commit' }, true)
    this.isInTransaction = false
  }

  async rollback(): Promise<void> {
    this.isInTransaction = false
    const writer = await this.takeWriter()
    await writer.run({ kind: 'rollback' })
  }

  async release(): Promise<void> {
    // A failure to get the writer has been told to the query that asked for it.
    await this.writer?.then(this.pools.writer.release, () => {})
  }
}

/** Runs Kysely's queries on worker threads. */
export function createDriver(writer: ThreadPool, readers: ThreadPool): Driver {
  const pools = { writer, readers, hasPrivateTables: false }
  return {
    async init() {},
    acquireConnection: async () => new Connection(pools),
    releaseConnection: (connection: Connection) => connection.release(),
    beginTransaction: (connection: Connection) => connection.begin(),
    commitTransaction: (connection: Connection) => connection.commit(),
    rollbackTransaction: (connection: Connection) => connection.rollback(),
    async destroy() {},
  }
}
