import { computed, shallowRef, watch } from 'vue'
import { useRouter } from 'vue-router'
import * as account from '../../account/index.js'
import type { ConsentQuestion } from '../../account/index.js'
import { onceInBrowser } from '../browser/hydration.js'
import { useHistoryState } from '../browser/useHistoryState.js'
import { useUiSession } from '../context.js'
import { failureOf } from '../data/failure.js'
import { useTask } from '../data/useTask.js'
import { required } from '../forms/rules.js'
import { useForm } from '../forms/useForm.js'
import { useAuthUi } from '../useAuthUi.js'
import { useVisit } from './useVisit.js'
import { useAppWords } from './words.js'

/** The code as the device shows it, however it was typed. */
const asShown = (typed: string) =>
  typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^A-Z\d]/g, '')
    .replace(/^.{4}(?=.)/, '$&-')

/** The page on which a user types the code that a device shows, and allows that device. */
export function useDeviceConsent() {
  const { call } = useAuthUi()
  const { generation } = useUiSession()
  const { reword } = useAppWords()
  const visit = useVisit()
  const router = useRouter()
  const asked = shallowRef<{ code: string; question: ConsentQuestion }>()
  // A code that is answered is wrong from then on, and a reload must not say that.
  const answered = useHistoryState<{ code: string; isAllowed: boolean }>('device')
  const codeInUrl = () => asShown(visit.inQuery('user_code'))
  const result = computed(() => (answered.value?.code === codeInUrl() ? answered.value : undefined))

  const form = useForm({ userCode: codeInUrl() }, { userCode: required }, async ({ userCode }) => {
    const question = await call(account.checkDeviceCode, userCode).catch(reword)
    const code = asShown(userCode)
    visit.stopIfClosed()
    // There it outlives a reload, and a new sign-in.
    await router.replace({ query: { user_code: code } })
    asked.value = { code, question }
  })

  async function answer(isAllowed: boolean): Promise<void> {
    if (!asked.value) return
    const { code } = asked.value
    try {
      await call(account.answerDeviceCode, { userCode: code, allow: isAllowed }).catch(reword)
      answered.value = { code, isAllowed }
    } catch (error) {
      const fault = failureOf(error)?.fieldCodes?.userCode
      if (!fault) throw error
      form.errors.userCode = fault
    }
    asked.value = undefined
  }

  onceInBrowser(() => codeInUrl() && !result.value && form.submit())
  watch(generation, () => (asked.value = answered.value = undefined), { flush: 'sync' })

  return {
    form,
    /** The question, once the server knows the code. */
    asked,
    result,
    allowing: useTask(() => answer(true)),
    cancelling: useTask(() => answer(false)),
    switching: useTask(() => visit.switchAccount()),
  }
}
