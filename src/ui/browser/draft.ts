import type { SessionError } from '../../core/index.js'
import { isBrowser } from './hydration.js'

/** What a sign-in that is under way must keep over a reload. It is this tab's alone. */
export interface Draft {
  identifier?: string
  challenge?: SessionError['challenge']
  /** The step at which the dialog stood, which has no URL to keep it in. */
  dialogStep?: string
  /** The page was unloaded during the sign-in, by a reload or for another site. */
  wasHidden?: boolean
  /** The username, email or phone of a sign-up that was sent and has had no answer. */
  unansweredSignUp?: string
  /** The last letters of the first authenticator key that this tab has shown. */
  firstKeyEnding?: string
}

const KEY = 'app:sign-in'
const EMPTY: Draft = {
  identifier: undefined,
  challenge: undefined,
  dialogStep: undefined,
  unansweredSignUp: undefined,
  firstKeyEnding: undefined,
}

export function readDraft(): Draft {
  if (!isBrowser()) return {}
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? '{}')
  } catch {
    return {}
  }
}

export function saveDraft(changes: Draft): void {
  if (!isBrowser()) return
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ ...readDraft(), ...changes }))
  } catch {
    // Where storage is blocked, a reload starts the sign-in again.
  }
}

/** At the end of a sign-in, so that the next person at this tab does not find the last one's name. */
export const clearDraft = (): void => saveDraft(EMPTY)
