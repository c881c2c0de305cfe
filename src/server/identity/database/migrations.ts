import { sql, type ColumnDefinitionBuilder as Column, type CreateTableBuilder } from 'kysely'
import type { AnyDatabase, Database } from '../../../service/database/database.js'
import { migrate, type Migrations } from '../../../service/database/migrate.js'
import { AUDIT_BY_SCOPE, createIndexIfSmall, isLarge } from './large-indexes.js'
import { respellIdentifiers } from './respell.js'
import { createSearchIndex } from './search-index.js'
import type { Tables } from './tables.js'

const key = (column: Column) => column.primaryKey().notNull()
const required = (column: Column) => column.notNull()
const unique = (column: Column) => column.unique()
const user = (column: Column) => column.references('auth_users.id').onDelete('cascade')
const owner = (column: Column) => user(column).notNull()

const index = (db: AnyDatabase, table: string, ...columns: string[]) =>
  db.schema.createIndex(`${table}_by_${columns[0]}`).on(table).columns(columns).execute()

/**
 * A released step is never edited or moved, which is why two features' tables are made here. A new
 * step goes at the end, or with its feature, and older versions must be able to run on its result.
 */
function migrationsFor(dialect: Database['dialect']): Migrations {
  const isSqlite = dialect === 'sqlite'
  /** Stores each row in its key's own tree, so that a lookup is one search and not two. */
  const clustered = (table: CreateTableBuilder<string>) =>
    isSqlite ? table.modifyEnd(sql`without rowid`) : table

  return {
    async '001-install'({ schema }) {
      await schema
        .createTable('auth_settings')
        .addColumn('name', 'text', key)
        .addColumn('value', 'text', required)
        .execute()
      await schema
        .createTable('auth_keys')
        .addColumn('id', 'text', key)
        .addColumn('public_jwk', 'text', required)
        .addColumn('sealed_jwk', 'text', required)
        .addColumn('signs_from', 'bigint', required)
        .execute()
    },

    async '002-users'({ schema }) {
      await schema
        .createTable('auth_users')
        .addColumn('id', 'text', key)
        .addColumn('username', 'text')
        .addColumn('email', 'text')
        .addColumn('phone', 'text', unique)
        .addColumn('name', 'text')
        .addColumn('username_key', 'text', unique)
        .addColumn('email_key', 'text', unique)
        .addColumn('search', 'text', required)
        .addColumn('roles', 'text', required)
        .addColumn('email_verified', 'integer', required)
        .addColumn('disabled', 'integer', required)
        .addColumn('password_hash', 'text')
        .addColumn('totp_secret', 'text')
        .addColumn('totp_step', 'bigint', required)
        .addColumn('stamp', 'integer', required)
        .addColumn('created_at', 'bigint', required)
        .$call(clustered)
        .execute()
      await schema
        .createIndex('auth_users_admins')
        .on('auth_users')
        .column('disabled')
        .where(sql<boolean>`replace(roles, '"admin"', '') <> roles`)
        .execute()
    },

    // No index holds a column that a renewal changes, so a renewal writes one page.
    async '003-sessions'(db) {
      await db.schema
        .createTable('auth_sessions')
        .addColumn('id', 'text', key)
        .addColumn('user_id', 'text', owner)
        .addColumn('token_id', 'text', required)
        .addColumn('renewals', 'integer', required)
        .addColumn('remember', 'integer', required)
        .addColumn('created_at', 'bigint', required)
        .addColumn('confirmed_at', 'bigint', required)
        .addColumn('used_at', 'bigint', required)
        .addColumn('live_until', 'bigint', required)
        .addColumn('expires_at', 'bigint', required)
        .addColumn('address', 'text')
        .addColumn('user_agent', 'text')
        .$call(clustered)
        .execute()
      await index(db, 'auth_sessions', 'user_id')
    },

    async '004-tickets-and-limits'(db) {
      await db.schema
        .createTable('auth_tickets')
        .addColumn('hash', 'text', key)
        .addColumn('kind', 'text', required)
        .addColumn('user_id', 'text', user)
        .addColumn('sealed', 'text', required)
        .addColumn('guesses', 'integer', required)
        .addColumn('expires_at', 'bigint', required)
        .execute()
      await index(db, 'auth_tickets', 'user_id', 'kind')
      await index(db, 'auth_tickets', 'expires_at')
      await db.schema
        .createTable('auth_limits')
        .addColumn('key', 'text', key)
        .addColumn('count', 'integer', required)
        .addColumn('expires_at', 'bigint', required)
        .execute()
      await index(db, 'auth_limits', 'expires_at')
    },

    async '005-audit'(db) {
      await db.schema
        .createTable('auth_audit')
        .addColumn('id', isSqlite ? 'integer' : 'bigserial', key)
        .addColumn('at', 'bigint', required)
        .addColumn('event', 'text', required)
        .addColumn('user_id', 'text')
        .addColumn('actor_id', 'text')
        .addColumn('address', 'text')
        .addColumn('detail', 'text')
        .execute()
      await index(db, 'auth_audit', 'user_id', 'event', 'address')
      await index(db, 'auth_audit', 'event', 'id')
      await index(db, 'auth_audit', 'at')
    },

    async '006-mail'(db) {
      await db.schema
        .createTable('auth_outbox')
        .addColumn('id', 'text', key)
        .addColumn('sealed', 'text', required)
        .addColumn('attempts', 'integer', required)
        .addColumn('due_at', 'bigint', required)
        .addColumn('expires_at', 'bigint', required)
        .execute()
      await index(db, 'auth_outbox', 'due_at')
    },

    async '007-second-factor'({ schema }) {
      await schema
        .createTable('auth_recovery_codes')
        .addColumn('user_id', 'text', owner)
        .addColumn('hash', 'text', required)
        .addPrimaryKeyConstraint('auth_recovery_codes_key', ['user_id', 'hash'])
        .execute()
    },

    async '008-providers'({ schema }) {
      await schema
        .createTable('auth_identities')
        .addColumn('provider', 'text', required)
        .addColumn('subject', 'text', required)
        .addColumn('user_id', 'text', owner)
        .addColumn('label', 'text')
        .addColumn('linked_at', 'bigint', required)
        .addPrimaryKeyConstraint('auth_identities_key', ['provider', 'subject'])
        .addUniqueConstraint('auth_identities_one_each', ['user_id', 'provider'])
        .execute()
    },

    async '009-identifier-origins'(db) {
      await db.schema
        .alterTable('auth_users')
        .addColumn('phone_parsed', 'integer', (column) => column.notNull().defaultTo(0))
        .execute()
      await db.schema
        .alterTable('auth_users')
        .addColumn('email_self_declared', 'integer', (column) => column.notNull().defaultTo(1))
        .execute()
      const usersWith = (event: string) =>
        db.selectFrom('auth_audit').select('user_id').where('event', '=', event)
      await db
        .updateTable('auth_users')
        .set({ email_self_declared: 0 })
        .where('email_verified', '=', 0)
        .where('id', 'in', usersWith('user-created').except(usersWith('email-changed')))
        .execute()
    },

    async '012-session-actors'({ schema }) {
      await schema.alterTable('auth_sessions').addColumn('actor_id', 'text').execute()
      await schema.alterTable('auth_sessions').addColumn('actor_session_id', 'text').execute()
      await schema
        .createIndex('auth_sessions_by_actor_session_id')
        .on('auth_sessions')
        .column('actor_session_id')
        .where(sql<boolean>`actor_session_id is not null`)
        .execute()
    },

    async '013-verified-phone'({ schema }) {
      await schema.alterTable('auth_users').addColumn('verified_phone', 'text').execute()
    },

    async '014-fields-and-locale'({ schema }) {
      await schema.alterTable('auth_users').addColumn('fields', 'text').execute()
      await schema.alterTable('auth_users').addColumn('locale', 'text').execute()
    },

    async '015-access-mac'({ schema }) {
      await schema.alterTable('auth_sessions').addColumn('access_mac', 'text').execute()
    },

    async '016-vouched-phone'(db) {
      await db.schema.alterTable('auth_users').addColumn('vouched_phone', 'text').execute()
      const entries = db.selectFrom('auth_audit').select('user_id')
      const created = entries.where('event', '=', 'user-created')
      const retyped = entries
        .where('event', '=', 'user-updated')
        .where('detail', 'like', '%phone%')
        .where('actor_id', 'is', null)
      await db
        .updateTable('auth_users')
        .set({ vouched_phone: sql.ref('phone') })
        .where('phone', 'is not', null)
        .where('id', 'in', created.except(retyped))
        .execute()
    },

    // The region used to be China unless it was set, and users who signed up so must still get in.
    async '017-phone-region'(db) {
      const chinese = db.selectFrom('auth_users').select('id').where('phone', 'like', '+86%')
      if (!(await chinese.limit(1).executeTakeFirst())) return
      await db.insertInto('auth_settings').values({ name: 'phone-region', value: 'CN' }).execute()
    },

    '018-one-spelling': respellIdentifiers,

    async '019-name-marks'({ schema }) {
      await schema.alterTable('auth_audit').addColumn('name_marks', 'text').execute()
    },

    async '020-session-method'({ schema }) {
      await schema.alterTable('auth_sessions').addColumn('method', 'text').execute()
    },

    async '021-audit-scope'(db) {
      await db.schema.alterTable('auth_audit').addColumn('scope', 'text').execute()
      if (!isSqlite) return createIndexIfSmall(db, AUDIT_BY_SCOPE)
      await sql
        .raw(`create index auth_audit_by_scope on auth_audit ${AUDIT_BY_SCOPE.definition}`)
        .execute(db)
    },

    async '022-events'(db) {
      await db.schema
        .createTable('auth_listeners')
        .addColumn('name', 'text', key)
        .addColumn('types', 'text', required)
        .addColumn('seen_at', 'bigint', required)
        .execute()
      await db.schema
        .createTable('auth_deliveries')
        .addColumn('id', 'text', key)
        .addColumn('listener', 'text', required)
        .addColumn('sealed', 'text', required)
        .addColumn('attempts', 'integer', required)
        .addColumn('failure', 'text')
        .addColumn('due_at', 'bigint')
        .addColumn('expires_at', 'bigint', required)
        .execute()
      await index(db, 'auth_deliveries', 'listener', 'due_at')
    },

    async '023-picture'({ schema }) {
      await schema.alterTable('auth_users').addColumn('picture', 'text').execute()
      await schema
        .alterTable('auth_users')
        .addColumn('picture_removed', 'integer', (column) => column.notNull().defaultTo(0))
        .execute()
    },

    async '024-device-binding'({ schema }) {
      await schema.alterTable('auth_sessions').addColumn('device_key', 'text').execute()
      await schema.alterTable('auth_sessions').addColumn('device_fallback', 'text').execute()
    },

    '025-search-index': (db) => createSearchIndex(db, dialect),

    async '026-apps'({ schema }) {
      for (const column of ['app', 'app_access', 'parent_id']) {
        await schema.alterTable('auth_sessions').addColumn(column, 'text').execute()
      }
      await schema.alterTable('auth_sessions').addColumn('outlives_parent', 'integer').execute()
      await schema
        .createIndex('auth_sessions_by_parent')
        .on('auth_sessions')
        .column('parent_id')
        .where(sql<boolean>`parent_id is not null`)
        .execute()
    },
  }
}

/** How many steps are recorded in the scope `handstamp`. A recorded scope never changes. */
const STRICT_STEPS = 8

/**
 * Later steps only add to the schema, so an older version can run on the result, and they are
 * recorded in a scope where it does not object. A step that an older version could not bear must be
 * recorded in the scope `handstamp`.
 */
export async function migrateOwnTables(
  database: Database<Tables>,
  ofFeatures: Migrations[],
): Promise<void> {
  const steps = [migrationsFor(database.dialect), ...ofFeatures].flatMap((some) =>
    Object.entries(some),
  )
  const names = steps.map(([name]) => name)
  const repeated = names.find((name, index) => names.indexOf(name) !== index)
  if (repeated) throw new Error(`Two migrations are named ${repeated}.`)

  const released = Object.fromEntries(steps.slice(0, STRICT_STEPS))
  const additive = Object.fromEntries(steps.slice(STRICT_STEPS))
  await migrate(database, 'handstamp', released)
  const oneByOne = await isLarge(database.db, 'auth_users')
  await migrate(database, 'handstamp additive', additive, { allowNewer: true, oneByOne })
}
