import { attempt } from '../attempt.js'
import type { Grant, Http } from '../backend.js'
import type { Context } from '../context.js'
import { SessionError, toSessionError } from '../error.js'
import { checkGrant } from '../rules/grant.js'
import { isMarker, NOBODY } from '../rules/record.js'
import { withLease } from '../shared/lease.js'
import { NEWS_MS, type Store } from '../shared/store.js'
import { beginSession, endSession, EXPIRED } from './grants.js'
import type { Renewals } from './renewal.js'
import type { SignIn } from './sign-in.js'
import type { SignOuts } from './sign-out.js'
import type { Users } from './user.js'

/** Resolves when the record next changes. */
const nextChange = (store: Store) =>
  new Promise<void>((resolve) => {
    const stop = store.changes.listen(() => (stop(), resolve()))
  })

/** Takes over the app's older tokens. The record that this leaves keeps it from running again. */
function migrate(context: Context, store: Store): Promise<void> {
  return withLease(context, store, nextChange(store), async () => {
    try {
      const grant = await context.within(context.migrate!())
      if (!grant) return store.commit({ ...NOBODY, epoch: 1 })
      checkGrant(grant, context.backend.cookieSession)
      beginSession(context, store, 1, grant, true)
    } catch (error) {
      // Nothing is stored, so a mended `migrate` still finds the older tokens.
      console.error(error)
    }
  })
}

/** A cookie session's grant, where only the user's route can tell whether there is one. */
async function askWhose(users: Users): Promise<Grant> {
  const user = await users.ownerOf({})
  if (user) return { user }
  // `null` is the backend's word that nobody is signed in. An empty reply could be anyone's.
  throw new SessionError(user === null ? 'session-ended' : 'unreachable', EXPIRED)
}

/** Finds the session, once storage is read. Resolves with the message of a failed `start`. */
export async function startUp(
  context: Context,
  store: Store,
  renewals: Renewals,
  users: Users,
  signOuts: SignOuts,
  signIn: SignIn,
): Promise<string | undefined> {
  const { backend, within } = context
  const { current } = store
  const askedAt = store.stamp()
  let notice: string | undefined

  const stored = current()
  store.ask()
  if (isMarker(stored)) await context.pause(NEWS_MS, nextChange(store))
  if (context.migrate && !current().epoch) await migrate(context, store)

  const restored = current()
  if (backend.start) {
    const source = (http: Http) => within(backend.start!(http), 2 * context.timeout)
    await signIn(source, true, true, askedAt).catch((error) => {
      notice = toSessionError(error).message
    })
  }

  // A sign-out of this very moment can show before the note that the server has not been told.
  const isNews = restored !== stored || Math.abs(context.wallClock() - restored.epoch) < NEWS_MS
  if (backend.cookieSession && restored.told && isNews) await context.pause(NEWS_MS)
  const hasUntold = await signOuts.hasUntold()
  void signOuts.retry()
  if (backend.cookieSession && current() === restored && (restored.grant || !hasUntold)) {
    const source = backend.renew ?? (backend.user && (() => askWhose(users)))
    if (source) await attempt(() => renewals.renew(source))
  }
  if (!backend.renew && store.isDue()) endSession(context, store)

  const { grant, user } = current()
  // A stored user shows at once, and is checked in the background.
  if (grant && !user) await users.refresh()
  else if (grant && user === restored.user) void users.refresh()
  return notice
}
