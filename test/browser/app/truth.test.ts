import { beforeAll, expect, test, vi } from 'vitest'
import { ownLedger } from '../../../app/api/demo/ledger/tables.js'
import { tagsOf } from '../../../app/api/demo/ledger/tags.js'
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
  newTab,
  PASSWORD,
  PHONE,
  says,
  section,
  see,
  showTab,
  signIn,
  signOut,
} from './support/actions.js'
import { describeApp } from './support/harness.js'
import { plugInAuthenticator } from './support/passkeys.js'
import { freePort } from '../../services/listen.js'

describeApp('what the screens say and keep', (pages) => {
  const mails = []
  let app
  beforeAll(async () => {
    const port = await freePort()
    app = await pages.startApp({
      port,
      url: `http://localhost:${port}`,
      sendMail: (mail) => void mails.push(mail),
      passkeys: true,
      codeSignIn: true,
      impersonation: true,
      requireSecondFactor: ['staff'],
    })
  })

  const mailsTo = (email) => mails.filter(({ to }) => to === email)
  const countMails = (email) => expect.poll(() => mailsTo(email).length, { timeout: 20_000 })
  const openAsAdmin = async (path) => app.openAs(await app.newUser({ roles: ['admin'] }), path)

  test('an invited user is marked, and can be invited again', async () => {
    const page = await openAsAdmin('/admin/users/new')
    await enter(page, 'Email', 'lee@example.test')
    await countMails('lee@example.test').toBe(1)
    await button(page, 'Send the invitation again').click()
    await countMails('lee@example.test').toBe(2)
    await link(page.getByRole('navigation'), 'Users').click()
    await see(page.getByRole('link', { name: /Invited/ })).toHaveText([/lee@example.test/])
  })

  test('the log finds who deleted a user, and links to them', async () => {
    const jose = await app.newUser({ name: 'José García' })
    const admin = await app.newUser({ roles: ['admin'] })
    const page = await app.openAs(admin, `/admin/users/${jose.id}`)
    await confirm(page, button(page, 'Delete'), 'Delete')
    await arrivesAt(page, 'Users')
    await link(page, 'Audit log').click()
    await page.getByRole('searchbox', { name: 'User' }).fill('garcia jose')
    const entries = page.getByRole('main').getByRole('listitem')
    await see(entries.filter({ hasText: 'Signed in' })).toHaveCount(0)
    await link(entries.filter({ hasText: 'User deleted' }), `by ${admin.username}`).click()
    await arrivesAt(page, admin.username)
  })

  test("in an impersonation each tab shows the user's home, and afterwards its own page", async () => {
    const user = await app.newUser()
    const page = await openAsAdmin(`/admin/users/${user.id}`)
    const other = await newTab(page, '/admin/audit?event=sign-in')
    await arrivesAt(other, 'Audit log')
    // While this tab's new routes load, it hears of the session again.
    await other.route(
      '/api/boards',
      async (route) => {
        await other.evaluate(() => {
          const { $session } = document.querySelector('#app').__vue_app__.config.globalProperties
          $session.setUser({ ...$session.user, locale: 'en' })
        })
        await route.continue()
      },
      { times: 1 },
    )
    await confirm(page, button(page, 'Impersonate'), 'Impersonate')
    for (const tab of [page, other]) await arrivesAt(tab, 'Profile')
    await button(other, 'Back to your account').click()
    await arrivesAt(page, user.username)
    await arrivesAt(other, 'Audit log')
    await see(other).toHaveURL('/admin/audit?event=sign-in')
  })

  test('a set-up that is begun again says to scan again, and a phone can open or copy the key', async () => {
    const { username } = await app.newUser({ roles: ['staff'] })
    const permissions = ['clipboard-read', 'clipboard-write']
    const page = await app.open('/sign-in', { ...PHONE, permissions })
    await signIn(page, username)
    await authenticatorFrom(page)
    await see(page.getByText('This is a new key.')).toHaveCount(0)
    await page.goBack()
    await signIn(page, username)
    await says(page, 'This is a new key.')
    const key = (await authenticatorFrom(page)).secret.base32
    await see(link(page, 'Open in the authenticator')).toHaveAttribute(
      'href',
      new RegExp(`^otpauth:.*${key}`),
    )
    await button(page, 'Copy the key').click()
    await says(page, 'The key is copied')
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(key)
  })

  test('a password that a first code removed is offered again after a required set-up', async () => {
    const email = 'sam@example.test'
    const page = await app.open('/sign-in?step=ask-for-code')
    const headers = { 'content-type': 'application/json' }
    const body = JSON.stringify({ email, password: PASSWORD })
    const reply = await fetch(`${app.auth.url}/auth/sign-up`, { method: 'POST', headers, body })
    await app.auth.users.update((await reply.json()).user.id, { roles: ['staff'] })
    await enter(page, 'Username, email or phone', email)
    await countMails(email).toBe(2)
    const [code] = mailsTo(email).flatMap(({ text }) => text.match(/(?<=\s)\d{6,8}\b/) ?? [])
    await enter(page, 'The code we sent', code)
    await button(page, 'Remove them, and sign in').click()
    await enter(page, 'Authenticator code', (await authenticatorFrom(page)).generate())
    await dialog(page, 'Set a new password').waitFor()
    await see(page.getByRole('dialog')).toHaveCount(1)
    await enter(page, 'New password', PASSWORD)
    await says(page, 'The password is set')
    await button(page, 'Show the codes').waitFor()
  })

  test('a passkey that is the required second step is not called off', async () => {
    const user = await app.newUser()
    const page = await app.openAs(user, '/account')
    await plugInAuthenticator(page)
    await button(page, 'Add a passkey').click()
    await says(page, 'The passkey is added')
    await says(section(page, 'Two-step sign-in'), 'Off.')
    await app.auth.users.update(user.id, { roles: ['staff'] })
    await page.reload()
    await says(section(page, 'Two-step sign-in'), 'On. Your passkey is the second step')
  })

  test('a guest who confirms in a new tab reaches the wanted page, and leaves nothing to Back', async () => {
    const page = await app.open('/tags?v=1#w')
    await link(page, 'Create an account').click()
    await arrivesAt(page, 'Create an account')
    await fill(page, { Email: 'noor@example.test' })
    await enter(page, 'Password', PASSWORD)
    await arrivesAt(page, 'Your account is ready')
    await link(page, 'Sign in').click()
    const mailed = await vi.waitFor(
      () => mailsTo('noor@example.test')[0].text.match(/http\S+/)[0],
      20_000,
    )

    const tab = await newTab(page, mailed)
    await button(tab, 'Confirm the address').click()
    await link(tab.getByRole('main'), 'Sign in').click()
    await signIn(tab, 'noor@example.test')
    await see(tab).toHaveURL('/tags?v=1#w')

    await arrivesAt(page, 'Tags')
    await signOut(page)
    await page.goBack()
    await arrivesAt(page, 'Create an account')
    await see(page.getByText('noor@')).toHaveCount(0)
  })

  test('a page whose session has ended cannot be seen, and keeps what was typed', async () => {
    const user = await app.newUser()
    const page = await app.openAs(user, '/account')
    await fill(page, { Name: 'Half a na' })
    await app.auth.users.endSessions(user.id)
    await showTab(page)
    const ended = dialog(page, 'Your session has ended')
    await ended.waitFor()
    await page.keyboard.press('Escape')
    await page.keyboard.press('Escape')
    const backdrop = await ended.evaluate(
      (it) => getComputedStyle(it, '::backdrop').backgroundColor,
    )
    expect(backdrop).toMatch(/^rgb\(/)
    await signIn(ended, user.username)
    await see(ended).toHaveCount(0)
    await see(field(page, 'Name')).toHaveValue('Half a na')
  })

  test('a notice that is typed while the last one is being saved stays', async () => {
    const page = await app.openAs(
      await app.newUser({ roles: ['user', 'moderator'] }),
      '/boards/user',
    )
    await says(page, 'New notice')
    await page.route(
      (url) => url.pathname === '/api/boards/user',
      async (route) => {
        if (route.request().method() === 'POST') await field(page, 'New notice').fill('Second')
        await route.continue()
      },
    )
    await enter(page, 'New notice', 'First')
    await says(page.getByRole('listitem'), 'First')
    await see(field(page, 'New notice')).toHaveValue('Second')
  })

  test('the chosen tag stays in view when newer ones push it off the list', async () => {
    const user = await app.newUser()
    const add = (name) =>
      tagsOf(app.auth.db, ownLedger(user.id)).create({ kind: 'expense', emoji: '🛒', name })
    await add('Rent')
    const page = await app.openAs(user, '/ledger/new')
    await page.getByRole('radio', { name: 'Rent' }).check()
    for (let n = 1; n <= 26; n++) await add(`Tag ${n}`)
    await showTab(page)
    await button(page, 'Load more').waitFor()
    await see(page.getByRole('radio', { name: 'Rent' })).toBeChecked()
  })
})
