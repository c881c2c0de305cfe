import type { Db } from './tables.js'

/** Settings that all processes must agree on, and so live in the database. */
type Name =
  | 'install'
  | 'sign-up'
  | 'checked-at'
  | 'secret-check'
  | 'secret-change'
  | 'recovery-keys'
  | 'phone-region'
  | 'swept-at'
  | 'search-indexed-to'
  | `plugin ${string}`

export async function readSetting(db: Db, name: Name): Promise<string | undefined> {
  const row = await db
    .selectFrom('auth_settings')
    .select('value')
    .where('name', '=', name)
    .executeTakeFirst()
  return row?.value
}

export async function writeSetting(db: Db, name: Name, value: string): Promise<void> {
  await db
    .insertInto('auth_settings')
    .values({ name, value })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ value }))
    .execute()
}

/** When any process last cleared dead rows away, or 0. */
export const lastSweepOf = async (db: Db) => Number((await readSetting(db, 'swept-at')) ?? 0)

export const isSignUpOpen = async (db: Db) => (await readSetting(db, 'sign-up')) !== 'closed'
