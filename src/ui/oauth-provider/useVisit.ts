import { onScopeDispose } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import { problemOf } from '../../account/index.js'
import { readPreference } from '../browser/preferences.js'
import { Cancelled, Refused } from '../data/failure.js'
import { suggestIdentifier } from '../sign-in/suggest-identifier.js'
import { useAuthUi } from '../useAuthUi.js'

/** What the pages share that another app sends the browser to. */
export function useVisit() {
  const { pathOf, session, t } = useAuthUi()
  const route = useRoute()
  const router = useRouter()
  let isClosed = false
  onScopeDispose(() => (isClosed = true))

  const inQuery = (name: string) => [route.query[name]].flat()[0] ?? ''
  const isSignedIn = () => session.state.status === 'signed-in'

  function requestId(): string {
    const id = inQuery('request')
    if (/\w/.test(id)) return id
    throw new Refused({ code: 'invalid-token', message: t('apps.errors.invalid-token') })
  }

  /**
   * A session that could not reach the server at start-up is signed out too, and gives no reason.
   * So the server is asked about the cookie once more, and this rejects if it does not answer.
   */
  async function isGuest(): Promise<boolean> {
    await session.ready
    if (isSignedIn() || session.state.reason) return !isSignedIn()
    try {
      const remember = readPreference('remember') !== 'false'
      await session.signIn({ resume: undefined }, { remember })
    } catch (error) {
      if (problemOf(error)?.code !== 'session-ended' && !isSignedIn()) throw error
    }
    return !isSignedIn()
  }

  /** A reply that comes after the user has gone to another page must not move them. */
  function stopIfClosed(): void {
    if (isClosed) throw new Cancelled()
  }

  /** A redirect by a form would be blocked by `form-action`. Back skips this page. */
  function leaveFor(url: string): void {
    stopIfClosed()
    location.replace(url)
  }

  async function goToSignIn(identifier?: string, returnPath = route.fullPath): Promise<void> {
    if (identifier) suggestIdentifier(identifier)
    await router.replace({ path: pathOf('sign-in'), query: { return_to: returnPath } })
  }

  async function switchAccount(identifier?: string): Promise<void> {
    const returnPath = route.fullPath
    await session.signOut()
    await goToSignIn(identifier, returnPath)
  }

  return {
    inQuery,
    requestId,
    isGuest,
    isSignedIn,
    stopIfClosed,
    leaveFor,
    goToSignIn,
    switchAccount,
  }
}
