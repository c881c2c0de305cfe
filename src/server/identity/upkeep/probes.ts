import { sql } from 'kysely'
import { prepare, type Database } from '../../../service/database/database.js'
import { HEALTH_MS, probe } from '../../../service/health.js'
import { timeOfId } from '../../../service/secrets/random.js'
import { lastSweepOf, writeSetting } from '../database/stored-settings.js'
import type { Tables } from '../database/tables.js'

const EXTRAS_MS = 500

async function outboxState({ db }: Database<Tables>) {
  const { size, oldestId } = await db
    .selectFrom('auth_outbox')
    .select(({ fn }) => [fn.countAll<number>().as('size'), fn.min('id').as('oldestId')])
    .executeTakeFirstOrThrow()
  return { size, oldestMs: oldestId ? Date.now() - timeOfId(oldestId) : 0 }
}

/** What the health checks, the metrics and the JWKS ask of the database. */
export function createProbes(database: Database<Tables>, reloadKeys: () => Promise<void>) {
  const { db } = database
  const readInstall = prepare(
    database,
    db.selectFrom('auth_settings').select('value').where('name', '=', sql.lit('install')),
  )
  return {
    read: probe(HEALTH_MS, () => readInstall({})),
    write: probe(HEALTH_MS, () => writeSetting(db, 'checked-at', String(Date.now()))),
    outbox: probe(EXTRAS_MS, () => outboxState(database)),
    lastSweep: probe(EXTRAS_MS, () => lastSweepOf(db)),
    reloadKeys: probe(EXTRAS_MS, reloadKeys),
  }
}

export type Probes = ReturnType<typeof createProbes>
