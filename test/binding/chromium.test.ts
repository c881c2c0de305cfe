import { setTimeout as sleep } from 'node:timers/promises'
import { oidc } from 'handstamp/backends'
import { serveGateway } from 'handstamp/gateway'
import { serve } from 'handstamp/server'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { bundle } from '../browser/rules/lab/lab.js'
import { startApi } from '../gateway/support/api.js'
import { startProvider } from '../gateway/support/provider.js'
import { PASSWORD } from '../server/support/browser.js'
import { eventually, tempFolder } from '../server/support/server.js'
import { describeWith } from '../services/describe-with.js'
import { listen } from '../services/listen.js'
import { gatewayClient } from '../services/openid-provider.js'
import { isReleaseRun } from '../services/release-run.js'
import { openBindingBrowser, startFront } from './support/chromium.js'

const TTL_MS = 4000
const deviceBinding = { ttl: '4s' }

let script
async function frontWithPage() {
  const front = await startFront()
  const page =
    '<!doctype html><link rel=icon href=data:,><script type=module src=/page.js></script>'
  front.files['/'] = { type: 'text/html', text: page }
  front.files['/page.js'] = { type: 'text/javascript', text: script }
  return front
}

async function behind(front, start, options) {
  const common = { url: front.url, port: 0, data: tempFolder(), logLevel: 'silent' }
  const serving = await start({ ...common, deviceBinding, ...options })
  onTestFinished(serving.close)
  front.target = serving.url
  return serving
}

async function withGateway() {
  const [front, api] = [await frontWithPage(), await startApi()]
  onTestFinished(api.stop)
  const { url } = await behind(front, serveGateway, { backend: api.backend })
  return {
    ...{ front, pageUrl: `${front.url}/`, credentials: { name: 'kim' }, path: '/orders' },
    statusWith: async (cookie) => (await fetch(`${url}/_session`, { headers: { cookie } })).status,
  }
}

/** The app is on another origin of the server's site. */
async function withServer() {
  const front = await frontWithPage()
  const app = front.url.replace('app.test', 'www.app.test')
  const { url, auth } = await behind(front, serve, { origins: [app] })
  await auth.users.create({ username: 'kim', password: PASSWORD })
  return {
    ...{ front, pageUrl: `${app}/?server=${front.url}`, path: '/auth/me' },
    credentials: { identifier: 'kim', password: PASSWORD },
    async statusWith(cookie) {
      const found = auth.sessionOf(new Request(url, { headers: { cookie } }))
      return found.then((session) => (session ? 200 : 401)).catch(({ status }) => status)
    },
  }
}

const statusOf = (page) => page.evaluate('session.ready.then(() => session.state.status)')

const registered = ({ seen }, count = 1) =>
  eventually(() => expect(seen.filter((it) => it.endsWith('/register 200'))).toHaveLength(count))

