import { safeReturnTo } from 'handstamp/vue'
import { useRoute } from 'vue-router'
import { api } from '../api/index.js'
import { readPreference, savePreference } from '../preferences.js'
import { useFragment } from '../ui/useFragment.js'
import { useTask } from '../ui/useTask.js'
import type { Flow } from './useSignIn.js'

/** Sends the browser to a provider's site. */
export function useLeaveForProvider(flow: Flow) {
  const route = useRoute()

  return useTask(async (provider: string) => {
    const wanted = flow.isOverPage ? route.fullPath : route.query.return_to
    const returnTo = safeReturnTo(wanted, '/profile')
    // The way back is a new page load, which would tick "Keep me signed in" again.
    savePreference('remember', String(flow.remember))
    location.assign(await api.account.providerSignInUrl(provider, { returnTo }))
  })
}

/** A provider sends the user back to the sign-in page, with a ticket or an error. */
export function useReturnFromProvider(flow: Flow) {
  const redeeming = useTask((ticket: string) => flow.send({ ticket }))

  useFragment((values) => {
    const ticket = values.get('ticket')
    const error = values.get('error')
    flow.remember = readPreference('remember') !== 'false'
    if (ticket) void redeeming.run(ticket)
    else if (error) flow.setback = { code: error }
  })
  return redeeming
}
