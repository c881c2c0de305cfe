import { magicLink, oauthProvider } from 'handstamp/plugins'
import { AuthError } from 'handstamp/server'
import { once } from 'node:events'
import { createHash } from 'node:crypto'
import { createServer } from 'node:http'
import { beforeAll, expect, test } from 'vitest'
import {
  arrivesAt,
  button,
  confirm,
  dialog,
  enter,
  field,
  fill,
  followLinkFrom,
  link,
  newTab,
  PASSWORD,
  record,
  says,
  section,
  see,
  signIn,
} from './support/actions.js'
import { atProvider, startFullApp } from './support/full-app.js'
import { describeApp } from './support/harness.js'
import { look } from './support/look.js'
import { loseReply } from './support/network.js'

const SECRET = 'a-secret-of-the-docs-site'
const VERIFIER = 'v'.repeat(43)
const PKCE = {
  code_challenge: createHash('sha256').update(VERIFIER).digest('base64url'),
  code_challenge_method: 'S256',
}

describeApp("the provider's screens", (pages) => {
  let app, site, callback
  beforeAll(async () => {
    const server = createServer((_, reply) =>
      reply.setHeader('content-type', 'text/html').end('<h1>The other site</h1>'),
    )
    await once(server.listen(0, '127.0.0.1'), 'listening')
    pages.atEnd(() => server.close())
    site = `http://docs.test:${server.address().port}`
    callback = `${site}/callback`
    const confidential = {
      secret: SECRET,
      redirectUris: [callback],
      postLogoutRedirectUris: [`${site}/bye`],
    }
    const provider = oauthProvider({
      registration: true,
      scopes: { 'orders:read': 'Read your orders' },
      clients: [
        { id: 'docs', name: 'Docs <b>site</b>', ...confidential },
        { id: 'wiki', name: 'Wiki', trusted: true, ...confidential },
        { id: 'tool', name: 'Tool', redirectUris: ['com.example.tool:/back'] },
      ],
    })
    const beforeSignIn = ({ user, method }) => {
      if (method === 'oauth' && user.name === 'Unpaid')
        throw new AuthError(403, 'unpaid', 'Pay your bill first.')
    }
    app = await startFullApp(pages, {
      plugins: [provider, magicLink()],
      impersonation: true,
      hooks: { beforeSignIn },
    })
  })

  /** Only the browser knows that a name under `.test` is loopback. */
  const direct = (path) => app.auth.url.replace('app.test', '127.0.0.1') + path
  async function post(path, values) {
    const reply = await fetch(direct(path), { method: 'POST', body: new URLSearchParams(values) })
    return reply.json()
  }
  const appsOf = ({ id }) => app.auth.plugins.oauthProvider.appsOf(id)
  const asks = (page, name) => arrivesAt(page, `Allow “\u2068${name}\u2069” to use your account?`)
  const DOCS = 'Docs <b>site</b>'

  const comeFromSite = (page, path, query) =>
    followLinkFrom(page, site, `${app.auth.url}${path}?${new URLSearchParams(query)}`)
  const authorize = (page, query) =>
    comeFromSite(page, '/oauth/authorize', {
      ...{ client_id: 'docs', redirect_uri: callback, response_type: 'code', state: 'abc' },
      ...{ scope: 'openid email', ...PKCE, ...query },
    })
  async function answerAt(page) {
    await page.waitForURL(`${callback}?*`)
    return Object.fromEntries(new URL(page.url()).searchParams)
  }
  async function tokensAt(page, client_id = 'docs') {
    const { code } = await answerAt(page)
    const tokens = await post('/oauth/token', {
      ...{ grant_type: 'authorization_code', code, redirect_uri: callback },
      ...{ code_verifier: VERIFIER, client_id, client_secret: SECRET },
    })
    expect(tokens).toHaveProperty('access_token')
    return tokens
  }
  const userInfo = ({ access_token }) =>
    fetch(direct('/oauth/userinfo'), { headers: { authorization: `Bearer ${access_token}` } })
  const whoAt = async (page, client) =>
    (await (await userInfo(await tokensAt(page, client))).json()).sub
  async function signedIn(fields) {
    const user = await app.newUser(fields)
    return { user, page: await app.openAs(user, '/profile') }
  }
  async function register(client_name, redirect) {
    const reply = await fetch(direct('/oauth/register'), {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({
        client_name,
        redirect_uris: [redirect],
        token_endpoint_auth_method: 'none',
      }),
    })
    expect(reply.status).toBe(201)
    return { client_id: (await reply.json()).client_id, redirect_uri: redirect }
  }

  test('a guest signs in, allows after a reload and a lost reply, and later removes the app', async () => {
    const user = await app.userWithMail('ada', { name: 'Ada Lovelace' })
    const page = await pages.visit(app.auth.url)
    const scope = 'openid profile email phone offline_access orders:read'
    await authorize(page, { scope, login_hint: 'ada@example.test' })
    await see(page.locator('[name=identifier]')).toHaveValue('ada@example.test')
    await signIn(page, user.username)
    await asks(page, DOCS)
    await page.reload()
    await says(page, 'Read your orders')
    await says(page, 'Keep its access after you sign out')
    await says(page, /You will then be sent to .docs\.test/)
    await see(button(page, 'Allow')).not.toBeFocused()
    await look(page, 'consent')

    await loseReply(page, 'POST /auth/oauth/requests')
    await button(page, 'Allow').click()
    await says(page, 'The server cannot be reached.')
    await button(page, 'Allow').click()
    const tokens = await tokensAt(page)
    await page.goBack()
    expect(page.url()).toBe(`${site}/`)

    await authorize(page, { prompt: 'none' })
    expect(await whoAt(page)).toBe(user.id)

    await page.goto('/account')
    await says(section(page, 'Connected apps'), DOCS)
    await look(page, 'connected-apps')
    await confirm(page, button(page, `Remove ${DOCS}`), 'Remove')
    await says(page, 'No app is connected.')
    expect((await userInfo(tokens)).status).toBe(401)
  })

  test.for([
    [
      'sign-up',
      async (page) => {
        await link(page, 'Create an account').click()
        await arrivesAt(page, 'Create an account')
        await fill(page, { Username: 'newcomer' })
        await enter(page, 'Password', PASSWORD)
        await arrivesAt(page, 'Your account is ready')
        await link(page.getByRole('main'), 'Sign in').click()
        await signIn(page, 'newcomer')
      },
    ],
    ['a mailed code', async (page) => app.signInByCode(page, (await app.userWithMail('cy')).email)],
    [
      'a mailed link',
      async (page) => {
        const { email } = await app.userWithMail('max')
        await button(page, 'Sign in with a link').click()
        await button(page, 'Send the link').waitFor()
        await enter(page, 'Username, email or phone', email)
        const tab = await newTab(page, await app.mailbox.take(email, /http\S+#token=\S+/))
        await button(tab, 'Sign in').click()
        await asks(tab, DOCS)
      },
    ],
    [
      'a provider',
      async (page) => {
        await page.getByRole('button', { name: /Continue with/ }).click()
        await atProvider(page, 'dee')
      },
    ],
  ])('a guest comes back through %s, and may cancel', async ([, enterBy]) => {
    const page = await pages.visit(app.auth.url)
    await authorize(page)
    await enterBy(page)
    await asks(page, DOCS)
    await button(page, 'Cancel').click()
    expect(await answerAt(page)).toMatchObject({ error: 'access_denied', state: 'abc' })
  })

  test('prompt=none gives a guest login_required, but an outage at start-up is no guest', async () => {
    const guest = await pages.visit(app.auth.url)
    await authorize(guest, { client_id: 'wiki', prompt: 'none' })
    expect(await answerAt(guest)).toMatchObject({ error: 'login_required' })

    const { user, page } = await signedIn()
    await page.goto('/icon.svg')
    await page.evaluate(async () => {
      localStorage.clear()
      for (const { name } of await indexedDB.databases()) indexedDB.deleteDatabase(name)
    })
    await page.route('**/auth/refresh', (route) => route.abort())
    await authorize(page, { client_id: 'wiki', prompt: 'none' })
    await says(page, 'The server cannot be reached.')
    await page.unroute('**/auth/refresh')
    // The session may also find the cookie by itself first.
    await button(page, 'Try again')
      .evaluateAll((found) => found[0]?.click())
      .catch(() => {})
    expect(await whoAt(page, 'wiki')).toBe(user.id)
  })

  test('a stored session that has ended at the server leads to sign-in', async () => {
    const { user, page } = await signedIn()
    await page.goto(site)
    await app.auth.db.deleteFrom('auth_sessions').where('user_id', '=', user.id).execute()
    await authorize(page, { client_id: 'wiki' })
    await signIn(page, user.username)
    expect(await whoAt(page, 'wiki')).toBe(user.id)
  })

  test('prompt=login asks for the password, and again only when the user says so', async () => {
    const { user, page } = await signedIn()
    await authorize(page, { client_id: 'wiki', prompt: 'login' })
    await button(dialog(page, 'Confirm that it is you'), 'Cancel').click()
    await look(page, 'consent-prove')
    await button(page, 'Confirm that it is you').click()
    await enter(page, 'Password', PASSWORD)
    expect(await whoAt(page, 'wiki')).toBe(user.id)
  })

  test('a user who has no password proves it by signing in again, once', async () => {
    const page = await pages.visit(app.auth.url)
    async function viaProvider() {
      await page.getByRole('button', { name: /Continue with/ }).click()
      await atProvider(page, 'eve')
    }
    await authorize(page, { client_id: 'wiki' })
    await viaProvider()
    const id = await whoAt(page, 'wiki')
    await page.context().clearCookies({ domain: 'localhost' })
    await authorize(page, { client_id: 'wiki', prompt: 'login' })
    await button(page, 'Sign in again').click()
    await page.waitForURL(/sign-in\?return_to/)
    await viaProvider()
    expect(await whoAt(page, 'wiki')).toBe(id)
  })

  test('an app that expects another user gets them after a switch', async () => {
    const { user, page: first } = await signedIn()
    await authorize(first, { client_id: 'wiki' })
    const { id_token } = await tokensAt(first, 'wiki')
    const { page } = await signedIn()
    await authorize(page, { client_id: 'wiki', id_token_hint: id_token })
    await says(page, 'expects another account')
    await look(page, 'consent-other-user')
    await button(page, 'Sign out, and switch accounts').click()
    await signIn(page, user.username)
    expect(await whoAt(page, 'wiki')).toBe(user.id)
  })

  test('the question goes when another tab switches the user, and is put to them anew', async () => {
    const { page } = await signedIn()
    const next = await app.newUser()
    await authorize(page)
    await asks(page, DOCS)
    const other = await newTab(page, page.url())
    await button(other, 'Switch accounts').click()
    await signIn(other, next.username)
    await asks(other, DOCS)

    await says(page, 'has changed since this page opened')
    await see(button(page, 'Allow')).toHaveCount(0)
    await look(page, 'consent-changed')
    await button(page, 'Continue').click()
    await asks(page, DOCS)
    expect(await appsOf(next)).toEqual([])
    await button(page, 'Allow').click()
    expect(await whoAt(page)).toBe(next.id)
  })

  test('a self-registered app has a warning, and takes a deliberate click and a recent sign-in', async () => {
    const { user, page } = await signedIn()
    const redirect = callback.replace('docs.test', '127.0.0.1')
    await app.ageSignIns(user)
    await authorize(page, await register('وكيل Agent!', redirect))
    await says(page, 'This app registered itself')
    await says(page, 'a program on this device')
    await look(page, 'consent-self-registered')

    await see(button(page, 'Allow')).toBeEnabled()
    const answers = record(page, /\/answer$/)
    await button(page, 'Allow').evaluate((allow) => {
      window.dispatchEvent(new Event('focus'))
      allow.click()
    })
    await see(button(page, 'Allow')).toBeEnabled()
    expect(answers).toEqual([])

    await button(page, 'Allow').click()
    await enter(page, 'Password', PASSWORD)
    await page.waitForURL(`${redirect}?code=*`)
  })

  test("after an app's own scheme the page stays, and trying again gives a new code", async () => {
    const { page } = await signedIn()
    await authorize(page, { client_id: 'tool', redirect_uri: 'com.example.tool:/back' })
    await button(page, 'Allow').click()
    await says(page, 'You can now go back to')
    const again = page.getByRole('link', { name: 'Try again' })
    const first = await again.getAttribute('href')
    expect(first).toMatch(/^com\.example\.tool:\/back\?code=/)
    await look(page, 'consent-scheme')
    await again.dispatchEvent('click')
    await see(again).not.toHaveAttribute('href', first)
  })

  test("a hook's refusal and an expired request are told in words", async () => {
    const { page } = await signedIn({ name: 'Unpaid' })
    await authorize(page)
    await button(page, 'Allow').click()
    await says(page, 'Pay your bill first.')
    for (const path of ['/consent?request=gone', '/consent', '/end-session?request=gone']) {
      await page.goto(path)
      await says(page, 'This request has expired.')
    }
    await look(page, 'request-expired')
  })

  test("an administrator removes a user's app, and allows none as that user", async () => {
    const { user, page: users } = await signedIn()
    await authorize(users, { client_id: 'wiki' })
    await tokensAt(users, 'wiki')
    const admin = await app.newUser({ roles: ['admin'] })
    const page = await app.openAs(admin, `/admin/users/${user.id}`)
    await says(section(page, 'Connected apps'), 'Wiki')
    await look(page, 'admin-user-apps')
    await confirm(page, button(page, 'Remove Wiki'), 'Remove')
    await says(page, 'No app is connected.')

    await confirm(page, button(page, 'Impersonate'), 'Impersonate')
    await says(page, 'You are acting as')
    await authorize(page, { client_id: 'wiki' })
    await says(page, 'You cannot allow an app while you impersonate a user.')
    await look(page, 'consent-impersonating')
    await authorize(page, { client_id: 'wiki', prompt: 'none' })
    expect(await answerAt(page)).toMatchObject({ error: 'login_required' })
    expect(await appsOf(user)).toEqual([])
  })

  const startDevice = () =>
    post('/oauth/device_authorization', { client_id: 'tool', scope: 'orders:read' })
  const poll = ({ device_code }) =>
    post('/oauth/token', {
      grant_type: 'urn:ietf:params:oauth:grant-type:device_code',
      client_id: 'tool',
      device_code,
    })

  test("a device's link outlives sign-in, and allows nothing by itself", async () => {
    const user = await app.newUser()
    const device = await startDevice()
    const page = await app.open(device.verification_uri_complete)
    await signIn(page, user.username)
    await asks(page, 'Tool')
    await says(page, device.user_code)
    await look(page, 'device-question')
    expect(await appsOf(user)).toEqual([])

    await loseReply(page, 'POST /auth/oauth/device/answer')
    await button(page, 'Allow').click()
    await says(page, 'The server cannot be reached.')
    await button(page, 'Allow').click()
    await says(page, 'The device is connected.')
    await page.reload()
    await says(page, 'The device is connected.')
    await look(page, 'device-done')
    expect(await poll(device)).toHaveProperty('access_token')
  })

  test('a typed code needs no capitals or dash, outlives a switch of user, and can be refused', async () => {
    const user = await app.newUser()
    const device = await startDevice()
    const page = await app.openAs(user, '/device')
    await enter(page, 'Code', 'bbbb-bbbb')
    await says(page, 'This code is wrong, used or expired.')
    await look(page, 'device-code')
    await enter(page, 'Code', ` ${device.user_code.replace('-', '').toLowerCase()}`)
    await button(page, 'Switch accounts').click()
    await page.waitForURL(/sign-in\?return_to/)
    await signIn(page, (await app.newUser()).username)
    await says(page, device.user_code)
    await button(page, 'Cancel').click()
    await says(page, 'The device was not connected.')
    expect(await poll(device)).toMatchObject({ error: 'access_denied' })
  })

  const logOut = (page, query) =>
    comeFromSite(page, '/oauth/logout', {
      client_id: 'wiki',
      post_logout_redirect_uri: `${site}/bye`,
      ...query,
    })

  test('an app signs the user out unasked, and the page leaves only once the server has heard', async () => {
    const { page } = await signedIn()
    await authorize(page, { client_id: 'wiki' })
    const tokens = await tokensAt(page, 'wiki')
    await page.route('**/auth/sign-out', (route) => route.abort())
    await logOut(page, { id_token_hint: tokens.id_token })
    await says(page, 'The server cannot be reached.')
    await page.reload()
    await says(page, 'The server cannot be reached.')
    await page.unroute('**/auth/sign-out')
    await button(page, 'Try again').click()
    await page.waitForURL(`${site}/bye`)
    expect((await userInfo(tokens)).status).toBe(401)
  })

  test('with no ID token the user is asked, and may stay; a guest goes straight on', async () => {
    const { page } = await signedIn()
    await logOut(page)
    await says(page, 'asks you to sign out here too')
    await look(page, 'end-session')
    await button(page, 'Stay signed in').click()
    await says(page, 'You are still signed in.')
    await page.reload()
    await button(page.getByRole('main'), 'Sign out').click()
    await page.waitForURL(`${site}/bye`)

    const guest = await pages.visit(app.auth.url)
    await logOut(guest)
    await guest.waitForURL(`${site}/bye`)
    await comeFromSite(guest, '/oauth/logout', {})
    await says(guest, 'You are signed out.')
    await look(guest, 'end-session-done')
  })

  test('an administrator adds a client after a lost reply, edits it, replaces its secret and deletes it', async () => {
    await register('Stranger', 'https://stranger.example/back')
    const page = await app.openAs(await app.newUser({ roles: ['admin'] }), '/admin/clients')
    await see(page.getByRole('group', { name: 'Issuer URL' })).toContainText(app.auth.url)
    await says(page, 'In the config file')
    await see(page.getByRole('button', { name: /Wiki/ })).toHaveCount(0)

    await button(page, 'Add a client').click()
    await fill(page, { Name: 'Reports', 'Redirect URIs': 'reports.example' })
    await page.getByRole('checkbox', { name: 'client credentials' }).check()
    await button(page, 'Add the client').click()
    await says(page, 'Give a whole URL')
    await look(page, 'client-form')
    await fill(page, { 'Redirect URIs': ' https://a.example/cb\n\nhttps://b.example/cb\n' })
    await loseReply(page, 'POST /auth/admin/oauth/clients')
    await button(page, 'Add the client').click()
    await says(page, 'The server cannot be reached.')
    await button(page, 'Add the client').click()

    const shown = (name) => page.getByRole('group', { name }).locator('code').textContent()
    const [client_id, secret] = [await shown('Client ID'), await shown('Client secret')]
    const tokenWith = (client_secret) =>
      post('/oauth/token', { grant_type: 'client_credentials', client_id, client_secret })
    expect(await tokenWith(secret)).toHaveProperty('access_token')
    await look(page, 'client-secret')
    await button(page, 'Done').click()
    await see(page.locator('body')).not.toContainText(secret)
    await look(page, 'clients')

    await button(page, 'Edit Reports').click()
    await see(field(page, 'Redirect URIs')).toHaveValue(
      'https://a.example/cb\nhttps://b.example/cb',
    )
    await enter(page, 'Name', 'Figures')
    await confirm(page, button(page, 'Replace the secret of Figures'), 'Replace the secret')
    const replaced = await shown('Client secret')
    await button(page, 'Done').click()
    expect(await tokenWith(secret)).toMatchObject({ error: 'invalid_client' })
    expect(await tokenWith(replaced)).toHaveProperty('access_token')
    await confirm(page, button(page, 'Delete Figures'), 'Delete')
    await says(page, 'The client is deleted')
    expect(await tokenWith(replaced)).toMatchObject({ error: 'invalid_client' })

    await field(page, 'Show').selectOption('Self-registered')
    await confirm(page, button(page, 'Delete Stranger'), 'Delete')
    await see(button(page, 'Delete Stranger')).toHaveCount(0)
    await page.goto('/admin/audit')
    await says(page.getByRole('main').getByRole('list'), 'Client secret replaced')
  })
})
