import type { Grant } from '../backend.js'
import type { Context } from '../context.js'
import { withGrant } from '../rules/grant.js'
import { ended, isSameUser, NOBODY } from '../rules/record.js'
import type { Store } from '../shared/store.js'

/** Starts a generation, unless its user is back from `'expired'`. Returns the record's id. */
export function beginSession(
  { newId, wallClock }: Context,
  store: Store,
  epoch: number,
  grant: Grant,
  remember: boolean | undefined,
  arrived = wallClock(),
): string {
  const before = store.current()
  const id = newId()
  const isBack = !before.grant && isSameUser(before.user, grant.user)
  const generation = isBack ? before.generation : id
  store.commit(withGrant({ ...NOBODY, epoch, id, generation, remember }, grant, arrived, 0))
  return id
}

export const EXPIRED = 'The session has expired.'

export function endSession({ signInInPlace }: Context, store: Store, message = EXPIRED): void {
  const record = store.current()
  if (record.grant) store.commit(ended(record, message, signInInPlace))
}

/** Whether the cookie now belongs to someone else, as after a sign-in on the server's own page. */
export function isOtherUser({ backend }: Context, store: Store, user: unknown): boolean {
  const known = store.current().user
  return backend.cookieSession && known && user && !isSameUser(known, user)
}
