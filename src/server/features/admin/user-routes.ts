import { z } from 'zod'
import { AuthError } from '../../../service/errors.js'
import { parse } from '../../../service/http/input.js'
import { json, NO_CONTENT } from '../../../service/http/message.js'
import { isId } from '../../../service/secrets/random.js'
import { phoneToStore, updateUser } from '../../identity/accounts/changes.js'
import { createUser } from '../../identity/accounts/create.js'
import { withJudgedFields } from '../../identity/accounts/judged-fields.js'
import { manageUsers } from '../../identity/accounts/manage.js'
import { adminSourceOf } from '../../identity/audit/source.js'
import type { Context } from '../../identity/context.js'
import type { UserRow } from '../../identity/database/tables.js'
import { describeFactors, factorsReply } from '../../identity/factors/enrolment.js'
import * as schemas from '../../identity/input/schemas.js'
import { route, type Call } from '../../identity/route.js'
import type { Uses } from '../../identity/services.js'
import { requireRecent } from '../../identity/sessions/authenticate.js'
import { withSessionsInBatches } from '../../identity/sessions/in-bulk.js'
import { MAIL, requireOn } from '../../identity/settings/switch.js'
import { idempotencyKey, idempotent } from '../../identity/tickets/idempotency.js'
import {
  findUserByAnyName,
  found,
  getUser,
  hasRole,
  hasSameRoles,
  lockUser,
  rolesOf,
  toUser,
} from '../../identity/users/queries.js'
import { spellRoles } from '../../identity/users/roles.js'
import { sendInvitation, toAdminView } from './invitation.js'
import { filter, pageOf, pageQuery, readPage } from './paging.js'
import { searchUsers } from './user-search.js'

type AdminCall = Call<unknown, 'admin' | 'recent admin'>

const sourceOfCall = (ctx: Uses<'settings'>, { request, caller }: AdminCall) =>
  adminSourceOf(ctx, request, caller)

const usersAs = (ctx: Context, call: AdminCall) => manageUsers(ctx, sourceOfCall(ctx, call))

const replyWithUser = async (ctx: Uses<'db' | 'defaultFields'>, row: UserRow, status?: number) =>
  json({ user: (await toAdminView(ctx, [row]))[0]! }, status)

const newUser = schemas.newUser.extend({
  invite: z.boolean().optional().describe('Mails a link with which the user sets a password.'),
  idempotencyKey,
})

const roleList = z.array(schemas.role).max(32).optional()
const userChanges = schemas.userFields.extend({ addRoles: roleList, removeRoles: roleList })

function checkInvitation(
  ctx: Uses<'settings'>,
  { email, password }: z.output<typeof newUser>,
): void {
  requireOn(MAIL, ctx.settings)
  if (!email) throw AuthError.fields({ email: ['required', 'An invitation needs an email.'] })
  if (!password) return
  throw AuthError.fields({ password: ['invalid', 'An invited user chooses their own password.'] })
}

type UserChanges = z.output<typeof userChanges>

/** The roles of `changes`, as they are spelt here. That may take long, so it comes before any lock. */
async function spellChanges(ctx: Context, id: string, changes: UserChanges) {
  const { roles, addRoles = [], removeRoles = [] } = changes
  const held = rolesOf(found(await getUser(ctx, id)))
  return {
    roles: roles && (await spellRoles(ctx, roles, held)),
    addRoles: await spellRoles(ctx, addRoles, held),
    removeRoles: await spellRoles(ctx, removeRoles, held),
  }
}

function rolesAfter(held: string[], spelt: Awaited<ReturnType<typeof spellChanges>>): string[] {
  const { roles = held, addRoles, removeRoles } = spelt
  const kept = [...new Set([...roles, ...addRoles])].filter((role) => !removeRoles.includes(role))
  // Together they may be too many.
  return parse(schemas.userFields, { roles: kept }).roles!
}

async function editUser(ctx: Context, id: string, call: Call<UserChanges, 'admin'>) {
  const { addRoles, removeRoles, fields, ...changes } = call.input
  const spelt = await spellChanges(ctx, id, call.input)
  return withJudgedFields(ctx, id, fields, async (ctx, judgedFields) => {
    // Locked, so that of two administrators who each change a role, neither undoes the other.
    const old = toUser(ctx, await lockUser(ctx, id))
    const roles = rolesAfter(old.roles, spelt)

    const { email = old.email } = changes
    const phone = phoneToStore(ctx, old.phone, changes.phone)
    const hasNewContact = email !== old.email || phone !== old.phone
    if (hasNewContact || !hasSameRoles(roles, old.roles)) requireRecent(ctx, call.caller)
    const checked = { ...changes, roles, judgedFields }
    const row = await updateUser(ctx, old.id, checked, sourceOfCall(ctx, call))
    return replyWithUser(ctx, row)
  })
}

