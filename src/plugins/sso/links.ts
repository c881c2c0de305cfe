import {
  AuthError,
  type Account,
  type Host,
  type Source,
  type User,
} from '../../server/plugin/index.js'
import { connectionOf, METHOD, organizationsIn } from './connections.js'
import { organizationFor } from './domains.js'
import { tablesIn, type LinkRow } from './tables.js'

// Which account belongs to which provider, and what follows where that is enforced.

export const linkOf = (host: Host, userId: string) =>
  tablesIn(host)
    .selectFrom('auth_sso_links')
    .selectAll()
    .where('user_id', '=', userId)
    .executeTakeFirst()

export const findLink = (host: Host, link: Omit<LinkRow, 'user_id'>) =>
  tablesIn(host)
    .selectFrom('auth_sso_links')
    .selectAll()
    .where((eb) => eb.and(link))
    .executeTakeFirst()

/** In a transaction that has locked the user. */
export async function saveLink(host: Host, link: LinkRow): Promise<void> {
  // The foreign key locks the organisation's row, which its deletion takes only after this lock.
  await organizationsIn(host).lock(link.organization_id)
  await tablesIn(host)
    .insertInto('auth_sso_links')
    .values(link)
    .onConflict((conflict) => conflict.column('user_id').doUpdateSet(link))
    .execute()
}

export async function unlink(host: Host, userId: string, source: Source): Promise<void> {
  const link = await linkOf(host, userId)
  if (!link) return
  await tablesIn(host).deleteFrom('auth_sso_links').where('user_id', '=', userId).execute()
  await host.audit.record('sso-unlinked', { source, userId, scope: link.organization_id })
}

/** The user's membership, if they must come through its provider. That ends with the domain's proof. */
export async function enforcedOn(host: Host, user: Pick<User, 'id' | 'email'>) {
  const id = (await linkOf(host, user.id))?.organization_id
  if (!id || !(await connectionOf(host, id)).is_enforced) return undefined
  if ((await organizationFor(host, user.email)) !== id) return undefined
  return organizationsIn(host).membershipOf(id, user.id)
}

export const ssoRequired = (message = "Sign in through your organisation's provider.") =>
  new AuthError(403, 'sso-required', message)

/** An owner with two factors gets in all the same, or nobody could mend a broken connection. */
export async function enforce(
  host: Host,
  source: Source,
  {
    user,
    method,
    isMultiFactor,
    actorId,
    app,
  }: { user: Account; method: string; isMultiFactor?: boolean; actorId?: string; app?: string },
): Promise<void> {
  // Another app's access comes from a session that has passed here, and ends with that one's method.
  if (method === METHOD || actorId || app) return
  const membership = await enforcedOn(host, user)
  if (!membership) return
  if (membership.role !== 'owner' || !isMultiFactor) throw ssoRequired()
  await host.audit.record('sso-bypassed', {
    source,
    userId: user.id,
    scope: membership.id,
    detail: method,
  })
}

/** Ends the sessions that a user began in another way, if that is no longer allowed. */
export async function endOtherSessions(
  host: Host,
  user: Pick<User, 'id' | 'email'>,
  source: Source,
): Promise<void> {
  if (await enforcedOn(host, user)) await host.sessions.endOf([user.id], { except: METHOD }, source)
}

/** The same for every linked member of an organisation, but for the session `keep`. */
export async function endAllOtherSessions(
  host: Host,
  organizationId: string,
  keep: string,
  source: Source,
): Promise<void> {
  const links = tablesIn(host)
    .selectFrom('auth_sso_links')
    .select('user_id')
    .where('organization_id', '=', organizationId)
  const userIds = (await links.execute()).map((link) => link.user_id)
  const members = await organizationsIn(host).membersAmong(organizationId, userIds)
  for (let start = 0; start < members.length; start += 1000) {
    await host.sessions.endOf(members.slice(start, start + 1000), { except: METHOD, keep }, source)
  }
}

export const emailIsFixed = () =>
  ssoRequired("Your email belongs to your organisation's provider, so it cannot leave that domain.")

/** A provider speaks only for its own domains. Only the site's administrator takes a user out of those by force. */
export async function followEmail(
  host: Host,
  user: Account,
  { old, source }: { old: Account; source: Source },
): Promise<void> {
  const link = user.email !== old.email && (await linkOf(host, user.id))
  if (!link || (await organizationFor(host, user.email)) === link.organization_id) return
  if (!source.actorId && (await enforcedOn(host, old))) throw emailIsFixed()
  await unlink(host, user.id, source)
}
