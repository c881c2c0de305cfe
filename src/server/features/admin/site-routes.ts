import { z } from 'zod'
import { json, NO_CONTENT } from '../../../service/http/message.js'
import { auditEntry, toEntries } from '../../identity/audit/entries.js'
import { record } from '../../identity/audit/record.js'
import { adminSourceOf } from '../../identity/audit/source.js'
import { isSignUpOpen, writeSetting } from '../../identity/database/stored-settings.js'
import { transaction } from '../../identity/database/transaction.js'
import { route } from '../../identity/route.js'
import { endEverySession } from '../../identity/sessions/in-bulk.js'
import { involvesSearched } from './audit-search.js'
import { filter, pageOf, pageQuery, readPage } from './paging.js'

export const adminSiteRoutes = [
  route({
    method: 'PATCH',
    path: '/auth/admin/settings',
    summary: 'Open or close sign-up',
    access: 'admin',
    input: z.object({ signUp: z.boolean() }),
    reply: [204],
    handle: (ctx, { request, input: { signUp }, caller }) =>
      transaction(ctx, async (ctx) => {
        // A request that is sent again changes nothing, and so is not logged again.
        if (signUp === (await isSignUpOpen(ctx.db))) return NO_CONTENT
        await writeSetting(ctx.db, 'sign-up', signUp ? 'open' : 'closed')
        const source = adminSourceOf(ctx, request, caller)
        await record(ctx, signUp ? 'sign-up-opened' : 'sign-up-closed', source)
        return NO_CONTENT
      }),
  }),

  route({
    method: 'DELETE',
    path: '/auth/admin/sessions',
    summary: "End every user's sessions, all but this one",
    access: 'recent admin',
    reply: [204],
    async handle(ctx, { request, caller }) {
      const entry = { ...adminSourceOf(ctx, request, caller), detail: 'everyone' }
      await endEverySession(ctx, caller.sessionId, (ctx) => record(ctx, 'sessions-ended', entry))
      return NO_CONTENT
    },
  }),

  route({
    method: 'GET',
    path: '/auth/admin/audit',
    summary: 'The audit log, the newest first',
    access: 'admin',
    input: pageQuery(z.coerce.number().int().min(1)).extend({
      event: filter.optional(),
      user: filter.optional().describe('What happened to this user.'),
      involving: filter.optional().describe('That, and what this user did to others.'),
      search: filter.optional().describe('The same for every user whom these words find.'),
    }),
    reply: [200, pageOf(auditEntry)],
    async handle(ctx, { input: { event, user, involving, search, ...page } }) {
      const { rows, total, next } = await ctx.database.scan(async (db) => {
        let query = db.selectFrom('auth_audit').selectAll()
        if (event) query = query.where('event', '=', event)
        if (user) query = query.where('user_id', '=', user)
        if (involving)
          query = query.where((eb) => eb.or({ user_id: involving, actor_id: involving }))
        if (search) query = query.where(await involvesSearched({ ...ctx, db }, search))
        return readPage(query, page)
      })
      return json({ items: await toEntries(ctx, rows), total, next })
    },
  }),
]
