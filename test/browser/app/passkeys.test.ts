import { gzipSync } from 'node:zlib'
import { beforeAll, expect, test } from 'vitest'
import {
  arrivesAt,
  authenticatorFrom,
  button,
  confirm,
  dialog,
  enter,
  field,
  says,
  section,
  see,
  signIn,
  signOut,
} from './support/actions.js'
import { describeApp } from './support/harness.js'
import { loseReply } from './support/network.js'
import { startOtherApp } from './support/other-app.js'
import { plugInAuthenticator, turnAutofillOff } from './support/passkeys.js'
import { freePort } from '../../services/listen.js'

describeApp('passkeys', (pages) => {
  let app, otherApp
  beforeAll(async () => {
    const port = await freePort()
    const url = `http://localhost:${port}`
    otherApp = await startOtherApp(pages)
    const methods = { passkeys: true, secondFactor: true, plugins: [otherApp.plugin] }
    app = await pages.startApp({ demo: false, port, url, ...methods })
  })

  async function openAccount() {
    const user = await app.newUser()
    const page = await app.openAs(user, '/account')
    const authenticator = await plugInAuthenticator(page)
    return { user, page, authenticator, passkeys: section(page, 'Passkeys') }
  }

  test('one is added at the second try, renamed, and signs in from autofill', async () => {
    const { page, passkeys } = await openAccount()
    await loseReply(page, 'POST /auth/passkeys/start')
    await button(passkeys, 'Add a passkey').click()
    await says(passkeys, 'cannot be reached')
    await button(passkeys, 'Add a passkey').click()
    await button(passkeys, 'Rename Chrome · Linux').click()
    await field(dialog(page, 'Rename the passkey'), 'Name').fill('Work laptop')
    await page.keyboard.press('Enter')
    await says(passkeys, 'Work laptop')
    await button(passkeys, 'Add a passkey').click()
    await says(passkeys, 'already has a passkey')

    // The virtual authenticator picks its passkey as soon as autofill offers it.
    await confirm(page, button(page.getByRole('navigation'), 'Sign out'), 'Sign out')
    await page.waitForResponse('**/auth/sign-in')
    await see(page).not.toHaveURL(/sign-in/)
    await page.goto('/account')
    await says(passkeys, 'Last used')
  })

  test('the button signs in, answers for the second factor, and confirms a removal', async () => {
    const { user, page, authenticator, passkeys } = await openAccount()
    await button(passkeys, 'Add a passkey').click()
    await says(page, 'The passkey is added')
    const factor = section(page, 'Two-step sign-in')
    await button(factor, 'Set up').click()
    await enter(page, 'Authenticator code', (await authenticatorFrom(factor)).generate())
    await button(factor, 'I have kept them').click()
    await turnAutofillOff(page)
    await signOut(page)

    await see(field(page, 'Username, email or phone')).toHaveAttribute(
      'autocomplete',
      'username webauthn',
    )
    await authenticator.setVerified(false)
    await button(page, 'Sign in with a passkey').click()
    await says(page, 'No passkey was used.')
    await authenticator.setVerified(true)
    await loseReply(page, 'POST /auth/sign-in')
    await button(page, 'Sign in with a passkey').click()
    await says(page, 'cannot be reached')
    await button(page, 'Sign in with a passkey').click()
    await signOut(page)

    await page.goto('/account')
    await signIn(page, user.username)
    await field(page, 'Authenticator code').waitFor()
    await page.reload()
    await button(page, 'Use a passkey').click()
    await arrivesAt(page, 'Account')

    await app.ageSignIns(user)
    await confirm(page, button(passkeys, 'Remove Chrome · Linux'), 'Remove')
    await button(dialog(page, 'Confirm that it is you'), 'Use a passkey').click()
    await says(page, 'The passkey is removed')
    await signOut(page)
    await button(page, 'Sign in with a passkey').click()
    await says(page, 'no longer belongs to an account')
  })

  test("another app's user signs in with one, and comes back to its question", async () => {
    const { user, page, passkeys } = await openAccount()
    await button(passkeys, 'Add a passkey').click()
    await says(page, 'The passkey is added')
    await turnAutofillOff(page)
    await signOut(page)
    await otherApp.begin(page, app)
    await button(page, 'Sign in with a passkey').click()
    expect(await otherApp.allow(page, app)).toBe(user.id)
  })

  test('the sign-in page stays within 150 KB of script with passkeys on', async () => {
    const page = await pages.visit(app.auth.url, { locale: 'zh-CN' })
    const scripts = []
    page.on('response', (reply) => reply.url().endsWith('.js') && scripts.push(reply.body()))
    await page.goto('/sign-in', { waitUntil: 'networkidle' })
    await button(page, '用通行密钥登录').waitFor()
    const bodies = await Promise.all(scripts)
    expect(bodies.join()).toContain('isConditionalMediationAvailable')
    const bytes = bodies.reduce((sum, body) => sum + gzipSync(body).length, 0)
    expect(bytes).toBeLessThanOrEqual(150_000)
  })
})
