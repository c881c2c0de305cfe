import { sql } from 'kysely'
import type { Organization } from '../../protocol/index.js'
import {
  AuthError,
  deleteInBatches,
  newId,
  notFound,
  type Host,
  type Source,
} from '../../server/plugin/index.js'
import { findMember, findOrganization, lockOrganization, organizationsOf } from './queries.js'
import { OWNER, type Roles } from './roles.js'
import { claimSlug, claimSlugFor } from './slugs.js'
import { memberKey, tablesIn, type MemberRow, type OrganizationRow } from './tables.js'

// Every change to an organisation or its members, whoever makes it. Each runs in a transaction that
// has locked the organisation, and has checked the right to make it.

/** A user's organisations are listed in one reply. */
const MAX_PER_USER = 500

const DELETED_AT_ONCE = 500

/** Who makes a change. */
export interface By {
  source: Source
  actorId?: string
}

/** Each change is in its organisation's own log. */
export const record = (
  host: Host,
  organizationId: string,
  event: string,
  by: By,
  entry: { userId?: string; detail?: string } = {},
) => host.audit.record(event, { ...by, ...entry, scope: organizationId })

export const EVENTS = [
  'organization.created',
  'organization.updated',
  'organization.deleted',
  'member.added',
  'member.updated',
  'member.removed',
] as const

async function emit(
  host: Host,
  type: (typeof EVENTS)[number],
  organizationId: string,
  member?: { userId: string; role: string },
): Promise<void> {
  const { id, name, slug } = (await findOrganization(host, organizationId))!
  await host.events.emit(type, { organization: { id, name, slug }, ...member })
}

const searchTextOf = (name: string, slug: string) =>
  `${name}\n${slug}`.normalize('NFKC').toLowerCase()

async function countMembers(host: Host, id: string, more: 1 | -1): Promise<void> {
  await tablesIn(host)
    .updateTable('auth_organizations')
    .set((eb) => ({ member_count: eb('member_count', '+', more) }))
    .where('id', '=', id)
    .execute()
}

/** The user must be locked too. */
export async function addMember(host: Host, id: string, userId: string, role: string, by: By) {
  if ((await organizationsOf(host, userId)).length >= MAX_PER_USER) {
    const message = `A user can be in ${MAX_PER_USER} organisations. Leave one first.`
    throw new AuthError(409, 'too-many-organizations', message)
  }
  const row = {
    key: memberKey(id, userId),
    organization_id: id,
    user_id: userId,
    role,
    created_at: Date.now(),
  }
  await tablesIn(host).insertInto('auth_members').values(row).execute()
  await countMembers(host, id, 1)
  await record(host, id, 'member-added', by, { userId, detail: role })
  await emit(host, 'member.added', id, { userId, role })
}

/** The owner must be locked. */
export async function createOrganization(
  host: Host,
  { name, slug: wanted, ownerId }: { name: string; slug?: string; ownerId: string },
  by: By,
): Promise<Organization> {
  const id = newId()
  const slug = wanted ? await claimSlug(host, id, wanted) : await claimSlugFor(host, id, name)
  const search = searchTextOf(name, slug)
  await tablesIn(host)
    .insertInto('auth_organizations')
    .values({
      id,
      name,
      slug,
      search,
      require_second_factor: 0,
      member_count: 0,
      created_at: Date.now(),
    })
    .execute()
  await record(host, id, 'organization-created', by)
  await emit(host, 'organization.created', id)
  await addMember(host, id, ownerId, OWNER, by)
  return { id, name, slug, role: OWNER }
}

export async function updateOrganization(
  host: Host,
  old: OrganizationRow,
  changes: { name?: string; slug?: string; requireSecondFactor?: boolean },
  by: By,
): Promise<OrganizationRow> {
  const name = changes.name ?? old.name
  const slug = changes.slug ? await claimSlug(host, old.id, changes.slug) : old.slug
  const require_second_factor = Number(changes.requireSecondFactor ?? old.require_second_factor)
  const columns = { name, slug, require_second_factor }
  const edited = (['name', 'slug', 'require_second_factor'] as const).filter(
    (it) => columns[it] !== old[it],
  )
  if (edited.length === 0) return old

  const search = searchTextOf(name, slug)
  await tablesIn(host)
    .updateTable('auth_organizations')
    .set({ ...columns, search })
    .where('id', '=', old.id)
    .execute()
  await record(host, old.id, 'organization-updated', by, { detail: edited.join(', ') })
  await emit(host, 'organization.updated', old.id)
  return { ...old, ...columns, search }
}

/**
 * Its invitations go with it, and so do the app's rows that have such a foreign key. A member's row
 * means nothing without its organisation, so most of those of a large one are left to the sweep.
 */
