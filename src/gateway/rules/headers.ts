export type HeaderMap = Record<string, string | string[] | undefined>

const HOP_BY_HOP = 'connection keep-alive proxy-connection te trailer transfer-encoding upgrade'

const namesIn = (...lists: string[]) => new Set(lists.join(' ').split(' '))

const NOT_FORWARDED = namesIn(
  HOP_BY_HOP,
  'host expect origin cookie authorization proxy-authorization handstamp-session',
  // The API would believe these of a proxy, and the last two would let a page choose another path.
  'forwarded x-real-ip x-original-url x-rewrite-url',
  // CGI would show it to the API as the variable HTTP_PROXY.
  'proxy',
)

const NOT_RETURNED = namesIn(
  HOP_BY_HOP,
  'set-cookie authorization proxy-authenticate handstamp-error',
  // These would now speak for the app's whole origin.
  'alt-svc clear-site-data service-worker-allowed strict-transport-security',
  'secure-session-registration secure-session-challenge',
  // These would outrank Cache-Control in a shared cache.
  'cdn-cache-control cloudflare-cdn-cache-control surrogate-control x-accel-expires',
)

const listOf = (value: HeaderMap[string]): string[] =>
  value
    ? String(value)
        .split(',')
        .map((item) => item.trim())
    : []

/** The further headers that a message says are for one hop. */
const perHopIn = ({ connection }: HeaderMap): string[] =>
  connection === 'keep-alive' ? [] : listOf(connection?.toString().toLowerCase())

/** Whether the body is in a transfer coding that is not undone here, such as `gzip, chunked`. */
export const hasOtherCoding = (headers: HeaderMap): boolean =>
  listOf(headers['transfer-encoding']).some((coding) => coding.toLowerCase() !== 'chunked')

/** The browser's headers that the API may see. */
export function forwardedHeaders(given: HeaderMap, clientIp: string | null): HeaderMap {
  const perHop = perHopIn(given)
  const headers: HeaderMap = {}
  for (const name in given) {
    // CGI, WSGI and Rack read an underscore as a hyphen.
    const asRead = name.includes('_') ? name.replaceAll('_', '-') : name
    const isDropped = NOT_FORWARDED.has(asRead) || asRead.startsWith('x-forwarded-')
    if (!isDropped && !perHop.includes(name)) headers[name] = given[name]
  }
  if (clientIp) headers['x-forwarded-for'] = clientIp
  return headers
}

/**
 * Nothing weaker keeps one user's reply from the next. A browser passes over `Vary` and `no-cache`
 * for Back and for a picture that the page has shown, and an API may give two users one ETag.
 */
const noStore = (given: HeaderMap[string]): string =>
  given && /no-transform/i.test(String(given)) ? 'no-store, no-transform' : 'no-store'

const BY_SESSION = 'Cookie, Handstamp-Session'

export interface Secrets {
  /** Headers in which the backend's `slide` looks for a token. */
  names: ReadonlySet<string>
  tokens: readonly string[]
}

/** The API's headers that the browser may see, made safe to come from the app's own origin. */
export function returnedHeaders(given: HeaderMap, secrets: Secrets): HeaderMap {
  const perHop = perHopIn(given)
  const headers: HeaderMap = {}
  for (const name in given) {
    const value = given[name]
    const isDropped =
      NOT_RETURNED.has(name) || name.startsWith('access-control-') || perHop.includes(name)
    const isSecret =
      secrets.names.has(name) || secrets.tokens.some((token) => String(value).includes(token))
    if (!isDropped && !isSecret && name !== 'content-length') headers[name] = value
  }
  // Once Node knows the length, it refuses a Content-Disposition with a file name in UTF-8.
  if (given['content-length']) headers['content-length'] = given['content-length']

  headers['x-content-type-options'] = 'nosniff'
  headers['cache-control'] = noStore(headers['cache-control'])
  // A service worker's cache passes over `no-store`, and heeds only this.
  headers.vary = headers.vary ? [...listOf(headers.vary), BY_SESSION].join(', ') : BY_SESSION
  // Browsers will not show a sandboxed PDF, and run none of its scripts in the page's origin.
  const isPdf = /^application\/pdf\s*(;[^,]*)?$/i.test(String(headers['content-type']))
  if (!isPdf) {
    const policy = headers['content-security-policy']
    headers['content-security-policy'] = policy ? `${policy}, sandbox` : 'sandbox'
  }
  return headers
}

export function toHeaders(map: HeaderMap): Headers {
  const headers = new Headers()
  for (const [name, values] of Object.entries(map)) {
    for (const value of [values ?? []].flat()) headers.append(name, value)
  }
  return headers
}
