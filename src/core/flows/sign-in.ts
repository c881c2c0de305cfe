import { attempt } from '../attempt.js'
import type { Grant, Http } from '../backend.js'
import { createHttp } from '../calls/http.js'
import type { Context } from '../context.js'
import { SessionError, toSessionError } from '../error.js'
import { checkGrant } from '../rules/grant.js'
import type { Store } from '../shared/store.js'
import { beginSession } from './grants.js'
import type { SignOuts } from './sign-out.js'
import type { Users } from './user.js'

/**
 * Starts a generation with the grant that `source` gives. An optional one may be absent. `epoch`
 * says when it was asked for: a later sign-in or sign-out in any tab wins, however slow this is.
 */
export type SignIn = (
  source: (http: Http) => Promise<(Grant & { remember?: boolean }) | undefined | void>,
  remember: boolean,
  isOptional?: boolean,
  epoch?: number,
) => Promise<void>

export function createSignIn(
  context: Context,
  store: Store,
  users: Users,
  signOuts: SignOuts,
): SignIn {
  const { backend } = context

  return async (source, remember, isOptional, epoch = store.stamp()) => {
    store.post({ stamp: epoch })

    let lastBody: unknown
    const http = createHttp(context, store, {
      refusal: 'invalid-credentials',
      acceptsPage: () => true,
      onBody: (body) => (lastBody = body),
    })
    const given = await source(http).catch((error) => {
      throw toSessionError(error)
    })
    if (!given && isOptional) return
    remember = given?.remember ?? remember
    checkGrant(given, backend.cookieSession, lastBody)
    const arrived = context.wallClock()
    const grant: Grant = { ...given }
    const user =
      grant.user ??
      (await attempt(() => users.ownerOf(grant, (slid) => Object.assign(grant, slid))))

    let id: string | undefined
    if (store.current().epoch < epoch) {
      id = beginSession(context, store, epoch, { ...grant, user }, remember, arrived)
      void signOuts.dropOutdated()
      if (!user) await users.refresh()
      await store.sync()
    } else void signOuts.tell(grant)

    const record = store.current()
    if (record.id !== id || !record.grant) {
      throw new SessionError(
        'session-ended',
        record.reason?.message ?? 'A later sign-in or sign-out cancelled this sign-in.',
      )
    }
  }
}
