import { z } from 'zod'
import type { Device } from '../../../protocol/index.js'
import { isBound } from '../../../service/device-binding/types.js'
import { notFound } from '../../../service/errors.js'
import { json, NO_CONTENT } from '../../../service/http/message.js'
import { revokeAccess } from '../../identity/accounts/changes.js'
import { record } from '../../identity/audit/record.js'
import { sourceOf } from '../../identity/audit/source.js'
import { transaction } from '../../identity/database/transaction.js'
import { route } from '../../identity/route.js'
import { checkDevice } from '../../identity/sessions/binding.js'
import { deleteSessions } from '../../identity/sessions/end.js'
import { lockCaller } from '../../identity/sessions/lock-caller.js'

const MAX_LISTED = 200

const device = z.object({
  id: z.string(),
  current: z.boolean(),
  bound: z.boolean(),
  userAgent: z.string().nullable(),
  address: z.string().nullable(),
  createdAt: z.iso.datetime(),
  lastUsedAt: z.iso.datetime(),
}) satisfies z.ZodType<Device>

export const deviceRoutes = [
  route({
    method: 'GET',
    path: '/auth/sessions',
    summary: `List one's ${MAX_LISTED} last used sessions`,
    access: 'user',
    reply: [200, z.object({ items: z.array(device) })],
    async handle(ctx, { request, caller }) {
      // This may be the first request to show that the browser has finished its registration.
      await checkDevice(ctx, request, caller.sessionId)
      const rows = await ctx.db
        .selectFrom('auth_sessions')
        .selectAll()
        .where('user_id', '=', caller.user.id)
        .where('live_until', '>', Date.now())
        .where('app', 'is', null)
        // An impersonation is on an administrator's device, whose address is not the user's to see.
        .where((eb) => eb('actor_id', 'is', null).or('id', '=', caller.sessionId))
        // This one is never cut from the list, however many have been used since.
        .orderBy((eb) => eb('id', '=', caller.sessionId), 'desc')
        .orderBy('used_at', 'desc')
        .limit(MAX_LISTED)
        .execute()
      rows.sort((a, b) => b.used_at - a.used_at)
      const items = rows.map((row) => ({
        id: row.id,
        current: row.id === caller.sessionId,
        bound: !!ctx.binding && isBound(row),
        userAgent: row.user_agent,
        address: row.address,
        createdAt: new Date(row.created_at).toISOString(),
        lastUsedAt: new Date(row.used_at).toISOString(),
      }))
      return json({ items })
    },
  }),

  route({
    method: 'DELETE',
    path: '/auth/sessions',
    summary: 'End every session but this one',
    access: 'recent',
    reply: [204],
    handle: (ctx, { request, caller }) =>
      transaction(ctx, async (ctx) => {
        const row = await lockCaller(ctx, caller)
        await revokeAccess(ctx, row, caller.sessionId)
        await record(ctx, 'sessions-ended', { ...sourceOf(ctx, request), userId: row.id })
        return NO_CONTENT
      }),
  }),

  route({
    method: 'DELETE',
    path: '/auth/sessions/{id}',
    summary: "End one of one's sessions",
    access: 'recent',
    reply: [204],
    handle: (ctx, { request, params, caller: { user } }) =>
      transaction(ctx, async (ctx) => {
        const ended = await deleteSessions(ctx, (eb) => eb.and({ id: params.id, user_id: user.id }))
        if (ended.length === 0) throw notFound('session')
        await record(ctx, 'sessions-ended', {
          ...sourceOf(ctx, request),
          userId: user.id,
          detail: 'one',
        })
        return NO_CONTENT
      }),
  }),
]