describeWith('fullChromium', 'openssl')('Chromium with software keys', { timeout: 120_000 }, () => {
  beforeAll(async () => {
    script = await bundle(new URL('support/page.ts', import.meta.url))
  })

  describe.each([
    ['the gateway', withGateway],
    ['the auth server', withServer],
  ])('and %s', (_, start) => {
    test('keeps its session through every mishap, while a copy of its cookies stops', async () => {
      const { front, pageUrl, credentials, path, statusWith } = await start()
      const signIn = (page) => page.evaluate((given) => window.session.signIn(given), credentials)
      const call = (page) =>
        page.evaluate(`session.fetch('${path}').then((it) => it.status, (error) => error.code)`)

      let browser = await openBindingBrowser()
      let page = await browser.open(pageUrl)
      await signIn(page)
      await registered(front)
      expect(await call(page)).toBe(200)
      const copy = await browser.cookieHeader()
      expect(await statusWith(copy)).toBe(200)

      // Tabs that wake from a sleep together.
      const tabs = [page, await browser.open(pageUrl), await browser.open(pageUrl)]
      await sleep(TTL_MS)
      expect(await Promise.all(tabs.map(call))).toEqual([200, 200, 200])
      expect(await statusWith(copy)).toBe(503)
      expect(await statusWith(copy.replace(/[^ ]+_device-[^ ]+/, ''))).toBe(401)

      // An outage of the refresh, and then the loss of its reply.
      front.faults.refresh = 'down'
      await sleep(TTL_MS)
      expect([await call(page), await statusOf(page)]).toEqual(['unreachable', 'signed-in'])
      front.faults.refresh = 'lose reply'
      await sleep(1000)
      expect([await call(page), await statusOf(page)]).toEqual(['unreachable', 'signed-in'])
      front.faults = {}
      await eventually(async () => expect(await call(page)).toBe(200))

      // A restart, after the short cookie has gone.
      await browser.context.close()
      await sleep(TTL_MS)
      browser = await openBindingBrowser(browser.folder)
      page = await browser.open(pageUrl)
      expect([await statusOf(page), await call(page)]).toEqual(['signed-in', 200])

      // The same profile, whose key can no longer be used.
      await browser.context.close()
      browser = await openBindingBrowser(browser.folder, { canBind: false })
      page = await browser.open(pageUrl)
      await sleep(TTL_MS)
      await call(page)
      expect(await statusOf(page)).toBe('signed-out')
      await signIn(page)
      expect(await call(page)).toBe(200)
    })
  })

  test.runIf(isReleaseRun)("keeps a session whose registration's reply was lost", async () => {
    const { front, pageUrl, credentials } = await withGateway()
    front.faults.register = 'lose reply'
    const page = await (await openBindingBrowser()).open(pageUrl)
    await page.evaluate((given) => window.session.signIn(given), credentials)
    await registered(front)
    await sleep(TTL_MS)
    expect(await page.evaluate(`session.fetch('/orders').then((it) => it.status)`)).toBe(200)
  })

  test.runIf(isReleaseRun)('stops signing for a session that ended with the browser', async () => {
    const { front, pageUrl, credentials } = await withGateway()
    const folder = tempFolder()
    let browser, page
    for (const count of [1, 2]) {
      await browser?.context.close()
      browser = await openBindingBrowser(folder)
      page = await browser.open(pageUrl)
      await page.evaluate((given) => window.session.signIn(given, { remember: false }), credentials)
      await registered(front, count)
      await sleep(TTL_MS)
      await page.evaluate(`session.fetch('/orders')`)
    }
    expect(new Set(front.refreshed.splice(0)).size).toBe(2)
    await sleep(TTL_MS)
    await page.evaluate(`session.fetch('/orders')`)
    expect(new Set(front.refreshed).size).toBe(1)
  })

  test("binds at a provider's redirect, and refreshes for a WebSocket and for another site's link", async () => {
    const front = await frontWithPage()
    const [provider, api] = [await startProvider(front.url), await startApi()]
    const link = `<a href="${front.url}/_session">Your order</a>`
    const mail = await listen((_, reply) => reply.setHeader('content-type', 'text/html').end(link))
    onTestFinished(() => Promise.all([provider.stop(), api.stop(), mail.stop()]))
    // The provider's page is the last to be shown, so the way back begins on another site.
    provider.around = async (context, next) => {
      await next()
      if (!context.response.get('location')?.startsWith(front.url)) return
      context.body = `<script>location = '${context.response.get('location')}'</script>`
      Object.assign(context, { status: 200, type: 'html' })
    }
    const client = { clientId: 'web', clientSecret: gatewayClient(front.url).client_secret }
    const backend = oidc({ baseURL: api.baseURL, issuer: provider.url, ...client })
    api.sockets.options.verifyClient = ({ req }) => !!req.headers.authorization
    api.sockets.removeAllListeners('connection')
    const { url } = await behind(front, serveGateway, { backend })

    const browser = await openBindingBrowser()
    const page = await browser.open(`${front.url}/`)
    await page.evaluate(`void session.signIn({ login_hint: 'kim' })`)
    await registered(front)
    await page.waitForFunction(`window.session?.state.status === 'signed-in'`)
    const cookie = await browser.cookieHeader()

    await sleep(TTL_MS)
    const opened = await page.evaluate(`new Promise((resolve) => {
      const socket = new WebSocket('/api/live')
      socket.onopen = socket.onerror = (event) => resolve(event.type)
    })`)
    expect(opened).toBe('open')
    expect((await fetch(`${url}/_session`, { headers: { cookie } })).status).toBe(503)

    await page.goto(mail.url)
    await sleep(TTL_MS)
    const [reply] = await Promise.all([page.waitForResponse('**/_session'), page.click('a')])
    expect(reply.status()).toBe(200)
  })
})
