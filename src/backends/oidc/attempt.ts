import { SessionError } from '../../core/index.js'
import { leavePageFor } from '../leave.js'

/** What a sign-in must remember while the browser is away at the provider. */
export interface Flow {
  state: string
  nonce: string
  verifier: string
  redirectUri: string
  /** The API that the tokens are for (RFC 8707). The token endpoint must be told too. */
  resource?: string
  /** Those of further APIs, if the backend's own API has none. */
  otherResources?: string[]
  /** The scope of the backend's own API, if further APIs have added `otherScope` to the request. */
  scope?: string
  otherScope?: string
  /** The `max_age` that was asked for, in seconds. */
  maxAge?: number
}

/** The same, as a page keeps it. */
export interface Attempt extends Flow {
  /** The URL where it began, which holds the return path. */
  from: string
  remember: boolean
}

const RESPONSE_PARAMS = 'code state iss session_state scope error error_description error_uri'

/** Goes to the provider. Settles only if the user comes back to this very page with Back. */
export function leaveFor(url: URL, key: string, attempt: Attempt): Promise<never> {
  try {
    sessionStorage.setItem(key, JSON.stringify(attempt))
  } catch (cause) {
    const message = 'Sign-in needs sessionStorage. Allow this site to store data.'
    throw new SessionError('misconfigured', message, { cause })
  }
  return leavePageFor(url)
}

/**
 * If the page's URL holds the provider's response, takes it out, with the attempt that it answers.
 * Both are gone afterwards, so that a reload trades no code twice.
 */
export function takeResponse(key: string, redirectUri: string) {
  const url = new URL(location.href)
  const response = new URLSearchParams(url.search)
  const isResponse = response.has('state') && (response.has('code') || response.has('error'))
  // Elsewhere in the app, `code` and `state` are the app's own parameters.
  if (!isResponse || url.pathname !== new URL(redirectUri).pathname) return undefined

  const attempt = takeAttempt(key)
  for (const name of RESPONSE_PARAMS.split(' ')) url.searchParams.delete(name)
  history.replaceState(history.state, '', attempt?.from ?? url)
  return { response, attempt }
}

function takeAttempt(key: string): Attempt | undefined {
  try {
    const stored = sessionStorage.getItem(key)
    sessionStorage.removeItem(key)
    return stored ? JSON.parse(stored) : undefined
  } catch {
    return undefined
  }
}
