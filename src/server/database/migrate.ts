import { StartupError } from '../errors.js'
import type { Migrations } from '../types.js'
import type { Database } from './database.js'

/** An object lists such keys first, wherever they were written. */
const isWholeNumber = (name: string) => /^(0|[1-9]\d*)$/.test(name)

/** One transaction under one lock: processes may start together, and a failure changes nothing. */
export async function migrate(database: Database, scope: string, steps: Migrations): Promise<void> {
  const numbered = Object.keys(steps).find(isWholeNumber)
  if (numbered !== undefined) {
    throw new StartupError(
      `The migration ${numbered} of ${scope} could run out of order, since its name is a whole ` +
        `number. Add a word, as in ${numbered}-notes.`,
    )
  }
  await database.db.transaction().execute(async (trx) => {
    await database.lock(trx, 'migrations')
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
    if (unknown !== undefined) {
      throw new StartupError(
        `The database is from a newer version: it has the migration ${unknown} of ${scope}. ` +
          'Upgrade, or restore a backup. Nothing was changed.',
      )
    }
    for (const [name, step] of Object.entries(steps)) {
      if (done.includes(name)) continue
      await step(trx)
      await trx.insertInto('auth_migrations').values({ scope, name }).execute()
    }
  })
}
