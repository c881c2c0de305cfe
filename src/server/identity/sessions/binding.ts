// Device binding, for the auth server. Whoever acts as another user is still at their own device,
// so such a session has the binding of the one from which it was started.
import type { Database } from '../../../service/database/database.js'
import type { BindingTable, Verdict } from '../../../service/device-binding/types.js'
import type { Incoming } from '../../../service/http/message.js'
import type { Tables } from '../database/tables.js'
import { apiError } from '../errors.js'
import type { Uses } from '../services.js'
import type { SessionUser } from '../types.js'

const COLUMNS = ['own.id', 'own.created_at', 'own.device_key', 'own.device_fallback'] as const

const UNLIMITED: Verdict = { kind: 'accepted', until: Infinity }

export const proofIsLate = () =>
  apiError(503, 'unavailable', 'The browser has yet to show its key. Try again shortly.', {
    retryAfter: 1,
  })

export const bindingTableOf = ({ db }: Database<Tables>): BindingTable => ({
  read: (id) =>
    db
      .selectFrom('auth_sessions as own')
      .select(COLUMNS)
      .where('id', '=', id)
      .where('live_until', '>', Date.now())
      .executeTakeFirst(),

  async register(id, device_key, device_fallback) {
    const { numUpdatedRows } = await db
      .updateTable('auth_sessions')
      .set({ device_key, device_fallback })
      .where('id', '=', id)
      .where('device_key', 'is', null)
      .executeTakeFirst()
    return numUpdatedRows > 0
  },

  dropFallback: (id) =>
    db.updateTable('auth_sessions').set({ device_fallback: null }).where('id', '=', id).execute(),
})

const bindingStateOf = (ctx: Uses<'db'>, sessionId: string) =>
  ctx.db
    .selectFrom('auth_sessions as s')
    .innerJoin('auth_sessions as own', (join) =>
      join.on((eb) => eb('own.id', '=', eb.fn.coalesce('s.actor_session_id', 's.id'))),
    )
    .select(COLUMNS)
    .where('s.id', '=', sessionId)
    .where('s.live_until', '>', Date.now())
    .executeTakeFirst()

/** Call it before a refresh token is used for anything. A session that has ended needs no proof. */
export async function checkDevice(
  ctx: Uses<'binding' | 'db'>,
  request: Incoming,
  sessionId: string,
): Promise<Verdict> {
  const state = ctx.binding && (await bindingStateOf(ctx, sessionId))
  return state ? ctx.binding!.check(request, state.id, state) : UNLIMITED
}

/** When a token that is traded for the caller's must expire, so that the trade gains no time. */
export async function tokenLimitOf(
  ctx: Uses<'binding' | 'db'>,
  { sessionId, tokenExpiresAt = Infinity }: SessionUser,
): Promise<number> {
  const state = ctx.binding && (await bindingStateOf(ctx, sessionId))
  if (!state || !ctx.binding!.isLimited(state)) return Infinity
  return Math.min(tokenExpiresAt, ctx.binding!.oneTtlFromNow())
}
