import type { OrganizationPermission, OrganizationsApi } from '../../protocol/index.js'
import { definePlugin } from '../../server/plugin/index.js'
import { createMemberCheck } from './access.js'
import { adminRoutes } from './admin-routes.js'
import { createApi } from './api.js'
import { EVENTS, leaveAll, sweepMembers } from './changes.js'
import { invitationRoutes } from './invitation-routes.js'
import { invitationMail, sweepInvitations } from './invitations.js'
import { memberRoutes } from './member-routes.js'
import { rulesOf, type OrganizationsOptions, type RoleMap } from './options.js'
import { organizationRoutes } from './routes.js'
import { migrations } from './tables.js'

export type { OrganizationsOptions }

type ApiFor<Own extends RoleMap> = OrganizationsApi<
  'owner' | 'admin' | 'member' | (keyof Own & string),
  OrganizationPermission | Own[keyof Own][number]
>

/**
 * Organisations, with members, roles and invitations. Each request names its organisation.
 *
 * @example
 * defineConfig({ plugins: [organizations({ roles: { clerk: ['orders:read'] } })] })
 */
export function organizations<const Own extends RoleMap = Record<never, never>>(
  options: OrganizationsOptions<Own> = {},
) {
  const rules = rulesOf(options)
  const { roles } = rules
  return definePlugin({
    id: 'organizations',
    migrations,
    // A slug is never given out again, so nobody may take them in bulk.
    limits: { 'new-slug': { max: 50, per: '1d' }, invitation: { max: 200, per: '1d' } },
    routes: (host) => [
      ...organizationRoutes(host, rules),
      ...memberRoutes(host, rules),
      ...invitationRoutes(host, rules),
      ...adminRoutes(host, rules),
    ],
    api: (host) => createApi(host, roles) as ApiFor<Own>,
    config: ({ settings }) => ({ roles: roles.names, invitations: settings.hasMail }),
    members: (host) => createMemberCheck(host, roles),
    mail: { 'organization-invitation': invitationMail },
    events: EVENTS,
    onUserDeleted: (host, user, source) => leaveAll(host, user.id, { source }),
    async sweep(host) {
      await sweepInvitations(host)
      await sweepMembers(host)
    },
  })
}
