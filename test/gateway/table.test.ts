import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { migrations } from '../../src/gateway/migrations.js'
import { createSqlTable } from '../../src/gateway/sessions/sql-table.js'
import { migrate } from '../../src/service/database/migrate.js'
import { openPostgres } from '../../src/service/database/postgres.js'
import { openSqlite } from '../../src/service/database/sqlite.js'
import { describeWith } from '../services/describe-with.js'
import { startPostgres } from '../services/postgres.js'
import { createQueries } from '../simulation/gateway/world/database.js'

const IDS = ['a', 'b', 'constructor']
const id = fc.constantFrom(...IDS)
const ids = fc.subarray(IDS, { minLength: 1 })
const time = fc.integer({ min: 1.7e12, max: 1.7e12 + 3 })
const columns = fc.record(
  { step: fc.nat(1), holder: fc.constantFrom('', 'one'), revision: time },
  { requiredKeys: ['step'], noNullPrototype: true },
)
const record = (fields) => fc.record(fields, { noNullPrototype: true })
const cutoffs = record({ createdAt: fc.constantFrom(0, 1.7e12), usedAt: time })
const change = fc.oneof(
  fc.tuple(fc.constant('update'), id, columns, columns),
  fc.tuple(fc.constant('touch'), ids, time),
  fc.tuple(fc.constant('remove'), id, columns),
  fc.tuple(fc.constant('moveToRevocations'), ids, record({ due_at: time, automatic: fc.nat(1) })),
  fc.tuple(fc.constant('living'), ids, cutoffs),
  fc.tuple(fc.constant('outlived'), cutoffs, fc.constantFrom('', 'a')),
)

const rowOf = (id) => ({
  ...{ id, digest: `digest of ${id}`, adopted: null, sealed_tokens: 'tokens', sealed_user: 'user' },
  ...{ created_at: 1.7e12, used_at: 1.7e12 + 1, revision: 1.7e12 },
  ...{ step: 0, holder: '', beat: 0, failures: 0, retry_at: 0 },
  ...{ provider_sub: '', provider_sid: null, device_key: null, device_fallback: null },
})

/** The simulation says something of the gateway only if its database acts as the real ones do. */
async function compareWithSimulated(database) {
  onTestFinished(() => database.close())
  await migrate(database, 'handstamp gateway', migrations)
  const real = createSqlTable(database)
  const simulated = createQueries()

  for (const [name, ...args] of fc.sample(change, { seed: 1, numRuns: 100 })) {
    for (const id of IDS.filter((id) => !simulated.read(id))) {
      await Promise.all([real, simulated].map((table) => table.insert(rowOf(id))))
      await Promise.all([real, simulated].map((table) => table.removeRevocation(id)))
    }
    // A list of rows comes in no order, unless it is asked for in one.
    const asSet = (result) =>
      Array.isArray(result) && name !== 'outlived' ? new Set(result) : result
    expect(asSet(await real[name](...args))).toEqual(asSet(simulated[name](...args)))

    const rows = IDS.map(simulated.read)
    expect(await Promise.all(IDS.map(real.read))).toEqual(rows)
    // Asked in one turn, as parallel requests do.
    const statuses = await Promise.all(IDS.map(real.status))
    expect(statuses.map(Boolean)).toEqual(rows.map(Boolean))
    for (const [index, status] of statuses.entries()) {
      if (!status) continue
      const { digest, created_at, used_at, step, revision } = rows[index]
      expect(status).toMatchObject({ digest, created_at, used_at, step, revision })
    }
  }
}

test('the table on SQLite acts as the simulated one', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'handstamp-table-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  await compareWithSimulated(await openSqlite(join(folder, 'gateway.db')))
})

describeWith('postgres')('the table on PostgreSQL', () => {
  test('acts as the simulated one', async () => {
    const postgres = await startPostgres()
    onTestFinished(postgres.stop)
    await compareWithSimulated(await openPostgres(await postgres.createDatabase(), console))
  })
})
