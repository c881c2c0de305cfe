import type { LookupAddress } from 'node:dns'
import { lookup as systemLookup } from 'node:dns/promises'
import { isIP, type LookupFunction } from 'node:net'
import { readUpTo } from './body.js'
import { isPublicAddress } from './public-addresses.js'

const TIMEOUT_MS = 8_000
const MAX_BYTES = 1024 * 1024
const MAX_REDIRECTS = 3

export interface PublicFetchOptions {
  /** Host names, each with or without a port, that may be private and may use plain http. */
  allowHosts?: readonly string[]
  /** Gives the addresses of a host name. Default: the system's resolver. */
  lookup?(hostname: string): Promise<LookupAddress[]>
}

export interface Call {
  method?: string
  headers?: Record<string, string>
  body?: string | URLSearchParams
  redirect?: 'manual'
}

/** Its message says what went wrong, and may be shown to whoever gave the URL. */
export class FetchRefused extends Error {
  override readonly name = 'FetchRefused'
}

const isPrivate = (host: string) => new FetchRefused(`${host} is not a public address.`)

/**
 * A `fetch` for URLs that strangers type. It reaches only public https addresses, follows up to three
 * redirects of a GET, and reads at most 1 MB within 8 seconds. It rejects with a `FetchRefused`.
 *
 * @example
 * const fetchPublic = createPublicFetch({ allowHosts: ['idp.internal'] })
 */
export function createPublicFetch(options: PublicFetchOptions = {}) {
  const { lookup = (hostname) => systemLookup(hostname, { all: true }) } = options
  const allowed = options.allowHosts?.map((host) => host.trim().toLowerCase()) ?? []

  async function addressesOf(url: URL): Promise<LookupAddress[]> {
    const isAllowed = allowed.includes(url.hostname) || allowed.includes(url.host)
    const isSecure = url.protocol === 'https:' || (isAllowed && url.protocol === 'http:')
    if (!isSecure || url.username) throw new FetchRefused('The URL must begin with https://.')

    const host = url.hostname.replace(/^\[|\]$/g, '')
    const found = isIP(host) ? [{ address: host, family: isIP(host) }] : await lookup(host)
    const usable = found.filter(({ address }) => isAllowed || isPublicAddress(address))
    if (usable.length === 0) throw isPrivate(url.hostname)
    return usable
  }

  async function send(url: URL, { method = 'GET', headers, body }: Call, signal: AbortSignal) {
    const addresses = await addressesOf(url)
    // The socket gets the very addresses that were checked, so a second answer of DNS changes nothing.
    const pinned: LookupFunction = (_host, { all }, done) =>
      all ? done(null, addresses) : done(null, addresses[0]!.address, addresses[0]!.family)
    const { Client } = await import('undici')
    const client = new Client(url.origin, { connect: { lookup: pinned } })
    try {
      const path = url.pathname + url.search
      const reply = await client.request({ path, method, headers, body: body?.toString(), signal })
      const bytes = await readUpTo(reply.body, MAX_BYTES)
      if (bytes.length > MAX_BYTES) throw new FetchRefused(`${url.host} sent more than 1 MB.`)
      const pairs = Object.entries(reply.headers).map(([name, value]) => [name, String(value)])
      const init = { status: reply.statusCode, headers: Object.fromEntries(pairs) }
      return new Response(bytes.length > 0 ? new Uint8Array(bytes) : null, init)
    } finally {
      await client.destroy()
    }
  }

  async function follow(url: URL, call: Call, signal: AbortSignal): Promise<Response> {
    // A call with credentials goes where it was meant to, or nowhere.
    const isPlainRead = (call.method ?? 'GET') === 'GET' && !call.headers?.authorization
    const mayRedirect = isPlainRead && call.redirect !== 'manual'
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await send(url, call, signal)
      const isRedirect = [301, 302, 303, 307, 308].includes(response.status)
      const location = isRedirect && mayRedirect && response.headers.get('location')
      if (!location) return response
      url = new URL(location, url)
    }
    throw new FetchRefused(`${url.host} redirects too often.`)
  }

  return async (url: string | URL, call: Call = {}): Promise<Response> => {
    if (!URL.canParse(String(url))) throw new FetchRefused('This is not a URL.')
    const signal = AbortSignal.timeout(TIMEOUT_MS)
    return follow(new URL(url), call, signal).catch((error) => {
      if (error instanceof FetchRefused) throw error
      const cause = signal.aborted ? 'it did not answer in time' : (error.code ?? error.name)
      throw new FetchRefused(`${new URL(url).host} could not be reached: ${cause}.`)
    })
  }
}
