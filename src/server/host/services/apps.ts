import { durationArgument } from '../../../service/settings/duration.js'
import { allowApp } from '../../identity/apps/allow.js'
import { appSessionOf, findByRefreshToken, startAppSession } from '../../identity/apps/use.js'
import type { Context } from '../../identity/context.js'
import { deleteSessions } from '../../identity/sessions/end.js'
import { APP_COLUMNS, toAppSession, UNSTARTED } from '../../identity/sessions/of-apps.js'
import type { Apps } from '../../plugin/host.js'
import { toAccount } from '../account.js'
import { from, type Mount } from '../mount.js'
import { incomingOf } from '../request.js'

export const appsService = (ctx: Context, mount: Mount): Apps => ({
  allow(request, { startWithin, ...allowing }, onAllow) {
    const [inRequest] = from(ctx, request)
    return allowApp(inRequest, incomingOf(request), {
      ...allowing,
      startWithinMs: durationArgument('startWithin', startWithin),
      onAllow: (ctx, row, session) => onAllow(mount.hostIn(ctx), toAccount(ctx, row), session),
    })
  },

  start: (id) => startAppSession(ctx, id),
  get: (id) => appSessionOf(ctx, id),
  find: (refreshToken) => findByRefreshToken(ctx, refreshToken),

  async list(userId) {
    const rows = await ctx.db
      .selectFrom('auth_sessions')
      .select([...APP_COLUMNS, 'used_at'])
      .where('user_id', '=', userId)
      .where('app', 'is not', null)
      .where('token_id', '<>', UNSTARTED)
      .where('live_until', '>', Date.now())
      .execute()
    return rows.map((row) => ({ ...toAppSession(row), usedAt: row.used_at }))
  },

  async update(id, access) {
    await ctx.db
      .updateTable('auth_sessions')
      .set({ app_access: JSON.stringify(access) })
      .where('id', '=', id)
      .where('app', 'is not', null)
      .execute()
  },

  async drop(id) {
    const row = await ctx.db
      .deleteFrom('auth_sessions')
      .where('id', '=', id)
      .where('app', 'is not', null)
      .returning('id')
      .executeTakeFirst()
    return Boolean(row)
  },

  async endOf(userId, app) {
    await deleteSessions(ctx, (eb) => eb.and({ user_id: userId, app }))
  },
})
