import { sql } from 'kysely'
import type { Invitation, Organization } from '../../protocol/index.js'
import {
  AuthError,
  deleteInBatches,
  isId,
  newId,
  notFound,
  type Account,
  type Host,
  type MailDraft,
} from '../../server/plugin/index.js'
import { addMember, record, type By } from './changes.js'
import { findMember, findOrganization } from './queries.js'
import type { Roles } from './roles.js'
import { tablesIn, type InvitationRow, type OrganizationRow } from './tables.js'
import { WORDING } from './wording.js'

// An invitation is a row. Each of its mails has a link whose ticket names that row, so a resend
// leaves earlier links usable, and removing the row voids them all.

const DAYS = 7
const DAY_MS = 86_400_000

/** They are listed in one reply. */
const MAX_PENDING = 500

const linksOf = (host: Host) => host.tickets.of<{ id: string }>('invitation')

export const invalidLink = () =>
  new AuthError(
    400,
    'invalid-token',
    'This invitation is used up, withdrawn or expired. Ask for a new one.',
  )

export const toInvitation = (row: InvitationRow): Invitation => ({
  id: row.id,
  email: row.email,
  role: row.role,
  createdAt: new Date(row.created_at).toISOString(),
  expiresAt: new Date(row.expires_at).toISOString(),
})

/** Expired ones too, for a while, so that they can be sent again. */
export const pendingIn = (host: Host, organizationId: string) =>
  tablesIn(host)
    .selectFrom('auth_invitations')
    .selectAll()
    .where('organization_id', '=', organizationId)
    .where('accepted_by', 'is', null)

export async function requirePending(host: Host, organizationId: string, id: string) {
  const row =
    isId(id) && (await pendingIn(host, organizationId).where('id', '=', id).executeTakeFirst())
  if (!row) throw notFound('invitation')
  return row
}

/** In a transaction that has locked the organisation. It replaces `earlier`, to the same email. */
export async function sendInvitation(
  host: Host,
  wanted: Pick<InvitationRow, 'organization_id' | 'email' | 'role' | 'invited_by'>,
  earlier: InvitationRow | undefined,
  by: By & { locale?: string },
): Promise<Invitation> {
  if (!earlier && (await pendingIn(host, wanted.organization_id).execute()).length >= MAX_PENDING) {
    const message = `An organisation can have ${MAX_PENDING} open invitations. Cancel some first.`
    throw new AuthError(409, 'too-many-invitations', message)
  }
  const now = Date.now()
  const fresh = { ...wanted, created_at: now, expires_at: now + DAYS * DAY_MS }
  const id = earlier?.id ?? newId()
  const row = { ...fresh, id, email_key: host.users.keyOf(wanted.email), accepted_by: null }
  await tablesIn(host)
    .insertInto('auth_invitations')
    .values(row)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(fresh))
    .execute()
  await host.mail.queue('organization-invitation', { id, locale: by.locale })
  await record(host, row.organization_id, 'member-invited', by, { detail: row.role })
  return toInvitation(row)
}

export async function cancelInvitation(host: Host, row: InvitationRow, by: By): Promise<void> {
  await tablesIn(host).deleteFrom('auth_invitations').where('id', '=', row.id).execute()
  await record(host, row.organization_id, 'member-invitation-cancelled', by, { detail: row.role })
}

const liveInvitation = (host: Host, id: string) =>
  tablesIn(host)
    .selectFrom('auth_invitations')
    .selectAll()
    .where('id', '=', id)
    .where('expires_at', '>', Date.now())
    .executeTakeFirst()

export async function invitationMail(
  host: Host,
  job: { id: string; locale?: string },
): Promise<MailDraft | undefined> {
  const row = await liveInvitation(host, job.id)
  const organization =
    row && !row.accepted_by && (await findOrganization(host, row.organization_id))
  if (!row || !organization) return undefined
  const token = await linksOf(host).issue({ userId: null, data: { id: row.id }, ttl: `${DAYS}d` })
  // The page stands beside the sign-in page, wherever the app has put that.
  const link = `${new URL('invitation', host.settings.pages.signIn)}#token=${token}`

  const locale = (await host.users.find(row.email))?.locale ?? job.locale
  const { language, texts } = host.mail.translate(WORDING, locale)
  // A stranger chose the name, so it stands in no subject. A `$` in it has no special meaning.
  const intro = texts.intro.replace('{organization}', () => organization.name)
  return {
    to: row.email,
    subject: texts.subject,
    blocks: [intro, texts.text, { link, label: texts.label }, texts.ignore],
    language,
    locale,
    data: { link, organization: organization.name, role: row.role },
  }
}

/** The app's roles may have changed since it was sent, or its sender may have been disabled. */
async function couldBeSentAgain(host: Host, roles: Roles, row: InvitationRow): Promise<boolean> {
  const member = await findMember(host, row.organization_id, row.invited_by)
  const sender = await host.users.get(row.invited_by)
  if (!member || !sender || sender.disabled) return false
  return roles.names.includes(row.role) && roles.mayInvite(member.role, row.role)
}

/** The invitation behind a link, which may have been accepted. It spends nothing. */
export async function readLink(host: Host, roles: Roles, token: string) {
  const ticket = await linksOf(host).peek(token)
  const row = ticket && (await liveInvitation(host, ticket.data.id))
  const organization = row && (await findOrganization(host, row.organization_id))
  if (!row || !organization) throw invalidLink()
  if (!row.accepted_by && !(await couldBeSentAgain(host, roles, row))) throw invalidLink()
  return { row, organization }
}

function requireInvitedUser(host: Host, user: Account, row: InvitationRow): void {
  if (!user.email || host.users.keyOf(user.email) !== row.email_key) {
    throw new AuthError(
      403,
      'wrong-email',
      'This invitation is for another email. Sign in with that one.',
    )
  }
  // Anyone can type anyone's email into their account, and a link can be passed on.
  if (!user.emailVerified)
    throw new AuthError(403, 'email-unconfirmed', 'Confirm your email first.')
}

const shown = ({ id, name, slug }: OrganizationRow, role: string): Organization => ({
  id,
  name,
  slug,
  role,
})

/** In a transaction that has locked `user`. A member keeps the role that they have. */
export async function acceptInvitation(
  host: Host,
  roles: Roles,
  token: string,
  user: Account,
  by: By,
): Promise<Organization> {
  await host.lock((await readLink(host, roles, token)).organization.id)
  // Anything may have changed while we waited for the lock.
  const { row, organization } = await readLink(host, roles, token)
  const member = await findMember(host, organization.id, user.id)
  if (row.accepted_by) {
    // The first reply was lost. Someone who has been removed since does not come back this way.
    if (row.accepted_by === user.id && member) return shown(organization, member.role)
    throw invalidLink()
  }

  requireInvitedUser(host, user, row)
  await tablesIn(host)
    .updateTable('auth_invitations')
    .set({ accepted_by: user.id })
    .where('id', '=', row.id)
    .execute()
  if (!member)
    await addMember(host, organization.id, user.id, row.role, { ...by, actorId: row.invited_by })
  return shown(organization, member?.role ?? row.role)
}

/** An expired invitation is listed for a month, and then forgotten with its email. */
export const sweepInvitations = (host: Host) =>
  deleteInBatches(host, {
    table: 'auth_invitations',
    where: sql`expires_at < ${Date.now() - 30 * DAY_MS}`,
  })
