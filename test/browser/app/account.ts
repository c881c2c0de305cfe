import { beforeAll, expect, test } from 'vitest'
import {
  arrivesAt,
  button,
  confirm,
  dialog,
  enter,
  field,
  fill,
  link,
  NEW_PASSWORD,
  newTab,
  PASSWORD,
  says,
  section,
  see,
  signIn,
} from './actions.js'

export function accountSuite(pages) {
  let app, admin
  beforeAll(async () => {
    app = await pages.startApp({ demo: false })
    admin = await app.newUser({ username: 'boss', roles: ['admin'] })
  })

  const rows = (page) => page.getByRole('main').getByRole('listitem')

  async function isSignedOut(page) {
    await page.reload()
    await arrivesAt(page, 'Sign in')
  }

  test('a changed profile shows in every tab', async () => {
    const page = await app.openAs(await app.newUser(), '/account')
    const other = await newTab(page, '/profile')
    await arrivesAt(other, 'Profile')
    await fill(page, { Name: '金小明', Phone: '138 0013 8000' })
    await button(page, 'Save').click()
    await says(other, '金小明')
    await says(other, '+8613800138000')
  })

  test('one device, all the others, or a new password ends sessions', async () => {
    const user = await app.newUser()
    const phone = await app.openAs(user, '/profile', {
      userAgent: 'Mozilla/5.0 (iPhone) Safari/604.1',
    })
    const page = await app.openAs(user, '/account')
    const devices = section(page, 'Devices')
    const signInAgain = async () => {
      await signIn(phone, user.username)
      await arrivesAt(phone, 'Profile')
      await page.reload()
      await says(devices, 'Safari · iPhone')
    }

    await confirm(page, button(devices, 'Sign out'), 'Sign out')
    await see(devices.getByRole('listitem')).toHaveText([/This device/])
    await isSignedOut(phone)

    await signInAgain()
    await confirm(page, button(devices, 'Sign out all other devices'), 'Sign out')
    await see(devices.getByRole('listitem')).toHaveCount(1)
    await isSignedOut(phone)

    await signInAgain()
    await fill(page, { 'Current password': 'not it', 'New password': NEW_PASSWORD })
    await button(page, 'Change the password').click()
    await see(field(page, 'Current password')).toHaveAccessibleDescription(
      'This password is wrong.',
    )
    await fill(page, { 'Current password': PASSWORD })
    await button(page, 'Change the password').click()
    await see(devices.getByRole('listitem')).toHaveCount(1)
    await isSignedOut(phone)
  })

  test('deleting the account asks for the password once the sign-in is old', async () => {
    const user = await app.newUser()
    const page = await app.openAs(user, '/account')
    await app.ageSignIns(user)
    await confirm(page, button(page, 'Delete the account'), 'Delete the account')
    const asking = dialog(page, 'Confirm that it is you')
    await button(asking, 'Cancel').click()
    expect(await app.auth.users.get(user.id)).toBeDefined()

    await button(page.getByRole('dialog'), 'Delete the account').click()
    await fill(asking, { Password: 'not it' })
    await button(asking, 'Continue').click()
    await says(asking, 'This password is wrong.')
    await fill(asking, { Password: PASSWORD })
    await button(asking, 'Continue').click()
    await arrivesAt(page, 'Sign in')
    expect(await app.auth.users.get(user.id)).toBeUndefined()
  })

  test('users are searched and paged, and the filter survives the back button', async () => {
    for (let n = 1; n <= 30; n++) await app.auth.users.create({ username: `crowd${n}` })
    const page = await app.openAs(admin, '/admin/users')
    await fill(page, { Search: 'CROWD' })
    await see(page).toHaveURL(/search=CROWD/)
    await see(button(page, 'Load more')).not.toHaveAttribute('aria-busy')
    await see(rows(page)).toHaveCount(25)
    await button(page, 'Load more').click()
    await see(rows(page)).toHaveCount(30)
    await page.getByRole('link', { name: 'crowd17' }).click()
    await arrivesAt(page, 'crowd17')
    await page.goBack()
    await see(field(page, 'Search')).toHaveValue('CROWD')

    await field(page, 'Role').selectOption('admin')
    await button(page, 'Clear the filter').click()
    await see(field(page, 'Search')).toHaveValue('')
    await see(rows(page)).toHaveCount(25)
  })

  test('a user is added, given roles, reset, disabled and deleted, all in the audit log', async () => {
    const page = await app.openAs(admin, '/admin/users/new')
    await fill(page, { Username: 'BOSS', Name: 'Robin Lee' })
    await see(field(page, 'Username')).toHaveAccessibleDescription(
      'Another account already has this.',
    )
    await fill(page, { Username: 'robin', 'Password (optional)': PASSWORD })
    await button(page, 'Add a user').click()
    await arrivesAt(page, 'Robin Lee')
    await page.getByText('Moderator').click()
    await enter(page, 'Other roles (optional)', 'billing!')
    await see(field(page, 'Other roles (optional)')).toHaveAccessibleDescription(/^Use letters/)
    await fill(page, { 'Other roles (optional)': 'billing， support' })
    await button(page, 'Save').click()
    await says(page, 'Saved')
    const robin = await app.openAs({ username: 'robin' }, '/profile')
    expect((await app.auth.users.find('robin')).roles.sort()).toEqual([
      'billing',
      'moderator',
      'support',
      'user',
    ])
    await robin.goto('/admin/users')
    await arrivesAt(robin, 'You have no access to this page')

    await confirm(page, button(page, 'Sign out everywhere'), 'Sign out everywhere')
    await says(page, 'Signed out everywhere')
    await isSignedOut(robin)
    await fill(page, { 'New password': NEW_PASSWORD })
    await button(page, 'Set the password').click()
    await says(page, 'The password is changed')
    await confirm(page, button(page, 'Disable'), 'Disable')
    await says(page, 'The user is disabled')
    await signIn(robin, 'robin', NEW_PASSWORD)
    await says(robin, 'This account is disabled.')
    await confirm(page, button(page, 'Enable'), 'Enable')
    await says(page, 'The user is enabled')

    await link(page, 'Activity').click()
    await field(page, 'Event').selectOption('user-disabled')
    await see(rows(page)).toHaveText([/User disabled.*by boss/])
    await page.goBack()
    await confirm(page, button(page, 'Delete'), 'Delete')
    await arrivesAt(page, 'Users')
    expect(await app.auth.users.find('robin')).toBeUndefined()
  })

  test('the last administrator stays, and sign-up can be closed', async () => {
    const page = await app.openAs(admin, `/admin/users/${admin.id}`)
    await confirm(page, button(page, 'Disable'), 'Disable')
    await says(page, 'This is the last administrator.')

    await page.goto('/admin/users')
    await button(page, 'Close sign-up').click()
    await button(page, 'Open sign-up').waitFor()
    await says(await app.open('/sign-up'), 'Sign-up is closed.')
  })
}
