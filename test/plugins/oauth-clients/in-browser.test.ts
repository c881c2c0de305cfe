import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { button, says, see, signIn, signOut } from '../../browser/app/support/actions.js'
import { PASSWORD } from '../../server/support/browser.js'
import { launchChromium } from '../../services/chromium.js'
import { describeWith } from '../../services/describe-with.js'
import { freePort } from '../../services/listen.js'
import {
  BILLING,
  ORDERS,
  startGateway,
  startModAuthOpenIdc,
  startOauth2Proxy,
  startSite,
} from './support/apps.js'
import { ADA, SECRET, serveProvider } from './support/provider.js'

const WAIT = { timeout: 20_000 }

describeWith('chromium')('apps on another site, in Chromium', () => {
  let provider, site, browser, apachePort, gatewayPort

  beforeAll(async () => {
    apachePort = await freePort()
    gatewayPort = await freePort()
    // A loopback address is registered for every port.
    const at = (path) => [`http://localhost${path}`]
    provider = await serveProvider({
      resources: [ORDERS, { url: BILLING, scopes: ['billing:read'] }],
      clients: [
        { id: 'api', secret: SECRET },
        { id: 'proxy', secret: SECRET, redirectUris: at('/oauth2/callback') },
        {
          id: 'apache',
          secret: SECRET,
          trusted: true,
          redirectUris: at('/callback'),
          postLogoutRedirectUris: at('/signed-out'),
          backchannelLogoutUri: `http://127.0.0.1:${apachePort}/callback?logout=backchannel`,
        },
        { id: 'page', trusted: true, redirectUris: at('/'), postLogoutRedirectUris: at('/') },
        {
          id: 'gateway',
          secret: SECRET,
          trusted: true,
          redirectUris: at('/_session/callback'),
          backchannelLogoutUri: `http://127.0.0.1:${gatewayPort}/_session/backchannel-logout`,
        },
      ],
    })
    site = await startSite(provider.url)
    browser = await launchChromium()
  })
  afterAll(() => Promise.all([browser, site, provider].map((it) => it?.stop?.() ?? it?.close())))

  async function newPage() {
    const context = await browser.newContext()
    onTestFinished(() => context.close())
    context.setDefaultTimeout(WAIT.timeout)
    return context.newPage()
  }

  async function stoppedLater(starting) {
    const app = await starting
    onTestFinished(app.stop)
    return app
  }

  /** What the provider has said of the token with which the page's request reached the site. */
  async function shown(page) {
    await says(page, '"active":true')
    return JSON.parse(await page.locator('pre').textContent())
  }

  async function signOutAtProvider(page) {
    const tab = await page.context().newPage()
    await tab.goto(provider.url)
    await signOut(tab)
    await tab.close()
  }

  describeWith('oauth2Proxy')('oauth2-proxy', () => {
    test('signs in with consent, renews, and asks nothing with prompt=none', async () => {
      const [proxy, silent] = await Promise.all([
        stoppedLater(startOauth2Proxy(provider.url, site, { 'cookie-refresh': '1s' })),
        stoppedLater(
          startOauth2Proxy(provider.url, site, { prompt: 'none', 'cookie-name': 'silent' }),
        ),
      ])
      const page = await newPage()
      await page.goto(`${silent.url}/orders`)
      await see(page.locator('body')).toContainText('login_required')

      await page.goto(`${proxy.url}/orders`)
      await signIn(page, 'ada', PASSWORD)
      await button(page, 'Allow').click()
      const first = await shown(page)
      expect(first).toMatchObject({ sub: provider.adaId, client_id: 'proxy' })
      const get = async (path) => (await page.goto(proxy.url + path)).json()
      expect((await get('/oauth2/userinfo')).email).toBe(ADA.email)

      await expect.poll(async () => (await get('/orders')).jti, WAIT).not.toBe(first.jti)
      expect((await shown(page)).sub).toBe(provider.adaId)

      await page.goto(`${silent.url}/orders`)
      expect((await shown(page)).sub).toBe(provider.adaId)
    })
  })

  describeWith('modAuthOpenIdc')("Apache's mod_auth_openidc", () => {
    async function signedIn(directive = undefined) {
      const starting = startModAuthOpenIdc(provider.url, site, apachePort, directive)
      const [{ url }, page] = [await stoppedLater(starting), await newPage()]
      await page.goto(`${url}/orders`)
      await signIn(page, 'ada', PASSWORD)
      expect(await shown(page)).toMatchObject({ sub: provider.adaId, client_id: 'apache' })
      return { url, page }
    }

    test('signs in, with prompt=none too, and hears of a sign-out by the back channel', async () => {
      const { url, page } = await signedIn()
      await page.context().clearCookies({ domain: 'localhost' })
      await page.goto(`${url}/silent`)
      expect((await shown(page)).sub).toBe(provider.adaId)

      await signOutAtProvider(page)
      // While Apache keeps its session, this gets as far as the site.
      const originReached = async () => new URL((await page.goto(`${url}/orders`)).url()).origin
      await expect.poll(originReached, WAIT).toBe(provider.url)

      // Its page does not name the error: in a query with `iss` and no `code`, it reads no further.
      await page.goto(`${url}/silent`, { waitUntil: 'commit' })
      await page.waitForURL(`${url}/callback?error=login_required&*`)
    })

    test('takes a response by form_post, and its own logout signs out at the provider', async () => {
      const { url, page } = await signedIn('OIDCResponseMode form_post')
      await page.goto(`${url}/callback?logout=${encodeURIComponent(`${url}/signed-out`)}`)
      await page.waitForURL(`${url}/signed-out`)

      const posting = page.waitForRequest(`${url}/callback`)
      await page.goto(`${url}/silent`)
      expect((await posting).method()).toBe('POST')
      await says(page, 'login_required')
    })
  })

  describe("handstamp's own clients", () => {
    const stateOf = (page) =>
      page.evaluate(() => window.session.ready.then(() => window.session.state))
    const call = (page, path) =>
      page.evaluate(async (path) => (await window.session.fetch(path)).json(), path)

    /** Calls `signIn`, does what `atProvider` does, and gives the state of the next page. */
    async function leaveAndReturn(page, params, atProvider = () => {}) {
      const home = page.url()
      await stateOf(page)
      const leaving = page.waitForRequest(`${provider.url}/consent?*`)
      await page.evaluate((params) => {
        window.isOld = true
        window.session.signIn(params)
      }, params)
      await leaving
      await atProvider()
      await page.waitForFunction(() => window.session && !window.isOld)
      const state = await stateOf(page)
      await see(page).toHaveURL(home)
      return state
    }

    async function signedInAt(url) {
      const page = await newPage()
      await page.goto(url)
      const refused = await leaveAndReturn(page, { prompt: 'none' })
      expect(refused).toMatchObject({ status: 'signed-out', reason: expect.anything() })
      const state = await leaveAndReturn(page, {}, () => signIn(page, 'ada', PASSWORD))
      const user = { sub: provider.adaId, email: ADA.email }
      expect(state).toMatchObject({ status: 'signed-in', user })

      await page.evaluate(() => window.session.signOut())
      expect(await leaveAndReturn(page, { prompt: 'none' })).toMatchObject({ user })
      expect(await call(page, '/orders')).toMatchObject({ sub: provider.adaId, aud: ORDERS })
      return page
    }

    test('the oidc preset signs in, with prompt=none too, and ends with a sign-out at the provider', async () => {
      const page = await signedInAt(site.inBrowser)
      await signOutAtProvider(page)
      await call(page, '/orders').catch(() => {})
      expect(await stateOf(page)).toMatchObject({ reason: { code: 'session-ended' } })
    })

    test("the oidc preset's endSessionUrl signs out at the provider, and leads back", async () => {
      const page = await newPage()
      await page.goto(site.inBrowser)
      await leaveAndReturn(page, {}, () => signIn(page, 'ada', PASSWORD))
      const { endSessionUrl } = await page.evaluate(() => window.session.signOut())
      await page.goto(endSessionUrl, { waitUntil: 'commit' })
      await page.waitForURL(`${site.inBrowser}/`)
      expect((await leaveAndReturn(page, { prompt: 'none' })).status).toBe('signed-out')
    })

    test("the gateway never gives a further API's token to an API that names no resource", async () => {
      const { url } = await stoppedLater(startGateway(provider.url, site, gatewayPort, {}))
      const page = await newPage()
      await page.goto(url)
      const state = await leaveAndReturn(page, {}, () => signIn(page, 'ada', PASSWORD))
      expect(await call(page, '/orders').catch(() => ({}))).not.toMatchObject({ aud: BILLING })
      expect(state.status).toBe('signed-out')
      expect(state.reason.message).toContain('params.resource')
    })

    test('the gateway gets a token for each API, and hears of a sign-out by the back channel', async () => {
      const { url } = await stoppedLater(startGateway(provider.url, site, gatewayPort))
      const page = await signedInAt(url)
      const billing = { sub: provider.adaId, aud: BILLING, scope: 'billing:read' }
      expect(await call(page, '/billing/invoices')).toMatchObject(billing)
      expect((await call(page, '/orders')).scope).toBe('openid profile email')

      await signOutAtProvider(page)
      // A page load makes no call to an API or to the provider, so only the back channel can end it.
      const statusAfterReload = async () => (await page.reload(), (await stateOf(page)).status)
      await expect.poll(statusAfterReload, WAIT).toBe('signed-out')
    })
  })
})
