import type { SelectQueryBuilder } from 'kysely'
import type { Tables } from '../database/tables.js'
import type { Uses } from '../services.js'
import type { AppSession } from '../types.js'
import type { SessionServices } from './services.js'

// Another app's access is a row of the sessions, and so ends wherever they do. `apps/` has the rest.

/** The `token_id` of access that has been allowed, and that its app has not collected yet. */
export const UNSTARTED = 'unstarted'

export const APP_COLUMNS = ['id', 'user_id', 'app', 'app_access', 'expires_at'] as const

type AppRow = Pick<Tables['auth_sessions'], (typeof APP_COLUMNS)[number]>

export const toAppSession = (row: AppRow): AppSession => ({
  id: row.id,
  userId: row.user_id,
  app: row.app!,
  access: JSON.parse(row.app_access!),
  expiresAt: row.expires_at,
})

/**
 * Call it before the sessions in `ending` are deleted. It tells the features of each app that is
 * signed out by that, and ends the access that was to last only as long as one of them.
 */
export async function signOutApps(
  ctx: SessionServices,
  ending: SelectQueryBuilder<Tables, 'auth_sessions', { id: string }>,
): Promise<void> {
  const told = ctx.features.filter((feature) => feature.onAppSignedOut)
  if (told.length === 0) return
  const sessions = ctx.db.selectFrom('auth_sessions')
  const children = sessions.select('id').where('parent_id', 'in', ending)
  const rows = await sessions
    .select(APP_COLUMNS)
    .where('id', 'in', ending.unionAll(children))
    .where('app', 'is not', null)
    .where('token_id', '<>', UNSTARTED)
    .where('live_until', '>', Date.now())
    .execute()
  for (const row of rows) {
    for (const feature of told) await feature.onAppSignedOut!(ctx, toAppSession(row))
  }
  await ctx.db
    .deleteFrom('auth_sessions')
    .where('parent_id', 'in', ending)
    .where('outlives_parent', '=', 0)
    .execute()
  // The rest goes on, even where the app has yet to collect it, as a device does between two polls.
  await ctx.db
    .updateTable('auth_sessions')
    .set({ parent_id: null })
    .where('parent_id', 'in', ending)
    .where('outlives_parent', '=', 1)
    .execute()
}

/** A user who signs in again in the same browser has not signed out of anything. */
export async function handOverApps(
  { db }: Uses<'db'>,
  replaced: string[],
  { sessionId, user }: { sessionId: string; user: { id: string } },
): Promise<void> {
  await db
    .updateTable('auth_sessions')
    .set({ parent_id: sessionId })
    .where('parent_id', 'in', replaced)
    .where('user_id', '=', user.id)
    .execute()
}
