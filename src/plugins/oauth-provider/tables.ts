import type { ColumnDefinitionBuilder, Kysely } from 'kysely'
import type { Host, Migrations } from '../../server/plugin/index.js'
import type { Client } from './clients/client.js'

export interface ClientRow {
  /** A client that is deleted and comes back has a new key, and so none of its old access. */
  key: string
  id: string
  source: Client['source']
  /** The JSON of its `ClientSettings`. */
  settings: string
  secret_hash: string | null
  created_at: number
  /** When it was last changed, or its document fetched. */
  changed_at: number
  /** One that has registered itself is not swept before then, even if its users have removed it. */
  kept_until: number
}

export interface ConsentRow {
  user_id: string
  client_key: string
  client_id: string
  /** The JSON of an `Asked`: all that the user has allowed so far. */
  allowed: string
  /** The version of the user's credentials. A new password forgets what a thief may have allowed. */
  version: number
  created_at: number
  used_at: number
  expires_at: number
}

export interface DeviceRow {
  device_hash: string
  user_code_hash: string
  client_id: string
  client_key: string
  /** The JSON of an `Asked`. */
  asked: string
  /** Nothing while the user has not answered, `'denied'`, or the id of the app's session. */
  outcome: string | null
  answered_by: string | null
  polled_at: number
  expires_at: number
}

export interface Tables {
  auth_oauth_clients: ClientRow
  auth_oauth_consents: ConsentRow
  auth_oauth_devices: DeviceRow
  /** An RSA key for each of the server's own keys, whose id it has. */
  auth_oauth_keys: { id: string; sealed: string }
  /** Tokens of the client credentials grant, which have no session to end. */
  auth_oauth_revoked: { id: string; expires_at: number }
}

export const tablesIn = (host: Host) => host.db as Kysely<Tables>

const required = (column: ColumnDefinitionBuilder) => column.notNull()
const key = (column: ColumnDefinitionBuilder) => column.primaryKey().notNull()
const unique = (column: ColumnDefinitionBuilder) => column.notNull().unique()

export const migrations: Migrations = {
  async '001-provider'(db) {
    // After `plugin drop`, the access that was given before must not come back to life.
    await db.deleteFrom('auth_sessions').where('app', 'is not', null).execute()
    const { schema } = db
    await schema
      .createTable('auth_oauth_clients')
      .addColumn('key', 'text', key)
      .addColumn('id', 'text', unique)
      .addColumn('source', 'text', required)
      .addColumn('settings', 'text', required)
      .addColumn('secret_hash', 'text')
      .addColumn('created_at', 'bigint', required)
      .addColumn('changed_at', 'bigint', required)
      .addColumn('kept_until', 'bigint', required)
      .execute()
    await schema
      .createTable('auth_oauth_consents')
      .addColumn('user_id', 'text', (column) =>
        column.notNull().references('auth_users.id').onDelete('cascade'),
      )
      .addColumn('client_key', 'text', required)
      .addColumn('client_id', 'text', required)
      .addColumn('allowed', 'text', required)
      .addColumn('version', 'integer', required)
      .addColumn('created_at', 'bigint', required)
      .addColumn('used_at', 'bigint', required)
      .addColumn('expires_at', 'bigint', required)
      .addPrimaryKeyConstraint('auth_oauth_consents_key', ['user_id', 'client_key'])
      .execute()
    await schema
      .createTable('auth_oauth_devices')
      .addColumn('device_hash', 'text', key)
      .addColumn('user_code_hash', 'text', unique)
      .addColumn('client_id', 'text', required)
      .addColumn('client_key', 'text', required)
      .addColumn('asked', 'text', required)
      .addColumn('outcome', 'text')
      .addColumn('answered_by', 'text')
      .addColumn('polled_at', 'bigint', required)
      .addColumn('expires_at', 'bigint', required)
      .execute()
    await schema
      .createTable('auth_oauth_keys')
      .addColumn('id', 'text', key)
      .addColumn('sealed', 'text', required)
      .execute()
    await schema
      .createTable('auth_oauth_revoked')
      .addColumn('id', 'text', key)
      .addColumn('expires_at', 'bigint', required)
      .execute()
    for (const [table, ...columns] of [
      ['auth_oauth_clients', 'source', 'key'],
      ['auth_oauth_consents', 'client_key'],
      ['auth_oauth_consents', 'expires_at'],
    ]) {
      await schema.createIndex(`${table}_by_${columns[0]}`).on(table!).columns(columns).execute()
    }
  },
}
