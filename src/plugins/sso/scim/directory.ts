import type { ApiKeysApi } from '../../../protocol/index.js'
import {
  AuthError,
  isId,
  newId,
  notFound,
  type Account,
  type Host,
  type PluginRequest,
} from '../../../server/plugin/index.js'
import { connectionOf, METHOD, organizationsIn, roleFor } from '../connections.js'
import { organizationFor } from '../domains.js'
import { linkOf, saveLink } from '../links.js'
import type { Tools } from '../options.js'
import { tablesIn, type ConnectionRow, type DirectoryRow } from '../tables.js'
import { emailOf, nameOf, scimError, type Person } from './format.js'

// What a customer's directory says of its people, and what follows for their accounts. It may create
// and edit the accounts that are linked to its provider. Of any other, it can only end the membership.

export interface Call {
  request: PluginRequest
  connection: ConnectionRow
}

const rowsIn = (host: Host, organizationId: string) =>
  tablesIn(host)
    .selectFrom('auth_sso_directory')
    .selectAll()
    .where('organization_id', '=', organizationId)

export const peopleIn = (host: Host, organizationId: string) =>
  rowsIn(host, organizationId).where('is_deleted', '=', 0)

export async function requirePerson(
  host: Host,
  { connection }: Call,
  id: string,
): Promise<DirectoryRow> {
  const row =
    isId(id) &&
    (await peopleIn(host, connection.organization_id).where('id', '=', id).executeTakeFirst())
  if (!row) throw notFound('user')
  return row
}

/** Whether the directory has removed this person, and has not added them again. */
export async function isDeactivated(
  host: Host,
  organizationId: string,
  email: string,
  userId = '',
): Promise<boolean> {
  const rows = await rowsIn(host, organizationId)
    .where((eb) => eb.or({ email_key: host.users.keyOf(email), account_id: userId }))
    .execute()
  return rows.length > 0 && !rows.some((row) => row.is_active)
}

export const deactivated = () =>
  new AuthError(403, 'sso-deactivated', "Your organisation's directory has removed you.")

/**
 * For a new member. An invitation may be older than the removal, so while a directory is connected,
 * only it lets them back in. Once it is not, nothing else could, and so joining does.
 */
export async function keepRemovedOut(
  host: Host,
  organizationId: string,
  user: Account,
): Promise<void> {
  const email = user.email ?? ''
  if (!(await isDeactivated(host, organizationId, email, user.id))) return
  if ((await connectionOf(host, organizationId)).scim_hash) throw deactivated()
  await tablesIn(host)
    .deleteFrom('auth_sso_directory')
    .where('organization_id', '=', organizationId)
    .where((eb) => eb.or({ email_key: host.users.keyOf(email), account_id: user.id }))
    .execute()
}

function rowFor(
  host: Host,
  person: Person,
  old: Pick<DirectoryRow, 'id' | 'organization_id' | 'account_id' | 'created_at'>,
): DirectoryRow {
  return {
    ...old,
    user_name_key: person.userName.toLowerCase(),
    external_id: person.externalId ?? null,
    email_key: host.users.keyOf(emailOf(person) ?? person.userName),
    resource: JSON.stringify(person),
    is_active: Number(person.active),
    is_deleted: 0,
    updated_at: Date.now(),
  }
}

/** With the organisation locked. */
async function store(host: Host, row: DirectoryRow): Promise<DirectoryRow> {
  const namesakes = peopleIn(host, row.organization_id)
    .where('id', '<>', row.id)
    .where('user_name_key', '=', row.user_name_key)
  if (await namesakes.executeTakeFirst())
    throw new AuthError(409, 'taken', 'A user has this userName already.')
  await tablesIn(host)
    .insertInto('auth_sso_directory')
    .values(row)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
    .execute()
  return row
}

async function provedEmailOf(host: Host, { connection }: Call, person: Person): Promise<string> {
  const email = emailOf(person)
  if (!email)
    throw scimError('invalidValue', 'A user needs an email, in emails or as their userName.')
  if ((await organizationFor(host, email)) === connection.organization_id) return email
  throw scimError('invalidValue', `${email} is not in a domain that this organisation has proved.`)
}

const isLinked = async (host: Host, { connection }: Call, userId: string) =>
  (await linkOf(host, userId))?.organization_id === connection.organization_id

async function admit(host: Host, call: Call, userId: string): Promise<void> {
  const organizations = organizationsIn(host)
  const id = call.connection.organization_id
  if (!(await isLinked(host, call, userId)) || (await organizations.membershipOf(id, userId)))
    return
  await organizations.setMember(id, userId, roleFor(host, call.connection, {}))
}

