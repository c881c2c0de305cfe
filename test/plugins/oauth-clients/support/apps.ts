import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { oidc } from 'handstamp/backends'
import { serveGateway } from 'handstamp/gateway'
import { vi } from 'vitest'
import { startApache } from '../../../services/daemon.js'
import { programOf } from '../../../services/find.js'
import { freePort, listenFetch } from '../../../services/listen.js'
import { startProgram } from '../../../services/program.js'
import { SECRET } from './provider.js'

// Each app is on localhost, and so on another site than the provider, which is on 127.0.0.1.

export const ORDERS = 'https://orders.example.test'
export const BILLING = 'https://billing.example.test'

const SCRIPT = 'dist/handstamp.global.js'

const pageWith = (
  backend,
) => `<!doctype html><title>App</title><script src="/handstamp.js"></script>
  <script>session = Handstamp.createSession({ backend: Handstamp.${backend} })</script>`

async function introspect(issuer, token) {
  const body = new URLSearchParams({ client_id: 'api', client_secret: SECRET, token })
  return (await fetch(`${issuer}/oauth/introspect`, { method: 'POST', body })).json()
}

/**
 * What stands behind the other apps, and answers with what the provider says of the token that it
 * gets. At `/` it is an app itself, with the `oidc` preset in the page.
 */
export async function startSite(issuer) {
  const preset = { baseURL: '/api', issuer, clientId: 'page', params: { resource: ORDERS } }
  const page = pageWith(`oidc(${JSON.stringify({ ...preset, postLogoutRedirectUri: '/' })})`)
  const site = await listenFetch(async ({ url, headers }) => {
    const { pathname } = new URL(url)
    if (pathname === '/') return new Response(page, { headers: { 'content-type': 'text/html' } })
    if (pathname === '/handstamp.js') return new Response(readFileSync(SCRIPT))
    if (pathname === '/signed-out') return new Response('Signed out')
    const token =
      headers.get('x-forwarded-access-token') ??
      headers.get('oidc_access_token') ??
      headers.get('authorization')?.slice('Bearer '.length)
    const described = await introspect(issuer, token ?? 'none')
    return Response.json(described, { status: described.active ? 200 : 401 })
  })
  return { ...site, inBrowser: site.url.replace('127.0.0.1', 'localhost') }
}

export async function startOauth2Proxy(issuer, site, more = {}) {
  const port = await freePort()
  const url = `http://localhost:${port}`
  const flags = {
    provider: 'oidc',
    'oidc-issuer-url': issuer,
    'client-id': 'proxy',
    'client-secret': SECRET,
    'code-challenge-method': 'S256',
    'insecure-oidc-skip-nonce': false,
    'http-address': `127.0.0.1:${port}`,
    'redirect-url': `${url}/oauth2/callback`,
    upstream: site.url,
    'email-domain': '*',
    'cookie-secret': 'a-cookie-secret-of-32-characters',
    'cookie-secure': false,
    'pass-access-token': true,
    'skip-provider-button': true,
    ...more,
  }
  const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`)
  const { stop } = await startProgram(programOf('oauth2Proxy'), args)
  await vi.waitFor(() => fetch(`http://127.0.0.1:${port}/ping`), { timeout: 20_000 })
  return { url, stop }
}

export async function startModAuthOpenIdc(issuer, site, port, directive = '') {
  const url = `http://localhost:${port}`
  const { stop } = await startApache(
    port,
    `OIDCProviderMetadataURL ${issuer}/.well-known/openid-configuration
    OIDCClientID apache
    OIDCClientSecret ${SECRET}
    OIDCRedirectURI ${url}/callback
    OIDCCryptoPassphrase a-passphrase-for-tests
    OIDCScope "openid email"
    OIDCPKCEMethod S256
    ${directive}
    ProxyPass /callback !
    ProxyPass / ${site.url}/
    <Location />
      AuthType openid-connect
      Require valid-user
    </Location>
    <Location /silent>
      OIDCPathAuthRequestParams prompt=none
    </Location>
    <LocationMatch ^/(signed-out|favicon.ico)>
      AuthType None
      Require all granted
    </LocationMatch>`,
  )
  return { url, stop }
}

export async function startGateway(issuer, site, port, params = { resource: ORDERS }) {
  const url = `http://localhost:${port}`
  const folder = mkdtempSync(join(tmpdir(), 'handstamp-gateway-'))
  const files = mkdtempSync(join(folder, 'static-'))
  writeFileSync(join(files, 'index.html'), pageWith('handstampGateway()'))
  copyFileSync(SCRIPT, join(files, 'handstamp.js'))
  const { close } = await serveGateway({
    ...{ url, port, static: files, data: join(folder, 'data'), logLevel: 'silent' },
    backend: oidc({
      baseURL: `${site.url}/api`,
      issuer,
      clientId: 'gateway',
      clientSecret: SECRET,
      params,
    }),
    apis: {
      '/billing': { baseURL: `${site.url}/billing`, resource: BILLING, scope: 'billing:read' },
    },
  })
  return { url, stop: () => close().then(() => rmSync(folder, { recursive: true })) }
}
