import type { Migrations } from '../service/database/migrate.js'

export const migrations: Migrations = {
  async '001-sessions'({ schema }) {
    await schema
      .createTable('gateway_settings')
      .addColumn('name', 'text', (c) => c.primaryKey())
      .addColumn('value', 'text', (c) => c.notNull())
      .execute()
    await schema
      .createTable('gateway_sessions')
      .addColumn('id', 'text', (c) => c.primaryKey())
      .addColumn('digest', 'text', (c) => c.notNull())
      .addColumn('created_at', 'bigint', (c) => c.notNull())
      .addColumn('used_at', 'bigint', (c) => c.notNull())
      .addColumn('step', 'integer', (c) => c.notNull())
      .addColumn('revision', 'bigint', (c) => c.notNull())
      .addColumn('holder', 'text', (c) => c.notNull())
      .addColumn('beat', 'integer', (c) => c.notNull())
      .addColumn('failures', 'integer', (c) => c.notNull())
      .addColumn('retry_at', 'bigint', (c) => c.notNull())
      .addColumn('adopted', 'text', (c) => c.unique())
      .addColumn('sealed_tokens', 'text', (c) => c.notNull())
      .addColumn('sealed_user', 'text', (c) => c.notNull())
      .execute()
    await schema
      .createTable('gateway_revocations')
      .addColumn('id', 'text', (c) => c.primaryKey())
      .addColumn('attempts', 'integer', (c) => c.notNull())
      .addColumn('due_at', 'bigint', (c) => c.notNull())
      .addColumn('sealed_tokens', 'text', (c) => c.notNull())
      .execute()
    await schema
      .createIndex('gateway_revocations_due')
      .on('gateway_revocations')
      .column('due_at')
      .execute()
  },

  async '002-limits'({ schema }) {
    await schema
      .createTable('gateway_limits')
      .addColumn('key', 'text', (c) => c.primaryKey())
      .addColumn('count', 'integer', (c) => c.notNull())
      .addColumn('expires_at', 'bigint', (c) => c.notNull())
      .execute()
  },

  async '003-automatic-revocations'({ schema }) {
    await schema
      .alterTable('gateway_revocations')
      .addColumn('automatic', 'integer', (c) => c.notNull().defaultTo(0))
      .execute()
  },

  async '004-provider-logouts'({ schema }) {
    for (const column of ['provider_sub', 'provider_sid']) {
      await schema.alterTable('gateway_sessions').addColumn(column, 'text').execute()
      await schema
        .createIndex(`gateway_sessions_by_${column}`)
        .on('gateway_sessions')
        .columns([column, 'id'])
        .execute()
    }
    await schema
      .createTable('gateway_logouts')
      .addColumn('id', 'text', (c) => c.primaryKey())
      .addColumn('provider_sub', 'text')
      .addColumn('provider_sid', 'text')
      .addColumn('received_at', 'bigint', (c) => c.notNull())
      .addColumn('expires_at', 'bigint', (c) => c.notNull())
      .execute()
    for (const column of ['received_at', 'expires_at']) {
      await schema
        .createIndex(`gateway_logouts_by_${column}`)
        .on('gateway_logouts')
        .column(column)
        .execute()
    }
  },

  async '005-device-binding'({ schema }) {
    for (const column of ['device_key', 'device_fallback']) {
      await schema.alterTable('gateway_sessions').addColumn(column, 'text').execute()
    }
  },
}
