import { shallowRef, watch } from 'vue'
import * as account from '../../account/index.js'
import type { AppRequest, ConsentStep } from '../../account/index.js'
import { onceInBrowser } from '../browser/hydration.js'
import { useUiSession } from '../context.js'
import { Cancelled, failureOf, isSessionFailure } from '../data/failure.js'
import { useTask } from '../data/useTask.js'
import { useAuthUi } from '../useAuthUi.js'
import { useVisit } from './useVisit.js'
import { useAppWords } from './words.js'

/** With `changed`, another tab has signed out or switched the user since the page last asked. */
type State = ConsentStep | { step: 'checking' } | { step: 'changed' }

/** The page that another app sends the user to, to sign in and to allow it. */
export function useAppConsent() {
  const { call, identityRequest, session } = useAuthUi()
  const { generation, status } = useUiSession()
  const { reword } = useAppWords()
  const visit = useVisit()
  const request = shallowRef<AppRequest>()
  const state = shallowRef<State>({ step: 'checking' })
  /** The call that gave the last redirect. */
  let lastCall: () => Promise<void>

  function follow(next: ConsentStep): void {
    state.value = next
    if (next.step === 'done') visit.leaveFor(next.redirect)
  }

  async function cancel(): Promise<void> {
    lastCall = cancel
    const { redirect } = await call(account.cancelAppRequest, visit.requestId()).catch(reword)
    follow({ step: 'done', redirect })
  }

  async function answer(input: { allow?: true } = {}): Promise<void> {
    lastCall = () => answer(input)
    const askedIn = session.state.generation
    const next = await call(account.answerAppRequest, visit.requestId(), input).catch(reword)
    if (session.state.generation === askedIn) follow(next)
    else state.value = { step: 'changed' }
  }

  async function prove(): Promise<void> {
    visit.stopIfClosed()
    const isProved = await new Promise<boolean>((settle) => (identityRequest.value = { settle }))
    identityRequest.value = undefined
    if (!isProved) throw new Cancelled()
    await answer()
  }

  function asGuest({ isSilent, loginHint }: AppRequest): Promise<void> {
    visit.stopIfClosed()
    return isSilent ? cancel() : visit.goToSignIn(loginHint)
  }

  async function start(): Promise<void> {
    state.value = { step: 'checking' }
    allowing.failure = undefined
    proving.failure = undefined
    const asked = await call(account.getAppRequest, visit.requestId()).catch(reword)
    request.value = asked
    if (await visit.isGuest()) return asGuest(asked)
    try {
      await answer()
    } catch (error) {
      const failure = failureOf(error)
      // The stored session may turn out to have ended.
      if (isSessionFailure(failure) && !visit.isSignedIn()) return asGuest(asked)
      if (failure?.code === 'impersonating' && asked.isSilent) return cancel()
      throw error
    }
    // The dialog opens by itself only this once, so a proof that does not count makes no loop.
    if ((state.value as State).step === 'prove') void proving.run()
  }

  const starting = useTask(start)
  const proving = useTask(prove)
  const allowing = useTask(async () => {
    if (state.value.step === 'consent') await answer({ allow: true })
  })
  const switching = useTask(() => {
    const isOtherExpected = state.value.step === 'other-user'
    return visit.switchAccount(isOtherExpected ? request.value?.loginHint : undefined)
  })

  /** What was asked of one user is not for the next to answer. */
  function onSessionChange(): void {
    if (switching.busy) return
    if (state.value.step === 'checking') void starting.run()
    else state.value = { step: 'changed' }
  }
  onceInBrowser(starting.run)
  watch([generation, status], onSessionChange, { flush: 'sync' })

  return {
    request,
    state,
    starting,
    proving,
    allowing,
    switching,
    cancelling: useTask(cancel),
    /** At the step `done`: opens the app again, with a new code, since a code is short-lived. */
    reopening: useTask(() => lastCall()),
  }
}
