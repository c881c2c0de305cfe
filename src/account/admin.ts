import type { Session } from '../core/index.js'
import { call, showingUser, withQuery } from './call.js'
import { postOnce } from './idempotency.js'
import type {
  AuditEntry,
  FieldChanges,
  Identifiers,
  Page,
  PageQuery,
  SecondFactors,
  User,
} from './types.js'

type UserFields = Identifiers &
  Partial<Pick<User, 'name' | 'roles' | 'emailVerified' | 'disabled'>> & {
    locale?: string | null
    fields?: FieldChanges
  }

// Adding or deleting a user, and changing their roles, email, phone number, password or second
// factor, need a recent sign-in.

const pathOf = (id: string) => `/admin/users/${encodeURIComponent(id)}`

/**
 * The newest first. `search` takes an id, or words in any order, each of which is a part of a
 * username, email, phone number or name, whatever its case or accents.
 *
 * @example
 * const first = await listUsers(session, { search: 'kim' })
 * if (first.next) await listUsers(session, { search: 'kim', cursor: first.next })
 */
export function listUsers(
  session: Session,
  query: PageQuery & { search?: string; role?: string; disabled?: boolean } = {},
): Promise<Page<User>> {
  return call(session, 'GET', withQuery('/admin/users', query))
}

export async function getUser(session: Session, id: string): Promise<User> {
  return (await call<{ user: User }>(session, 'GET', pathOf(id))).user
}

/** Whether no account has this username, email or phone number. */
export async function isIdentifierFree(session: Session, identifier: string): Promise<boolean> {
  const path = withQuery('/admin/identifiers', { identifier })
  return (await call<{ free: boolean }>(session, 'GET', path)).free
}

/**
 * `invite: true` mails the user a link to choose a password. It needs mail on, an `email` and no
 * `password`. After a lost reply, the same call gives the user that the first one added.
 *
 * @example
 * await createUser(session, { email: 'lee@example.com', invite: true })
 */
export async function createUser(
  session: Session,
  user: UserFields & { password?: string; invite?: boolean },
): Promise<User> {
  return (await postOnce<{ user: User }>(call, session, '/admin/users', user)).user
}

/** Mails a new invitation to a user who has an email and no password. */
export function resendInvitation(session: Session, id: string): Promise<void> {
  return call(session, 'POST', `${pathOf(id)}/invitation`, {})
}

/**
 * Edits, disables or enables. `roles` replaces every role, and so can undo another administrator's
 * change; `addRoles` and `removeRoles` cannot. Taking away the last admin fails with `last-admin`.
 *
 * @example
 * await updateUser(session, id, { addRoles: ['editor'] })
 */
export async function updateUser(
  session: Session,
  id: string,
  changes: UserFields & { addRoles?: string[]; removeRoles?: string[] },
): Promise<User> {
  const reply = call<{ user: User }>(session, 'PATCH', pathOf(id), changes)
  return (await showingUser(session, reply)).user
}

export function deleteUser(session: Session, id: string): Promise<void> {
  return call(session, 'DELETE', pathOf(id))
}

/** Also ends the user's sessions. */
export function setUserPassword(session: Session, id: string, password: string): Promise<void> {
  return call(session, 'PUT', `${pathOf(id)}/password`, { password })
}

export function endUserSessions(session: Session, id: string): Promise<void> {
  return call(session, 'DELETE', `${pathOf(id)}/sessions`)
}

/** The server answers when the last session has ended, and a million can take it minutes. */
const END_ALL_MS = 600_000

/** Ends the sessions of every user, all but this one. Needs a recent sign-in. */
export function endAllSessions(session: Session): Promise<void> {
  return call(session, 'DELETE', '/admin/sessions', undefined, undefined, END_ALL_MS)
}

export function getUserSecondFactors(session: Session, id: string): Promise<SecondFactors> {
  return call(session, 'GET', `${pathOf(id)}/second-factor`)
}

/** For a user who has lost both the authenticator and the recovery codes. */
export function removeUserSecondFactor(session: Session, id: string): Promise<void> {
  return call(session, 'DELETE', `${pathOf(id)}/second-factor`)
}

/** Opens or closes sign-up. `getConfig` tells which it is. */
export function setSignUpOpen(session: Session, open: boolean): Promise<void> {
  return call(session, 'PATCH', '/admin/settings', { signUp: open })
}

/**
 * The audit log, the newest first. `user` and `involving` are ids: the first gives what happened to
 * a user, and the second also what they did to others. `search` is `involving` by name, which
 * finds a deleted user too.
 */
export function listAudit(
  session: Session,
  query: PageQuery & { event?: string; user?: string; involving?: string; search?: string } = {},
): Promise<Page<AuditEntry>> {
  return call(session, 'GET', withQuery('/admin/audit', query))
}
