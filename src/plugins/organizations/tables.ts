import { sql, type ColumnDefinitionBuilder as Column, type Kysely } from 'kysely'
import type { AnyDatabase, Host, Migrations } from '../../server/plugin/index.js'

export interface OrganizationRow {
  id: string
  name: string
  slug: string
  /** The name and the slug in lower case, for the administrator's search. */
  search: string
  require_second_factor: number
  /** It is kept here, so that a page of members need not count them. */
  member_count: number
  created_at: number
}

export interface MemberRow {
  /** The two ids in one column, by which a request finds its membership in a single lookup. */
  key: string
  organization_id: string
  user_id: string
  role: string
  created_at: number
}

export interface InvitationRow {
  id: string
  organization_id: string
  email: string
  email_key: string
  role: string
  invited_by: string
  /** It is kept after that, so that a request whose reply was lost can be sent again. */
  accepted_by: string | null
  created_at: number
  expires_at: number
}

export interface Tables {
  auth_organizations: OrganizationRow
  /** A row outlives its organisation, so that a slug is never given to another. */
  auth_organization_slugs: { slug: string; organization_id: string }
  auth_members: MemberRow
  auth_invitations: InvitationRow
}

export const tablesIn = (host: Pick<Host, 'db'>) => host.db as Kysely<Tables>

export const memberKey = (organizationId: string, userId: string) => `${organizationId}.${userId}`

const key = (column: Column) => column.primaryKey().notNull()
const required = (column: Column) => column.notNull()
const partOf = (table: string) => (column: Column) =>
  column.notNull().references(`${table}.id`).onDelete('cascade')

const index = (db: AnyDatabase, table: string, name: string, ...columns: string[]) =>
  db.schema.createIndex(`${table}_by_${name}`).on(table).columns(columns).execute()

export const migrations: Migrations = {
  async '001-organizations'(db) {
    await db.schema
      .createTable('auth_organizations')
      .addColumn('id', 'text', key)
      .addColumn('name', 'text', required)
      .addColumn('slug', 'text', required)
      .addColumn('search', 'text', required)
      .addColumn('require_second_factor', 'integer', required)
      .addColumn('member_count', 'integer', required)
      .addColumn('created_at', 'bigint', required)
      .execute()
    await db.schema
      .createTable('auth_organization_slugs')
      .addColumn('slug', 'text', key)
      .addColumn('organization_id', 'text', required)
      .execute()
    await db.schema
      .createTable('auth_members')
      .addColumn('key', 'text', key)
      // A foreign key would have any number of members deleted in their organisation's transaction.
      .addColumn('organization_id', 'text', required)
      .addColumn('user_id', 'text', partOf('auth_users'))
      .addColumn('role', 'text', required)
      .addColumn('created_at', 'bigint', required)
      .execute()
    await index(db, 'auth_members', 'organization', 'organization_id', 'user_id')
    await index(db, 'auth_members', 'user', 'user_id')
    await db.schema
      .createIndex('auth_members_owners')
      .on('auth_members')
      .column('organization_id')
      .where(sql<boolean>`role = 'owner'`)
      .execute()
    await db.schema
      .createTable('auth_invitations')
      .addColumn('id', 'text', key)
      .addColumn('organization_id', 'text', partOf('auth_organizations'))
      .addColumn('email', 'text', required)
      .addColumn('email_key', 'text', required)
      .addColumn('role', 'text', required)
      .addColumn('invited_by', 'text', partOf('auth_users'))
      .addColumn('accepted_by', 'text', (column) =>
        column.references('auth_users.id').onDelete('cascade'),
      )
      .addColumn('created_at', 'bigint', required)
      .addColumn('expires_at', 'bigint', required)
      .execute()
    await index(db, 'auth_invitations', 'organization', 'organization_id', 'email_key')
    await index(db, 'auth_invitations', 'sender', 'invited_by')
    await index(db, 'auth_invitations', 'acceptor', 'accepted_by')
  },
}
