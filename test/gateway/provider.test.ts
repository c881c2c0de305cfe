import { oidc } from 'handstamp/backends'
import { serveGateway } from 'handstamp/gateway'
import { expect, onTestFinished, test } from 'vitest'
import { launchChromium } from '../services/chromium.js'
import { describeWith } from '../services/describe-with.js'
import { freePort } from '../services/listen.js'
import { gatewayClient, startOpenIdProvider } from '../services/openid-provider.js'
import { temporaryFolder } from './support/gateway.js'
import { writeClientApp } from './support/hosts.js'
import { createVisitor, outcomeOf } from './support/visitor.js'

/** A gateway before the real provider, and a browser. */
async function start() {
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const client = gatewayClient(url)
  const provider = await startOpenIdProvider(url, client)
  const options = { baseURL: provider.url, issuer: provider.url, clientId: 'web' }
  const clientSecret = client.client_secret
  const backend = oidc({ ...options, clientSecret, postLogoutRedirectUri: '/' })
  const served = { port, data: temporaryFolder(), static: await writeClientApp(temporaryFolder()) }
  const { close } = await serveGateway({ backend, ...served })
  onTestFinished(() => close().then(provider.stop))
  return { url, provider, visitor: createVisitor(url) }
}

/** Goes through the provider, and gives the path that it sends the browser back to. */
async function atCallback(input = {}, world = undefined) {
  const { url, provider, visitor } = world ?? (await start())
  const atProvider = createVisitor('')
  const { redirect } = await (await visitor.post('sign-in', input)).json()
  let next = new URL(redirect)
  while (next.origin !== url) {
    const method = next.pathname.startsWith('/interaction/') ? 'POST' : 'GET'
    next = new URL((await atProvider.fetch(next.href, { method })).headers.get('location'), next)
  }
  const asked = new URL(redirect).searchParams
  return { url, provider, visitor, asked, callback: next.pathname + next.search }
}

test('a callback works only in the browser that began the sign-in, and only once', async () => {
  const { url, provider, visitor, callback } = await atCallback()
  const stranger = createVisitor(url)
  await stranger.fetch(callback)
  expect(await outcomeOf(stranger.fetch('/_session'))).toBe('401 session-ended')
  expect(provider.grants).toEqual([])

  // Back brings the browser there again.
  await visitor.fetch(callback)
  await visitor.fetch(callback)
  expect(await outcomeOf(visitor.fetch('/api/me'))).toBe('200')
  expect(provider.grants).toEqual(['authorization_code'])
})

test.each([
  ['/orders?page=2#total', '/orders?page=2#total'],
  ['//elsewhere.test', '/'],
])('a sign-in from %s returns to %s', async (returnTo, path) => {
  const { url, visitor, callback } = await atCallback({ returnTo })
  expect((await visitor.fetch(callback)).headers.get('location')).toBe(url + path)
})

test('a page may hint at an account, but not choose the scope', async () => {
  const { asked } = await atCallback({ credentials: { login_hint: 'ada', scope: 'openid all' } })
  expect(asked.get('login_hint')).toBe('ada')
  expect(asked.get('scope')).not.toContain('all')
})

test('sign-ins that are begun in eight tabs each end well, and the last to end wins', async () => {
  const world = await start()
  const { url, provider, visitor } = world
  const tabs = []
  for (let n = 0; n < 8; n++) tabs.push(await atCallback({ returnTo: `/${n}` }, world))
  for (const n of [7, 0, 3, 1, 2, 6, 5, 4]) {
    provider.claims = { name: `user ${n}` }
    expect((await visitor.fetch(tabs[n].callback)).headers.get('location')).toBe(`${url}/${n}`)
    expect((await (await visitor.fetch('/_session')).json()).user.name).toBe(`user ${n}`)
  }
  expect(visitor.cookies.size).toBe(1)
})

test("sign-ins that are given up never fill a proxy's 8 KB for a header", async () => {
  const { visitor } = await start()
  for (let n = 0; n < 30; n++) await visitor.post('sign-in', { returnTo: '/'.padEnd(700, 'a') })
  expect(visitor.cookie().length).toBeLessThan(7000)
})

describeWith('chromium')('in a browser', () => {
  async function open() {
    const world = await start()
    const browser = await launchChromium()
    onTestFinished(() => browser.close())
    const context = await browser.newContext()
    async function atProvider(path) {
      const page = await context.newPage()
      await page.goto(world.url + path)
      await page.evaluate('session.ready.then(() => void session.signIn())')
      await page.waitForURL(/interaction/)
      return page
    }
    return { ...world, atProvider }
  }
  const stateOf = async (page) => {
    await page.waitForFunction('window.session')
    return page.evaluate('session.ready.then(() => session.state)')
  }

  test('each tab is told how its own sign-in failed', async () => {
    const { url, atProvider } = await open()
    const [first, second] = [await atProvider('/first'), await atProvider('/second')]
    // The first tab is slow to load the app, so the second one is back before it.
    let release
    const released = new Promise((resolve) => (release = resolve))
    await first.route('**/page.js', (route) => released.then(() => route.continue()))
    await first.click('text=Cancel', { noWaitAfter: true })
    await first.waitForURL(`${url}/first`, { waitUntil: 'commit' })
    await second.goto(`${url}/second`)
    expect((await stateOf(second)).reason).toBeUndefined()
    release()
    expect((await stateOf(first)).reason.message).toBe('You cancelled.')
  })

  test('a sign-out takes the ID token to the provider, where no script can follow', async () => {
    const { url, atProvider } = await open()
    const page = await atProvider('/')
    await page.click('text=Continue')
    await page.waitForURL(`${url}/`)
    expect((await stateOf(page)).status).toBe('signed-in')

    const { endSessionUrl } = await page.evaluate('session.signOut()')
    expect(await page.evaluate((to) => fetch(to).then((it) => it.status), endSessionUrl)).toBe(403)
    await page.evaluate((to) => location.assign(to), endSessionUrl)
    await page.waitForURL(/session\/end\?id_token_hint=/)
    await page.click('text=Sign out')
    await page.waitForURL(`${url}/`)
  })
})
