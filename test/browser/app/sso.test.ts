import { organizations, sso } from 'handstamp/plugins'
import Provider from 'oidc-provider'
import { beforeAll, expect, test } from 'vitest'
import { listen } from '../../services/listen.js'
import { startSimpleSamlPhp } from '../../services/saml-providers.js'
import {
  arrivesAt,
  authenticatorFrom,
  button,
  confirm,
  dialog,
  enter,
  field,
  fill,
  link,
  says,
  section,
  see,
  showTab,
  signIn,
} from './support/actions.js'
import { describeApp } from './support/harness.js'
import { look } from './support/look.js'
import { loseReply } from './support/network.js'
import { startOtherApp } from './support/other-app.js'

/** oidc-provider at `localhost`. It signs in whoever the app names, with no page of its own. */
async function startOpenIdProvider(redirectUri) {
  const server = await listen((request, response) => handle(request, response))
  const url = server.url.replace('127.0.0.1', 'localhost')
  const provider = new Provider(url, {
    clients: [{ client_id: 'app', client_secret: 'secret', redirect_uris: [redirectUri] }],
    claims: { email: ['email', 'email_verified'], profile: ['name', 'groups'] },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, email: sub, email_verified: true, groups: ['leads'] }),
    }),
    features: { devInteractions: { enabled: false } },
  })
  provider.use(async (context, next) => {
    if (!context.path.startsWith('/interaction/')) return next()
    const { params } = await provider.interactionDetails(context.req, context.res)
    const accountId = params.login_hint ?? 'ada@acme.test'
    const grant = new provider.Grant({ accountId, clientId: 'app' })
    grant.addOIDCScope(params.scope)
    const result = accountId.startsWith('refused@')
      ? { error: 'access_denied' }
      : { login: { accountId }, consent: { grantId: await grant.save() } }
    context.redirect(await provider.interactionResult(context.req, context.res, result))
  })
  const handle = provider.callback()
  return { url, stop: server.stop }
}

