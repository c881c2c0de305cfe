import { shallowRef, watch } from 'vue'
import * as account from '../../account/index.js'
import type { AppSignOut } from '../../account/index.js'
import { onceInBrowser } from '../browser/hydration.js'
import { useUiSession } from '../context.js'
import { failureOf, isSessionFailure } from '../data/failure.js'
import { useTask } from '../data/useTask.js'
import { useAuthUi } from '../useAuthUi.js'
import { useVisit } from './useVisit.js'
import { useAppWords } from './words.js'

type Step = 'checking' | 'question' | 'stayed' | 'signed-out'

/** The page that another app sends the user to, to sign out here too. */
export function useEndSession() {
  const { call, session } = useAuthUi()
  const { generation, status } = useUiSession()
  const { reword } = useAppWords()
  const visit = useVisit()
  const request = shallowRef<AppSignOut>()
  const step = shallowRef<Step>('checking')

  async function finish(): Promise<void> {
    // `signOut` resolves even if the server has not heard, and tries again only on this site's own
    // pages. Until it has heard, the other apps stay signed in, so the page does not leave.
    if (session.state.reason?.code === 'signed-out')
      await account.callRoute(session, 'POST /auth/sign-out', { asAnyone: true })
    step.value = 'signed-out'
    if (request.value?.redirect) visit.leaveFor(request.value.redirect)
  }

  async function signOut(): Promise<void> {
    visit.stopIfClosed()
    step.value = 'checking'
    await session.signOut()
    await finish()
  }

  async function start(): Promise<void> {
    step.value = 'checking'
    const id = visit.requestId()
    request.value = await call(account.getAppSignOut, id).catch(reword)
    if (await visit.isGuest()) return finish()
    try {
      const { mustAsk } = await call(account.checkAppSignOut, id).catch(reword)
      if (!mustAsk) return signOut()
      step.value = 'question'
    } catch (error) {
      // The stored session may turn out to have ended.
      if (isSessionFailure(failureOf(error)) && !visit.isSignedIn()) return finish()
      throw error
    }
  }

  const working = useTask((work: () => Promise<void>) => work())
  const retry = () => working.run(start)

  onceInBrowser(retry)
  watch([generation, status], () => ['checking', 'question'].includes(step.value) && retry())

  return {
    request,
    step,
    /** Its `failure` belongs to the step `checking`. */
    working,
    retry,
    signOut: () => working.run(signOut),
    stay: () => void (step.value = 'stayed'),
  }
}
