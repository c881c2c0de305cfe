import type { Database } from '../../service/database/database.js'
import { prepareLookup } from '../../service/database/lookup.js'
import type { LimitRow } from '../../service/limits/limits.js'
import type { RevocationRow, SessionRow, SessionTable } from './table.js'

/** A provider's logout token, which is kept for as long as it is valid. */
interface LogoutRow {
  id: string
  provider_sub: string | null
  provider_sid: string | null
  received_at: number
  expires_at: number
}

export interface Tables {
  gateway_settings: { name: string; value: string }
  gateway_sessions: SessionRow
  gateway_revocations: RevocationRow
  gateway_limits: LimitRow
  gateway_logouts: LogoutRow
}

export const TABLE_NAMES = [
  'gateway_settings',
  'gateway_sessions',
  'gateway_revocations',
  'gateway_limits',
  'gateway_logouts',
]

/** The backend is told of this many at a time. */
const BATCH = 100

const STATUS_COLUMNS = ['digest', 'created_at', 'used_at', 'step', 'revision'] as const
const BINDING_COLUMNS = ['device_key', 'device_fallback'] as const

export function createSqlTable(
  database: Database<Tables>,
  { readsBinding = false } = {},
): SessionTable {
  const { db } = database
  const statusColumns = [...STATUS_COLUMNS, ...(readsBinding ? BINDING_COLUMNS : [])]
  const sessions = () => db.selectFrom('gateway_sessions')
  const idsOf = (rows: { id: string }[]) => rows.map(({ id }) => id)

  /** Two processes that locked these rows in different orders would deadlock. */
  function inOrder(ids: string[]) {
    const found = sessions().select('id').where('id', 'in', ids)
    return database.dialect === 'postgres' ? found.orderBy('id').forUpdate() : found
  }

  return {
    status: prepareLookup(database, sessions().select(statusColumns), 'id'),
    read: (id) => sessions().selectAll().where('id', '=', id).executeTakeFirst(),
    findAdopted: (digest) =>
      sessions().selectAll().where('adopted', '=', digest).executeTakeFirst(),

    async living(ids, { createdAt, usedAt }) {
      const rows = await sessions()
        .select('id')
        .where('id', 'in', ids)
        .where('created_at', '>', createdAt)
        .where('used_at', '>', usedAt)
        .execute()
      return idsOf(rows)
    },

    async outlived({ createdAt, usedAt }, afterId) {
      const rows = await sessions()
        .select('id')
        .where('id', '>', afterId)
        .where((eb) => eb('created_at', '<=', createdAt).or('used_at', '<=', usedAt))
        .orderBy('id')
        .limit(BATCH)
        .execute()
      return idsOf(rows)
    },

    async insert(row) {
      await db
        .insertInto('gateway_sessions')
        .values(row)
        .onConflict((conflict) => conflict.column('adopted').doNothing())
        .execute()
    },

    async update(id, expected, changes) {
      const { numUpdatedRows } = await db
        .updateTable('gateway_sessions')
        .set(changes)
        .where((eb) => eb.and({ ...expected, id }))
        .executeTakeFirst()
      return numUpdatedRows > 0
    },

    async touch(ids, usedAt) {
      const stale = inOrder(ids).where('used_at', '<', usedAt)
      await db
        .updateTable('gateway_sessions')
        .set({ used_at: usedAt })
        .where('id', 'in', stale)
        .execute()
    },

    async remove(id, expected) {
      const { numDeletedRows } = await db
        .deleteFrom('gateway_sessions')
        .where((eb) => eb.and({ ...expected, id }))
        .executeTakeFirst()
      return numDeletedRows > 0
    },

    moveToRevocations: (ids, revocation) =>
      db.transaction().execute(async (trx) => {
        const removed = await trx
          .deleteFrom('gateway_sessions')
          .where('id', 'in', inOrder(ids))
          .returning(['id', 'sealed_tokens'])
          .execute()
        const rows = removed.map((row) => ({ ...row, ...revocation, attempts: 0 }))
        if (rows.length > 0) await trx.insertInto('gateway_revocations').values(rows).execute()
        return rows
      }),

    async addRevocation(row) {
      await db
        .insertInto('gateway_revocations')
        .values(row)
        .onConflict((conflict) => conflict.doNothing())
        .execute()
    },

    nextRevocations: () =>
      db.selectFrom('gateway_revocations').selectAll().orderBy('due_at').limit(BATCH).execute(),

    async claimRevocation({ id, attempts }, nextDueAt) {
      const { numUpdatedRows } = await db
        .updateTable('gateway_revocations')
        .set({ attempts: attempts + 1, due_at: nextDueAt })
        .where((eb) => eb.and({ id, attempts }))
        .executeTakeFirst()
      return numUpdatedRows > 0
    },

    async removeRevocation(id) {
      await db.deleteFrom('gateway_revocations').where('id', '=', id).execute()
    },
  }
}
