import { z } from 'zod'
import type { OrganizationsApi } from '../../protocol/index.js'
import { notFound, parse, schemas, type Host } from '../../server/plugin/index.js'
import { admit, requireSameInHeader } from './access.js'
import {
  createOrganization,
  deleteOrganization,
  removeMember,
  setMember,
  type By,
} from './changes.js'
import { requireMember } from './member-routes.js'
import {
  describe,
  findMember,
  findOrganization,
  lockOrganization,
  noSuchOrganization,
  organizationsOf,
} from './queries.js'
import type { Roles } from './roles.js'
import * as own from './schemas.js'
import { tablesIn } from './tables.js'

const BY_APP: By = { source: {} }

const newOrganization = z.object({
  name: schemas.requiredName,
  slug: own.slug.optional(),
  ownerId: z.string(),
})

/** What the app's own code, and other plugins, can do. It needs no permission. */
export const createApi = (host: Host, roles: Roles): OrganizationsApi => ({
  roles: [...roles.names],
  permissions: [...roles.permissions],

  create: (given) =>
    host.transaction(async (host) => {
      const fields = parse(newOrganization, given)
      if (!(await host.users.lock(fields.ownerId))) throw notFound('user')
      return createOrganization(host, fields, BY_APP)
    }),

  async get(name) {
    const row = await findOrganization(host, name)
    return row && describe(row)
  },

  delete: (name) =>
    host.transaction(async (host) =>
      deleteOrganization(host, await lockOrganization(host, name), BY_APP),
    ),

  listOf: (userId) => organizationsOf(host, userId),

  async membershipOf(organization, userId) {
    const row = await findOrganization(host, organization)
    const member = row && (await findMember(host, row.id, userId))
    if (!member) return undefined
    const { id, name, slug } = row
    return { id, name, slug, role: member.role, permissions: roles.permissionsOf(member.role) }
  },

  async membersAmong(id, userIds) {
    const members = tablesIn(host)
      .selectFrom('auth_members')
      .innerJoin('auth_organizations', 'id', 'organization_id')
      .select('user_id')
    const rows = await members.where('organization_id', '=', id).execute()
    const all = new Set(rows.map((row) => row.user_id))
    return userIds.filter((userId) => all.has(userId))
  },

  admit: (organization, user, permission, request) =>
    host.transaction(async (host) => {
      const {
        id,
        name,
        slug,
        require_second_factor: needsFactor,
      } = await lockOrganization(host, organization)
      const role = (await findMember(host, id, user.id))?.role
      if (!role) throw noSuchOrganization()
      await admit(host, roles, { user, role, needsFactor }, permission)
      if (request) await requireSameInHeader(host, request, id)
      return { id, name, slug, role, permissions: roles.permissionsOf(role) }
    }),

  async lock(name, userId) {
    if (userId) await host.users.lock(userId)
    await lockOrganization(host, name)
  },

  async setMember(name, userId, given) {
    const { role } = parse(z.object({ role: own.roleOf(roles) }), { role: given })
    await setMember(host, roles, name, userId, role, BY_APP)
  },

  removeMember: (name, userId) =>
    host.transaction(async (host) => {
      const { id } = await lockOrganization(host, name)
      await removeMember(host, await requireMember(host, id, userId), BY_APP)
    }),
})
