import { CompiledQuery, DefaultQueryExecutor } from 'kysely'
import { onTestFinished, vi } from 'vitest'

const { executeQuery } = DefaultQueryExecutor.prototype

/**
 * Notes every query of every server in this process. `before(query, executor)` may hold one back,
 * or throw in its place.
 */
export function watchQueries(before?) {
  const seen = []
  const spy = vi.spyOn(DefaultQueryExecutor.prototype, 'executeQuery')
  spy.mockImplementation(async function (query, ...rest) {
    await before?.(query, this)
    const result = await executeQuery.call(this, query, ...rest)
    const count = Math.max(Number(result.numAffectedRows ?? 0), result.rows.length)
    seen.push({ sql: query.sql, parameters: query.parameters, count })
    return result
  })
  const stop = () => spy.mockRestore()
  onTestFinished(stop)

  /** How many rows each statement deleted from `table`. */
  const deletionsFrom = (table) =>
    seen.filter(({ sql }) => sql.startsWith(`delete from "${table}"`)).map(({ count }) => count)
  return { seen, stop, deletionsFrom }
}

/** The database's plan for a query. PostgreSQL is asked to use an index wherever it can. */
export const planOf = ({ db, dialect }, { sql, parameters }) =>
  db.transaction().execute(async (trx) => {
    const run = (text, values = []) => trx.executeQuery(CompiledQuery.raw(text, values))
    if (dialect === 'postgres') await run('set local enable_seqscan = off')
    const explain = dialect === 'sqlite' ? 'explain query plan' : 'explain'
    const { rows } = await run(`${explain} ${sql}`, [...parameters])
    return rows.map((row) => row.detail ?? row['QUERY PLAN']).join('\n')
  })

/** Adds `count` copies of a table's `row`, each with `changesOf(index)`. */
export async function addCopies({ db }, table, row, count, changesOf) {
  const rows = Array.from({ length: count }, (_, index) => ({ ...row, ...changesOf(index) }))
  while (rows.length > 0) await db.insertInto(table).values(rows.splice(0, 1000)).execute()
}

/** An id that sorts before every real one. */
export const idOf = (index) => String(index).padStart(32, '0')
