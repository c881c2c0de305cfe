import { sql } from 'kysely'
import { z } from 'zod'
import { route, schemas, toPage, type Host } from '../../server/plugin/index.js'
import { deleteOrganization, removeMember, setMember } from './changes.js'
import { requireMember } from './member-routes.js'
import type { Rules } from './options.js'
import {
  describe,
  findOrganization,
  lockOrganization,
  noSuchOrganization,
  pageOfMembers,
} from './queries.js'
import { by } from './routes.js'
import * as own from './schemas.js'
import { tablesIn } from './tables.js'

// The site's administrator is a member of no organisation by that role. What they do here is in the
// organisation's own log.

/** `%` and `_` stand for themselves. */
const contains = (word: string) =>
  sql<boolean>`(id = ${word} or search like ${`%${word.replace(/[!%_]/g, '!$&')}%`} escape '!')`

async function requireOrganization(host: Host, name: string) {
  const organization = await findOrganization(host, name)
  if (!organization) throw noSuchOrganization()
  return organization
}

export const adminRoutes = (host: Host, { roles }: Rules) => [
  route({
    method: 'GET',
    path: '/auth/admin/organizations',
    summary: 'Search and page through all organisations, the newest first',
    access: 'admin',
    input: schemas.pageQuery.extend({ search: schemas.name.optional() }),
    reply: [200, schemas.pageOf(own.adminOrganization)],
    async handle({ input: { search, cursor, pageSize } }) {
      const words = search?.normalize('NFKC').toLowerCase().split(/\s+/) ?? []
      const found = await host.scan((db) => {
        let query = tablesIn({ db }).selectFrom('auth_organizations').selectAll()
        for (const word of words) query = query.where(contains(word))
        if (cursor) query = query.where('id', '<', cursor)
        return query
          .orderBy('id', 'desc')
          .limit(pageSize + 1)
          .execute()
      })
      const { items: rows, next } = toPage(found, pageSize, ({ id }) => id)
      return { items: rows.map(describe), next }
    },
  }),

  route({
    method: 'GET',
    path: '/auth/admin/organizations/{id}',
    summary: 'Any organisation',
    access: 'admin',
    reply: [200, own.adminOrganization],
    handle: async ({ params }) => describe(await requireOrganization(host, params.id)),
  }),

  route({
    method: 'DELETE',
    path: '/auth/admin/organizations/{id}',
    summary: 'Delete any organisation, with its data',
    access: 'recent admin',
    reply: [204],
    handle: (call) =>
      host.transaction(async (host) =>
        deleteOrganization(host, await lockOrganization(host, call.params.id), by(call)),
      ),
  }),

  route({
    method: 'GET',
    path: '/auth/admin/organizations/{id}/members',
    summary: "Page through any organisation's members",
    access: 'admin',
    input: schemas.pageQuery,
    reply: [200, own.memberPage],
    handle: async ({ params, input }) =>
      pageOfMembers(host, await requireOrganization(host, params.id), input),
  }),

  route({
    method: 'PUT',
    path: '/auth/admin/organizations/{id}/members/{userId}',
    summary: 'Add a member to any organisation, or change their role',
    access: 'recent admin',
    input: z.object({ role: own.roleOf(roles) }),
    reply: [204],
    handle: (call) =>
      setMember(host, roles, call.params.id, call.params.userId, call.input.role, by(call)),
  }),

  route({
    method: 'DELETE',
    path: '/auth/admin/organizations/{id}/members/{userId}',
    summary: 'Remove a member from any organisation',
    access: 'recent admin',
    reply: [204],
    handle: (call) =>
      host.transaction(async (host) => {
        const { id } = await lockOrganization(host, call.params.id)
        await removeMember(host, await requireMember(host, id, call.params.userId), by(call))
      }),
  }),
]
