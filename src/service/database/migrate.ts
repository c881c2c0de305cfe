import { StartupError } from '../errors.js'
import { thenRest } from './batches.js'
import type { AnyDatabase, Database } from './database.js'
import { closingNewTables } from './postgres-grants.js'

/**
 * Steps by name, such as `'001-notes'`; a name cannot be a whole number. They run once each, in the
 * order written, all in one transaction.
 */
export type Migrations = Record<string, (db: AnyDatabase) => Promise<unknown>>

/** An object lists such keys first, wherever they were written. */
const isWholeNumber = (name: string) => /^(0|[1-9]\d*)$/.test(name)

/**
 * Runs the steps that `scope` has not had yet, in one transaction under one lock. So processes may
 * start together, and a failure changes nothing. A step in the database that `steps` does not list
 * comes from a newer version, and stops the start unless `allowNewer` is set. `isApps` is for tables
 * that no service lists for `closeToOtherRoles`. With `oneByOne`, each step has a transaction of its
 * own, so that other processes never wait for more than one.
 */
export async function migrate(
  database: Database,
  scope: string,
  steps: Migrations,
  { allowNewer = false, isApps = false, oneByOne = false } = {},
): Promise<void> {
  const numbered = Object.keys(steps).find(isWholeNumber)
  if (numbered !== undefined) {
    throw new StartupError(
      `The migration ${numbered} of ${scope} could run out of order, since its name is a whole ` +
        `number. Add a word, as in ${numbered}-notes.`,
    )
  }

  /** Says whether any step may be left. */
  async function runSteps(trx: AnyDatabase): Promise<boolean> {
    await trx.schema
      .createTable('auth_migrations')
      .ifNotExists()
      .addColumn('scope', 'text', (c) => c.notNull())
      .addColumn('name', 'text', (c) => c.notNull())
      .addPrimaryKeyConstraint('auth_migrations_key', ['scope', 'name'])
      .execute()

    const rows = await trx
      .selectFrom('auth_migrations')
      .select('name')
      .where('scope', '=', scope)
      .execute()
    const done = rows.map(({ name }) => name)
    const unknown = done.find((name) => !Object.hasOwn(steps, name))
    if (unknown !== undefined && !allowNewer) {
      throw new StartupError(
        `The database is from a newer version: it has the migration ${unknown} of ${scope}. ` +
          'Upgrade, or restore a backup. Nothing was changed.',
      )
    }
    for (const [name, step] of Object.entries(steps)) {
      if (done.includes(name)) continue
      if (isApps && database.dialect === 'postgres') await closingNewTables(trx, () => step(trx))
      else await step(trx)
      await trx.insertInto('auth_migrations').values({ scope, name }).execute()
      if (oneByOne) return true
    }
    return false
  }

  if (!oneByOne) return void (await database.migrating(runSteps))
  let hasMore = true
  while (hasMore) hasMore = await thenRest(database, () => database.migrating(runSteps))
}
