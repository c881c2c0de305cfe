import { sql } from 'kysely'
import { prepare, slot, type Database } from '../../../service/database/database.js'
import { prepareLookup } from '../../../service/database/lookup.js'
import { blankUser, FACTOR_COLUMN, type Tables, type UserRow } from '../database/tables.js'

/** The statements that carry nearly all of the load. */
export function prepareSessionStatements(database: Database<Tables>) {
  const now = slot<number>('now')
  const idleUntil = slot<number>('idleUntil')
  const [tokenId, parentId] = [slot('tokenId'), slot('parentId')]

  const caller = database.db
    .selectFrom('auth_sessions as s')
    .innerJoin('auth_users as u', 'u.id', 's.user_id')
    .select(['u.id', 'username', 'email', 'phone', 'name', 'roles', 'email_verified', 'disabled'])
    .select((eb) => [
      's.id as session_id',
      'u.created_at',
      'verified_phone',
      'locale',
      'picture',
      'fields',
      eb('password_hash', 'is not', null).as('password_hash'),
      eb(FACTOR_COLUMN, 'is not', null).as(FACTOR_COLUMN),
      'confirmed_at',
      'live_until',
      'expires_at',
      'access_mac',
      'actor_id',
      'actor_session_id',
    ])
    .where('disabled', '=', sql.lit(0))
    .where('app', 'is', null)

  const app = database.db
    .selectFrom('auth_sessions as s')
    .innerJoin('auth_users as u', 'u.id', 's.user_id')
    .select(['u.id', 'username', 'email', 'phone', 'name', 'roles', 'email_verified', 'disabled'])
    .select(['u.created_at', 'verified_phone', 'locale', 'picture', 'fields'])
    .select((eb) => [
      eb('password_hash', 'is not', null).as('password_hash'),
      eb(FACTOR_COLUMN, 'is not', null).as(FACTOR_COLUMN),
    ])
    .select(['app', 'app_access', 'token_id', 'live_until', 'expires_at'])
    .where('disabled', '=', sql.lit(0))
    .where('app', 'is not', null)

  // The row's own token is a retry, and its child the normal step. Nothing else matches.
  const advance = database.db
    .updateTable('auth_sessions')
    .set({
      token_id: tokenId,
      renewals: sql`case when token_id = ${tokenId} then renewals else renewals + 1 end`,
      access_mac: slot('accessMac'),
      used_at: now,
      live_until: sql`case when expires_at < ${idleUntil} then expires_at else ${idleUntil} end`,
    })
    .where('id', '=', slot('sessionId'))
    .where('live_until', '>', now)
    .where((eb) =>
      eb.or([
        eb('token_id', '=', tokenId),
        eb('token_id', '=', parentId).and('renewals', '<', slot<number>('maxRenewals')),
      ]),
    )
    .returning(['remember'])

  const columns = Object.keys(blankUser()) as (keyof UserRow)[]
  const user = database.db.selectFrom('auth_users').select(columns)

  const enabledUser = database.db
    .selectFrom('auth_users')
    .select(['id', 'username', 'email', 'phone', 'name', 'roles', 'email_verified', 'disabled'])
    .select(['created_at', 'verified_phone', 'locale', 'picture', 'fields'])
    .select(['password_hash', FACTOR_COLUMN])
    .where('disabled', '=', sql.lit(0))

  return {
    caller: prepareLookup(database, caller, 's.id'),
    app: prepareLookup(database, app, 's.id'),
    advance: prepare(database, advance),
    user: prepareLookup(database, user, 'id'),
    /** For a caller that is no session, such as a key. Each column costs time, so it has fewer. */
    enabledUser: prepareLookup(database, enabledUser, 'id'),
  }
}

export type SessionStatements = ReturnType<typeof prepareSessionStatements>

export type CallerRow = NonNullable<Awaited<ReturnType<SessionStatements['caller']>>>
