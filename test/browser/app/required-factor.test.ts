import { beforeAll, expect, test } from 'vitest'
import {
  arrivesAt,
  authenticatorFrom,
  button,
  confirm,
  dialog,
  enter,
  field,
  newTab,
  says,
  section,
  see,
  signIn,
} from './support/actions.js'
import { describeApp } from './support/harness.js'
import { loseReply } from './support/network.js'
import { startOtherApp } from './support/other-app.js'
import { listenFetch } from '../../services/listen.js'

describeApp('a required second factor, and a confirmed phone number', (pages) => {
  const texts = []
  let app, otherApp
  beforeAll(async () => {
    const sendCode = ({ code }) => void texts.push(code)
    otherApp = await startOtherApp(pages)
    const plugins = [otherApp.plugin]
    app = await pages.startApp({ demo: false, requireSecondFactor: 'all', sendCode, plugins })
  })

  async function atSetUp() {
    const user = await app.newUser()
    const page = await app.open('/account')
    await signIn(page, user.username)
    return { user, page, authenticator: await authenticatorFrom(page) }
  }

  const WAYS_OUT = {
    async 'the button'(page) {
      await button(page, 'Back to sign-in').click()
      await field(page, 'Password').waitFor()
      await page.goBack()
    },
    async Back(page) {
      await page.goBack()
      await field(page, 'Password').waitFor()
      await page.goForward()
    },
    async 'a link in the app'(page) {
      await page.evaluate(() =>
        document.querySelector('#app').__vue_app__.config.globalProperties.$router.push('/sign-up'),
      )
      await arrivesAt(page, 'Create an account')
      await page.goBack()
    },
    async 'another site'(page) {
      const site = await listenFetch(() => new Response('Elsewhere'))
      pages.atEnd(site.stop)
      await page.goto(site.url)
      await page.goBack()
    },
  }
  test.for(Object.keys(WAYS_OUT))(
    'leaving the set-up by %s ends it, on the server too',
    async (way) => {
      const { user, page } = await atSetUp()
      const tickets = () =>
        app.auth.db
          .selectFrom('auth_tickets')
          .select('kind')
          .where('user_id', '=', user.id)
          .execute()
      expect(await tickets()).toEqual([{ kind: 'challenge' }])
      await WAYS_OUT[way](page)
      await field(page, 'Password').waitFor()
      await expect.poll(tickets, { timeout: 20_000 }).toEqual([])
      await page.reload()
      await field(page, 'Password').waitFor()
    },
  )

  test('downloaded recovery codes are not replaced after a reload, or by another tab', async () => {
    const { page, authenticator } = await atSetUp()
    await enter(page, 'Authenticator code', authenticator.generate())
    await button(page, 'Show the codes').waitFor()
    const tab = await newTab(page, '/profile')
    await button(tab, 'Show the codes').waitFor()

    await loseReply(page, 'POST /auth/second-factor/recovery-codes')
    await button(page, 'Show the codes').click()
    await says(page, 'cannot be reached')
    await button(page, 'Show the codes').click()
    await button(page, 'Download').click()
    const stored = () => app.auth.db.selectFrom('auth_recovery_codes').selectAll().execute()
    const downloaded = await stored()
    await tab.evaluate(() => document.dispatchEvent(new Event('visibilitychange')))
    await see(dialog(tab, 'Recovery codes')).toBeHidden()

    await page.reload()
    await says(section(page, 'Two-step sign-in'), 'Recovery codes left: 10')
    await see(page.getByRole('dialog')).toHaveCount(0)
    await button(page, 'New recovery codes').click()
    await says(page.getByRole('dialog'), 'The old ones stop working.')
    expect(await stored()).toEqual(downloaded)
  })

  test("another app's user sets it up, later gives a code, and each time comes back", async () => {
    const user = await app.newUser()
    const page = await pages.visit(app.auth.url)
    await otherApp.begin(page, app)
    await signIn(page, user.username)
    await enter(page, 'Authenticator code', (await authenticatorFrom(page)).generate())
    const codes = dialog(page, 'Recovery codes')
    await button(codes, 'Show the codes').click()
    const code = await codes.getByRole('listitem').first().textContent()
    await button(codes, 'I have kept them').click()
    expect(await otherApp.allow(page, app)).toBe(user.id)

    await app.auth.plugins.oauthProvider.disconnect(user.id, 'other')
    const second = await pages.visit(app.auth.url)
    await otherApp.begin(second, app)
    await signIn(second, user.username)
    await field(second, 'Authenticator code').waitFor()
    await second.reload()
    await enter(second, 'Authenticator code', code)
    expect(await otherApp.allow(second, app)).toBe(user.id)
  })

  test('a new user sets up both, through reloads and lost replies', async () => {
    const user = await app.newUser({ phone: '13800138000' })
    const page = await app.open('/account')
    await signIn(page, user.username)
    const authenticator = await authenticatorFrom(page)
    await page.reload()
    await says(page, 'Your account needs two-step sign-in.')
    await loseReply(page, 'POST /auth/sign-in')
    await enter(page, 'Authenticator code', authenticator.generate())
    await says(page, 'cannot be reached')
    await button(page, 'Continue').click()

    const codes = dialog(page, 'Recovery codes')
    await button(codes, 'Show the codes').click()
    await see(codes.getByRole('listitem')).toHaveCount(10)
    await button(codes, 'I have kept them').click()
    await arrivesAt(page, 'Account')
    const factor = section(page, 'Two-step sign-in')
    await see(factor).not.toContainText('You may not have')
    await confirm(page, button(factor, 'Turn off'), 'Turn off')
    await says(page.getByRole('dialog'), 'must have two-step sign-in')
    await button(page.getByRole('dialog'), 'Cancel').click()

    await button(factor, 'Move to a new authenticator').click()
    const next = await authenticatorFrom(factor)
    await button(section(page, 'Phone number'), 'Send a code').click()
    await button(page, 'Confirm the number').waitFor()
    await page.reload()
    await expect.poll(() => texts, { timeout: 20_000 }).toHaveLength(1)
    await enter(page, 'The code we sent', texts[0])
    await see(section(page, 'Phone number').getByText('Confirmed', { exact: true })).toBeVisible()
    await enter(page, 'Authenticator code', next.generate())
    await button(factor, 'I have kept them').click()
    await button(factor, 'Move to a new authenticator').waitFor()
  })
})
