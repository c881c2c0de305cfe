import { handstampGateway } from 'handstamp/backends'
import { vi } from 'vitest'

/** Calls `signIn`, and gives the URL that the page leaves for. */
function leave(session) {
  return new Promise((assign, reject) => {
    vi.stubGlobal('addEventListener', () => {})
    vi.stubGlobal('location', { pathname: '/', search: '', hash: '', assign })
    session.signIn().catch(reject)
  }).finally(() => vi.stubGlobal('location', undefined))
}

/**
 * The contract's `signIn` through a gateway, which goes from URL to URL as a browser would, and loads
 * the app again. `visit(url, credentials, device)` gives the next URL.
 */
export const signInByRedirects =
  (visit) =>
  async ({ device, session }, credentials) => {
    let url = new URL(await leave(session))
    while (url.pathname !== '/') url = new URL(await visit(url, credentials, device), url)

    // The next page reads the reason for a failure from a cookie.
    vi.stubGlobal('document', { cookie: device.scriptCookies() })
    try {
      await handstampGateway().start()
    } finally {
      vi.stubGlobal('document', undefined)
    }
    return device.open()
  }