/** Ends a locked user's access. The last owner stays a member, and then it gives that refusal. */
async function shutOut(host: Host, call: Call, userId: string): Promise<AuthError | undefined> {
  const organizations = organizationsIn(host)
  const id = call.connection.organization_id
  if (await isLinked(host, call, userId))
    await host.sessions.endOf([userId], { only: METHOD }, call.request)
  const keys = host.plugin<ApiKeysApi>('apiKeys')
  for (const key of (await keys?.list({ organizationId: id, createdBy: userId })) ?? [])
    await keys!.revoke(key.id)
  if (!(await organizations.membershipOf(id, userId))) return undefined
  try {
    await organizations.removeMember(id, userId)
  } catch (error) {
    if (error instanceof AuthError && error.code === 'last-owner') return error
    throw error
  }
}

/** The account that a row stands for: the one that it was tied to, or else the one with its email. */
async function accountIdOf(host: Host, row: DirectoryRow): Promise<string | undefined> {
  if (row.account_id) return row.account_id
  const user = row.email_key.includes('@') ? await host.users.find(row.email_key) : undefined
  return user?.id
}

/** Stores a row, and makes its account's access follow. */
async function apply(
  host: Host,
  call: Call,
  draft: (host: Host) => Promise<DirectoryRow>,
  userId: string | undefined,
): Promise<DirectoryRow> {
  const { row, refusal } = await host.transaction(async (host) => {
    await organizationsIn(host).lock(call.connection.organization_id, userId)
    const user = userId === undefined ? undefined : await host.users.get(userId)
    const wanted = await draft(host)
    const before = await rowsIn(host, wanted.organization_id)
      .where('id', '=', wanted.id)
      .executeTakeFirst()
    // Someone who has only typed the email may not be the person whom the directory means.
    const row = await store(host, {
      ...wanted,
      account_id: user && !user.isEmailUnproved ? user.id : null,
    })
    if (!user) return { row }
    if (!row.is_active) return { row, refusal: await shutOut(host, call, user.id) }
    if (!before?.is_active) await admit(host, call, user.id)
    return { row }
  })
  // All else has been committed. The directory shows this to its administrator, and tries again.
  if (refusal) throw refusal
  return row
}

export async function addPerson(
  host: Host,
  tools: Tools,
  call: Call,
  person: Person,
): Promise<DirectoryRow> {
  const email = await provedEmailOf(host, call, person)
  const { organization_id } = call.connection
  const row = rowFor(host, person, {
    id: newId(),
    organization_id,
    account_id: null,
    created_at: Date.now(),
  })
  const userId = await accountIdOf(host, row)
  if (userId || !person.active) return apply(host, call, async () => row, userId)

  const user = { email, emailVerified: true, name: nameOf(person) }
  return host.users.signUp(
    call.request,
    { user, method: 'directory', invited: tools.opensSignUp },
    async (host, { id }) => {
      // It is linked from the start, so that enforcement leaves no way in through a password reset.
      await saveLink(host, { user_id: id, organization_id, issuer: '', subject: row.id })
      return apply(host, call, async () => row, id)
    },
  )
}

/**
 * Entra, Okta and Google name a SAML user by their email or their sign-in name. When the directory
 * changes that, the link waits for the new subject, as that of an account that it has just made.
 */
async function followRenaming(
  host: Host,
  userId: string,
  old: DirectoryRow,
  row: DirectoryRow,
): Promise<void> {
  const link = (await linkOf(host, userId))!
  const namesOf = (it: DirectoryRow) => [it.user_name_key, it.email_key]
  const subject = link.subject.toLowerCase()
  const isGone = namesOf(old).includes(subject) && !namesOf(row).includes(subject)
  if (isGone) await saveLink(host, { ...link, issuer: '', subject: row.id })
}

/** `edit` gets the person as they are under the lock. */
export async function changePerson(
  host: Host,
  call: Call,
  id: string,
  edit: (old: Person) => Person,
): Promise<DirectoryRow> {
  const userId = await accountIdOf(host, await requirePerson(host, call, id))
  async function draft(host: Host): Promise<DirectoryRow> {
    const row = await requirePerson(host, call, id)
    const old: Person = JSON.parse(row.resource)
    const person = edit(old)
    // A removal often comes with a scrambled email, and must never fail for that.
    if (!person.active) return { ...rowFor(host, person, row), email_key: row.email_key }

    const email = await provedEmailOf(host, call, person)
    if (userId && (await isLinked(host, call, userId))) {
      const hasMoved = host.users.keyOf(email) !== row.email_key
      const changes = {
        ...(hasMoved && { email, emailVerified: true }),
        ...(nameOf(person) !== nameOf(old) && { name: nameOf(person) }),
      }
      await host.users.update(userId, changes, call.request)
      await followRenaming(host, userId, row, rowFor(host, person, row))
    }
    return rowFor(host, person, row)
  }
  return apply(host, call, draft, userId)
}

/** The row stays, unseen, so that the provider alone does not let the person back in. */
export async function deletePerson(host: Host, call: Call, id: string): Promise<void> {
  await changePerson(host, call, id, (old) => ({ ...old, active: false }))
  await tablesIn(host)
    .updateTable('auth_sso_directory')
    .set({ is_deleted: 1, resource: '{}' })
    .where('id', '=', id)
    .execute()
}
