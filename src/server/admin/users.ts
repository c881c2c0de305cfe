import { sql } from 'kysely'
import { z } from 'zod'
import { adminSourceOf } from '../audit/source.js'
import type { Context } from '../context.js'
import { json, NO_CONTENT } from '../http/message.js'
import { route, type Call } from '../http/route.js'
import { requireRecent } from '../sessions/authenticate.js'
import { fold, withoutSeparators } from '../users/identifiers.js'
import { manageUsers } from '../users/manage.js'
import { findUser, found, getUser, hasRole, toUser } from '../users/queries.js'
import * as schemas from '../users/schemas.js'
import { filter, pageOf, pageQuery, readPage } from './pages.js'

type AdminCall = Call<unknown, 'admin' | 'recent admin'>

const usersAs = (ctx: Context, { request, caller }: AdminCall) =>
  manageUsers(ctx, adminSourceOf(ctx, request, caller))

/** `%` and `_` stand for themselves. A phone number is found however it is spaced. */
function contains(search: string) {
  const digits = withoutSeparators(search)
  const forms = new Set([fold(search), ...(/^\+?\d+$/.test(digits) ? [digits] : [])])
  const tests = [...forms].map(
    (form) => sql`search like ${`%${form.replace(/[!%_]/g, '!$&')}%`} escape '!'`,
  )
  return sql<boolean>`(${sql.join(tests, sql` or `)})`
}

export const adminUserRoutes = [
  route({
    method: 'GET',
    path: '/auth/admin/users',
    summary: 'Search and page through the users, the newest first',
    access: 'admin',
    input: pageQuery.extend({
      search: filter.optional(),
      role: schemas.role.optional(),
      disabled: z.stringbool().optional(),
    }),
    reply: [200, pageOf(schemas.user)],
    async handle({ db }, { input: { search, role, disabled, ...page } }) {
      let query = db.selectFrom('auth_users').selectAll().orderBy('id', 'desc')
      if (search) query = query.where(contains(search))
      if (role) query = query.where(hasRole(role))
      if (disabled !== undefined) query = query.where('disabled', '=', Number(disabled))
      const { rows, total } = await readPage(query, page)
      return json({ items: rows.map(toUser), total })
    },
  }),

  route({
    method: 'POST',
    path: '/auth/admin/users',
    summary: 'Add a user',
    access: 'recent admin',
    input: schemas.newUser,
    reply: [201, schemas.userReply],
    handle: async (ctx, call) => json({ user: await usersAs(ctx, call).create(call.input) }, 201),
  }),

  route({
    method: 'GET',
    path: '/auth/admin/identifiers',
    summary: 'Whether no account has a username, address or phone number',
    access: 'admin',
    input: z.object({ identifier: schemas.identifier }),
    reply: [200, z.object({ free: z.boolean() })],
    handle: async (ctx, { input }) => json({ free: !(await findUser(ctx, input.identifier)) }),
  }),

  route({
    method: 'GET',
    path: '/auth/admin/users/{id}',
    summary: 'One user',
    access: 'admin',
    reply: [200, schemas.userReply],
    handle: async (ctx, { param }) => json({ user: toUser(found(await getUser(ctx, param))) }),
  }),

  route({
    method: 'PATCH',
    path: '/auth/admin/users/{id}',
    summary: 'Edit, disable or enable a user. New roles, address or phone need a recent sign-in',
    access: 'admin',
    input: schemas.userFields,
    reply: [200, schemas.userReply],
    async handle(ctx, call) {
      const old = toUser(found(await getUser(ctx, call.param)))
      const { email = old.email, phone = old.phone, roles = old.roles } = call.input
      const hasNewRoles = roles.join() !== old.roles.join()
      if (hasNewRoles || email !== old.email || phone !== old.phone) requireRecent(ctx, call.caller)
      return json({ user: await usersAs(ctx, call).update(call.param, call.input) })
    },
  }),

  route({
    method: 'DELETE',
    path: '/auth/admin/users/{id}',
    summary: 'Delete a user, with their data',
    access: 'recent admin',
    reply: [204],
    async handle(ctx, call) {
      await usersAs(ctx, call).delete(call.param)
      return NO_CONTENT
    },
  }),

  route({
    method: 'PUT',
    path: '/auth/admin/users/{id}/password',
    summary: "Set a user's password, and end their sessions",
    access: 'recent admin',
    input: z.object({ password: schemas.password }),
    reply: [204],
    async handle(ctx, call) {
      await usersAs(ctx, call).setPassword(call.param, call.input.password)
      return NO_CONTENT
    },
  }),

  route({
    method: 'DELETE',
    path: '/auth/admin/users/{id}/sessions',
    summary: "End a user's sessions",
    access: 'admin',
    reply: [204],
    async handle(ctx, call) {
      await usersAs(ctx, call).endSessions(call.param)
      return NO_CONTENT
    },
  }),

  route({
    method: 'DELETE',
    path: '/auth/admin/users/{id}/second-factor',
    summary: "Remove a user's second factor, and end their sessions",
    access: 'recent admin',
    reply: [204],
    async handle(ctx, call) {
      await usersAs(ctx, call).removeSecondFactor(call.param)
      return NO_CONTENT
    },
  }),
]