export async function deleteOrganization(
  host: Host,
  { id }: OrganizationRow,
  by: By,
): Promise<void> {
  await record(host, id, 'organization-deleted', by)
  await emit(host, 'organization.deleted', id)
  const db = tablesIn(host)
  const members = db.selectFrom('auth_members').select('key').where('organization_id', '=', id)
  await db.deleteFrom('auth_members').where('key', 'in', members.limit(DELETED_AT_ONCE)).execute()
  await db.deleteFrom('auth_organizations').where('id', '=', id).execute()
}

/** Deletes the members' rows that deleted organisations have left. */
export async function sweepMembers(host: Host): Promise<void> {
  const query = sql<{ id: string }>`
    select distinct organization_id as id from auth_organization_slugs as slug
    where not exists (select 1 from auth_organizations where id = slug.organization_id)
      and exists (select 1 from auth_members where organization_id = slug.organization_id)`
  const { rows } = await host.scan((db) => query.execute(db))
  for (const { id } of rows) {
    const where = sql<boolean>`organization_id = ${id}`
    await deleteInBatches(host, { table: 'auth_members', key: 'key', where })
  }
}

/** A disabled owner could let nobody in, and so does not count. */
async function requireAnotherOwner(
  host: Host,
  { organization_id, user_id }: MemberRow,
  message: string,
) {
  const owners = await tablesIn(host)
    .selectFrom('auth_members')
    .select('user_id')
    .where('organization_id', '=', organization_id)
    .where(sql<boolean>`role = 'owner'`)
    .where('user_id', '<>', user_id)
    .limit(1000)
    .execute()
  const users = await host.users.getMany(owners.map((owner) => owner.user_id))
  if ([...users.values()].some((user) => !user.disabled)) return
  throw new AuthError(409, 'last-owner', message, { extra: { organization: organization_id } })
}

const LAST_OWNER = 'This is the last owner. Make someone else an owner first.'

/** An invitation stands only while its sender could send it again. */
async function voidInvitations(host: Host, member: MemberRow, keptRoles: string[]): Promise<void> {
  await tablesIn(host)
    .deleteFrom('auth_invitations')
    .where('organization_id', '=', member.organization_id)
    .where('invited_by', '=', member.user_id)
    .where('accepted_by', 'is', null)
    .where('role', 'not in', ['', ...keptRoles])
    .execute()
}

/** One that was still open when they joined in another way would let them come back. */
async function voidInvitationsTo(host: Host, member: MemberRow): Promise<void> {
  const email = (await host.users.get(member.user_id))?.email
  if (!email) return
  await tablesIn(host)
    .deleteFrom('auth_invitations')
    .where('organization_id', '=', member.organization_id)
    .where('email_key', '=', host.users.keyOf(email))
    .execute()
}

export async function changeRole(
  host: Host,
  roles: Roles,
  member: MemberRow,
  role: string,
  by: By,
) {
  if (role === member.role) return
  if (member.role === OWNER) await requireAnotherOwner(host, member, LAST_OWNER)
  await tablesIn(host)
    .updateTable('auth_members')
    .set({ role })
    .where('key', '=', member.key)
    .execute()
  await voidInvitations(
    host,
    member,
    roles.names.filter((other) => roles.mayInvite(role, other)),
  )
  await record(host, member.organization_id, 'member-role-changed', by, {
    userId: member.user_id,
    detail: role,
  })
  await emit(host, 'member.updated', member.organization_id, { userId: member.user_id, role })
}

export async function removeMember(host: Host, member: MemberRow, by: By, ifLast = LAST_OWNER) {
  if (member.role === OWNER) await requireAnotherOwner(host, member, ifLast)
  await tablesIn(host).deleteFrom('auth_members').where('key', '=', member.key).execute()
  await countMembers(host, member.organization_id, -1)
  await voidInvitations(host, member, [])
  await voidInvitationsTo(host, member)
  await record(host, member.organization_id, 'member-removed', by, { userId: member.user_id })
  await emit(host, 'member.removed', member.organization_id, {
    userId: member.user_id,
    role: member.role,
  })
}

/** For the site's administrator and the app's own code. It takes the locks itself. */
export const setMember = (
  host: Host,
  roles: Roles,
  name: string,
  userId: string,
  role: string,
  by: By,
) =>
  host.transaction(async (host) => {
    if (!(await host.users.lock(userId))) throw notFound('user')
    const { id } = await lockOrganization(host, name)
    const member = await findMember(host, id, userId)
    if (member) await changeRole(host, roles, member, role, by)
    else await addMember(host, id, userId, role, by)
  })

/** For a locked user who is being deleted. An organisation in which they are alone goes with them. */
export async function leaveAll(host: Host, userId: string, by: By): Promise<void> {
  // They are in the order of their ids, so two deletions cannot wait for each other.
  for (const { id } of await organizationsOf(host, userId)) {
    await host.lock(id)
    const member = await findMember(host, id, userId)
    if (!member) continue
    const organization = await lockOrganization(host, id)
    const ifLast = `This account is the last owner of ${organization.name}. Make someone else an owner first, or delete it.`
    if (organization.member_count === 1) await deleteOrganization(host, organization, by)
    else await removeMember(host, member, by, ifLast)
  }
}
