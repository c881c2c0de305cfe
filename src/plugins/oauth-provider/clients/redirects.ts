import type { ConsentQuestion } from '../../../protocol/index.js'

// Where a browser may be sent. A page follows these addresses, so none may be one that runs a script.

const MAX_LENGTH = 512

const BROWSER_SCHEMES =
  /^(javascript|vbscript|data|blob|file|filesystem|about|view-source|intent|ftp|wss?):$/

/** The port is the app's to choose (RFC 8252, section 7.3). */
const LOOPBACK = /^(http:\/\/(?:127\.0\.0\.1|\[::1\]|localhost))(?::\d{1,5})?(?=[/?]|$)/

export const REDIRECT_FORM = "with https, a loopback host or an app's own scheme, and no fragment"

export const isLoopbackUri = (uri: string) => LOOPBACK.test(uri)

/** It admits plain http, which `isInsecure` finds. */
export function isRedirectUri(uri: string): boolean {
  const isPlain = uri.length <= MAX_LENGTH && /^[a-z][!-~]+$/.test(uri) && !/[#*\\]/.test(uri)
  if (!isPlain || !URL.canParse(uri)) return false
  const { protocol, username, password } = new URL(uri)
  // A browser reads `https:path` as a path of the page that follows it.
  if (/^https?:$/.test(protocol) && !uri.startsWith(`${protocol}//`)) return false
  return !username && !password && !BROWSER_SCHEMES.test(protocol)
}

export const isInsecure = (uri: string) => uri.startsWith('http:') && !isLoopbackUri(uri)

export const isBackchannelUri = (uri: string) => isRedirectUri(uri) && /^https?:/.test(uri)

const withoutPort = (uri: string) => uri.replace(LOOPBACK, '$1')

/** They must be the same letter for letter, but for a loopback host's port. */
export const isRegistered = (registered: string[], uri: string) =>
  URL.canParse(uri) && registered.some((it) => withoutPort(it) === withoutPort(uri))

export function destinationOf(uri: string): NonNullable<ConsentQuestion['destination']> {
  const { protocol, host } = new URL(uri)
  if (isLoopbackUri(uri)) return { kind: 'loopback', name: host }
  if (/^https?:$/.test(protocol)) return { kind: 'site', name: host }
  return { kind: 'scheme', name: protocol }
}

/** The query that the address has is kept as it is written. */
export function withQuery(uri: string, added: Record<string, string | undefined>): string {
  const given = Object.entries(added).filter(([, value]) => value !== undefined)
  if (given.length === 0) return uri
  const query = new URLSearchParams(given as [string, string][])
  return `${uri}${uri.includes('?') ? '&' : '?'}${query}`
}