// The app is at 127.0.0.1, so each provider is another site. Later tests use the first one's set-up.
describeApp('single sign-on', (pages) => {
  const dns = new Map()
  let app, otherApp
  beforeAll(async () => {
    const resolveTxt = async (name) => (dns.has(name) ? [[dns.get(name)]] : [])
    otherApp = await startOtherApp(pages)
    const plugins = [
      organizations(),
      sso({ resolveTxt, allowHosts: ['localhost'] }),
      otherApp.plugin,
    ]
    app = await pages.startApp({ demo: false, host: '127.0.0.1', secondFactor: true, plugins })
    expect(new URL(app.auth.url).hostname).toBe('127.0.0.1')
  })

  const newUser = (email) => app.newUser({ email, emailVerified: true })
  const shown = (page, name) =>
    page.getByRole('group', { name, exact: true }).locator('code').textContent()

  /** An owner's page, on which the domain `SLUG.test` has been proved. */
  async function openSetUp(slug) {
    const owner = await newUser(`ada@${slug}.test`)
    await app.auth.plugins.organizations.create({ name: slug, slug, ownerId: owner.id })
    const page = await app.openAs(owner, `/organizations/${slug}`)
    await link(page, 'Manage single sign-on').click()
    await enter(page, 'Domain', `${slug}.test`)
    await button(page, 'Check the record').click()
    await says(page, 'The record was not found.')
    await see(page.getByText('Fill this in.')).toBeHidden()
    await button(page, 'Enter a provider').click()
    if (slug === 'acme') await look(page, 'sso-begun')
    dns.set(await shown(page, 'Name of the record'), await shown(page, 'Value of the record'))
    await button(page, 'Check the record').click()
    await see(button(page, 'Check the record')).toBeHidden()
    return page
  }

  async function begin(email) {
    const page = await app.open('/profile?from=sso')
    await button(page, 'Sign in with SSO').click()
    await enter(page, 'Work email', email)
    return page
  }

  async function addFactor(page) {
    await page.goto('/account')
    await button(section(page, 'Two-step sign-in'), 'Set up').click()
    const authenticator = await authenticatorFrom(section(page, 'Two-step sign-in'))
    await enter(page, 'Authenticator code', authenticator.generate())
    await button(page, 'I have kept them').click()
    return () => authenticator.generate({ timestamp: Date.now() + 30_000 })
  }

  test('an owner connects oidc-provider, and enforces it', async () => {
    const page = await openSetUp('acme')
    const provider = await startOpenIdProvider(await shown(page, 'Redirect URI'))
    pages.atEnd(provider.stop)
    const client = {
      'Discovery URL': `${provider.url}/.well-known/openid-configuration`,
      'Client ID': 'app',
    }
    await fill(page, client)
    await enter(page, 'Client secret', 'wrong')
    await button(page, 'Run the test').click()
    await says(page, 'The provider refused the client ID or secret.')

    await enter(page, 'Group', 'leads')
    await says(section(page, 'Roles').getByRole('list'), 'leads')
    await button(page, 'Enter a provider').click()
    await fill(page, client)
    await enter(page, 'Client secret', 'secret')
    await button(page, 'Run the test').click()
    await says(page, 'The test passed. ada@acme.test')
    await page.reload()
    await button(page, 'Turn on').click()
    await button(page, 'Create a token').click()
    const headers = { authorization: `Bearer ${await shown(page, 'Token')}` }
    expect((await fetch(`${await shown(page, 'SCIM URL')}/Users`, { headers })).status).toBe(200)
    await look(page, 'sso-on')

    await confirm(page, button(page, 'Require SSO'), 'Require SSO')
    await says(page, 'Turn on two-step sign-in for your own account first.')
    await addFactor(page)
    await page.goto('/organizations/acme/sso')
    await confirm(page, button(page, 'Require SSO'), 'Require SSO')
    await button(page, 'Stop requiring SSO').waitFor()
  })

  test('a newcomer gets in after a lost reply, and confirms who they are with a second factor', async () => {
    const page = await begin('kim@elsewhere.test')
    await says(page, 'This email has no single sign-on.')
    await look(page, 'sso-email')
    await loseReply(page, 'POST /auth/sign-in')
    await enter(page, 'Work email', 'kim@acme.test')
    await button(page, 'Try again').click()
    await see(page).toHaveURL('/profile?from=sso')
    await page.goBack()
    await see(page).toHaveURL('/profile?from=sso')

    await app.ageSignIns(await app.auth.users.find('kim@acme.test'))
    await page.goto('/account')
    await button(section(page, 'Two-step sign-in'), 'Set up').click()
    const returned = page.waitForResponse('**/auth/sign-in')
    await button(dialog(page, 'Confirm that it is you'), 'Continue with SSO').click()
    await returned
    await see(page).toHaveURL('/account')
    const nextCode = await addFactor(page)

    await app.ageSignIns(await app.auth.users.find('kim@acme.test'))
    await page.goto('/account')
    await button(section(page, 'Two-step sign-in'), 'Turn off').click()
    await button(page.getByRole('dialog'), 'Turn off').click()
    await button(page, 'Continue with SSO').click()
    await arrivesAt(page, 'Single sign-on')
    await enter(page, 'Authenticator code', nextCode())
    await see(page).toHaveURL('/account')
  })

  test("another app's user signs in at their provider, and comes back to its question", async () => {
    const page = await pages.visit(app.auth.url)
    await otherApp.begin(page, app)
    await button(page, 'Sign in with SSO').click()
    await enter(page, 'Work email', 'ivy@acme.test')
    const userId = await otherApp.allow(page, app)
    expect(userId).toBe((await app.auth.users.find('ivy@acme.test')).id)
  })

  test('a user links across a reload, and is then led from their password to the provider', async () => {
    const user = await newUser('lee@acme.test')
    const page = await begin(user.email)
    await says(page, 'lee@acme.test has an account already.')
    await page.reload()
    await field(page, 'Password').waitFor()
    await look(page, 'sso-link')
    await signIn(page, user.email)
    await see(page).toHaveURL('/profile?from=sso')

    // In the dialog for a session that has ended.
    await app.auth.db.deleteFrom('auth_sessions').where('user_id', '=', user.id).execute()
    await page
      .getByRole('link', { name: /account/i })
      .first()
      .click()
    await showTab(page)
    await signIn(dialog(page, 'Your session has ended'), user.email)
    await button(page, 'Continue with SSO').click()
    await see(field(page, 'Work email')).toHaveValue(user.email)
    await button(page, 'Continue').click()
    await says(section(page, 'Single sign-on'), 'requires single sign-on')
    await see(dialog(page, 'Your session has ended')).toBeHidden()
  })

  test('a user with a second factor links, with a reload at that step', async () => {
    const user = await newUser('sam@acme.test')
    const account = await app.openAs(user, '/account')
    const factor = section(account, 'Two-step sign-in')
    await button(factor, 'Set up').click()
    await enter(account, 'Authenticator code', (await authenticatorFrom(factor)).generate())
    await button(factor, 'I have kept them').waitFor()
    const codes = await factor.getByRole('listitem').allTextContents()

    const page = await begin(user.email)
    await says(page, 'has an account already.')
    await signIn(page, user.email)
    await field(page, 'Authenticator code').waitFor()
    await page.reload()
    await enter(page, 'Authenticator code', codes[0])
    await see(page.getByText('has an account already.')).toBeHidden()
    await enter(page, 'Authenticator code', codes[1])
    await see(page).toHaveURL('/profile?from=sso')
    await page.goto('/account')
    await says(section(page, 'Single sign-on'), 'requires single sign-on')
  })

  test('a user links from their account page', async () => {
    const page = await app.openAs(await newUser('max@acme.test'), '/account')
    await button(section(page, 'Single sign-on'), 'Link').click()
    await see(section(page, 'Single sign-on').getByText('Linked', { exact: true })).toBeVisible()
  })

  test('a refusal is explained, and an answer that nobody asked for leads to the email', async () => {
    const page = await begin('refused@acme.test')
    await says(page, 'provider did not sign you in')
    await page.goto('/auth/sso/any/callback?state=none')
    await field(page, 'Work email').waitFor()
    await see(page.getByRole('alert')).toHaveCount(0)
  })

  test('an owner connects SimpleSAMLphp from a file, and a user signs in', async () => {
    const provider = await startSimpleSamlPhp({
      'kim:pass': { uid: ['kim'], mail: ['kim@globex.test'] },
    })
    pages.atEnd(provider.stop)
    async function signInThere(page) {
      await page.locator('#username').fill('kim')
      await page.locator('#password').fill('pass')
      await page.keyboard.press('Enter')
    }
    const page = await openSetUp('globex')
    await field(page, 'Protocol').selectOption('saml')
    provider.register({
      acsUrl: await shown(page, 'ACS URL'),
      entityId: await shown(page, 'Entity ID'),
    })
    async function upload(text) {
      await field(page, 'Metadata file').setInputFiles({
        name: 'idp.xml',
        mimeType: 'text/xml',
        buffer: Buffer.from(text),
      })
      await button(page, 'Save').click()
    }
    await upload('Hello')
    await says(page, 'This is not XML.')
    await look(page, 'sso-saml')
    await upload(provider.metadata)
    await button(page, 'Run the test').click()
    await signInThere(page)
    await says(page, 'The test passed. kim@globex.test')
    await button(page, 'Turn on').click()
    await button(page, 'Turn off').waitFor()

    // Its default NameID is new each time, and the second sign-in must find the same account.
    for (let count = 0; count < 2; count++) {
      const visitor = await begin('kim@globex.test')
      await signInThere(visitor)
      await see(visitor).toHaveURL('/profile?from=sso')
    }
  })
})