export const adminUserRoutes = [
  route({
    method: 'GET',
    path: '/auth/admin/users',
    summary: 'Search and page through the users, the newest first',
    access: 'admin',
    input: pageQuery(z.string().refine(isId, 'This is not a cursor.')).extend({
      search: filter.optional(),
      role: schemas.role.optional(),
      disabled: z.stringbool().optional(),
    }),
    reply: [200, pageOf(schemas.user)],
    async handle(ctx, { input: { search, role, disabled, ...page } }) {
      const { rows, total, next } = await ctx.database.scan(async (db) => {
        let query = db.selectFrom('auth_users').selectAll()
        if (search) query = query.where((await searchUsers({ ...ctx, db }, search)).where)
        if (role) query = query.where(hasRole(role))
        if (disabled !== undefined) query = query.where('disabled', '=', Number(disabled))
        return readPage(query, page)
      })
      return json({ items: await toAdminView(ctx, rows), total, next })
    },
  }),

  route({
    method: 'POST',
    path: '/auth/admin/users',
    summary: 'Add a user, and invite them if asked',
    access: 'recent admin',
    input: newUser,
    reply: [201, schemas.userReply],
    handle: (ctx, call) =>
      idempotent(ctx, `add-user ${call.caller.user.id}`, call.input, async (keepReply) => {
        const { invite, idempotencyKey, ...fields } = call.input
        fields.roles &&= await spellRoles(ctx, fields.roles)
        if (invite) checkInvitation(ctx, fields)
        return createUser(ctx, fields, sourceOfCall(ctx, call), async (ctx, row) => {
          if (invite) await sendInvitation(ctx, row, sourceOfCall(ctx, call))
          return keepReply(ctx, row.id, await replyWithUser(ctx, row, 201))
        })
      }),
  }),

  route({
    method: 'GET',
    path: '/auth/admin/identifiers',
    summary: 'Whether no account has a username, email or phone number',
    access: 'admin',
    input: z.object({ identifier: schemas.identifier }),
    reply: [200, z.object({ free: z.boolean() })],
    handle: async (ctx, { input }) =>
      json({ free: !(await findUserByAnyName(ctx, input.identifier)) }),
  }),

  route({
    method: 'GET',
    path: '/auth/admin/users/{id}',
    summary: 'One user',
    access: 'admin',
    reply: [200, schemas.userReply],
    handle: async (ctx, { params }) => replyWithUser(ctx, found(await getUser(ctx, params.id))),
  }),

  route({
    method: 'PATCH',
    path: '/auth/admin/users/{id}',
    summary: 'Edit, disable or enable a user. New roles, email or phone need a recent sign-in',
    access: 'admin',
    input: userChanges,
    reply: [200, schemas.userReply],
    handle: (ctx, call) =>
      withSessionsInBatches(ctx, call.params.id, (ctx) => editUser(ctx, call.params.id, call)),
  }),

  route({
    method: 'DELETE',
    path: '/auth/admin/users/{id}',
    summary: 'Delete a user, with their data',
    access: 'recent admin',
    reply: [204],
    async handle(ctx, call) {
      await usersAs(ctx, call).delete(call.params.id)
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
      await usersAs(ctx, call).setPassword(call.params.id, call.input.password)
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
      await usersAs(ctx, call).endSessions(call.params.id)
      return NO_CONTENT
    },
  }),

  route({
    method: 'GET',
    path: '/auth/admin/users/{id}/second-factor',
    summary: 'Which second factors a user is asked for',
    access: 'admin',
    reply: [200, factorsReply],
    handle: async (ctx, { params }) =>
      json(await describeFactors(ctx, found(await getUser(ctx, params.id)))),
  }),

  route({
    method: 'DELETE',
    path: '/auth/admin/users/{id}/second-factor',
    summary: "Remove a user's second factor, and end their sessions",
    access: 'recent admin',
    reply: [204],
    async handle(ctx, call) {
      await usersAs(ctx, call).removeSecondFactor(call.params.id)
      return NO_CONTENT
    },
  }),
]
