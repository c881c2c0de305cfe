import { expect } from '@playwright/test'
import { readFileSync } from 'node:fs'
import { TOTP } from 'otpauth'

export const PASSWORD = 'tangerine-lighthouse'
export const NEW_PASSWORD = 'marmalade-submarine'
export const PHONE = { hasTouch: true, viewport: { width: 360, height: 740 } }

/** Playwright's assertions, which wait for the page. */
export const see = expect.configure({ timeout: 20_000 })

export const button = (scope, name) => scope.getByRole('button', { name, exact: true })
export const link = (scope, name) => scope.getByRole('link', { name, exact: true })
export const field = (scope, label) => scope.getByLabel(label, { exact: true })
export const section = (page, name) => page.getByRole('region', { name, exact: true })
export const dialog = (page, name) => page.getByRole('dialog', { name })

export const arrivesAt = (page, title) =>
  see(page.getByRole('heading', { level: 1 })).toHaveText(title)

export const says = (scope, text) => see(scope.getByText(text).first()).toBeVisible()

export async function fill(scope, values) {
  for (const [label, value] of Object.entries(values)) await field(scope, label).fill(value)
}

/** Fills one field, and submits its form from the keyboard. */
export async function enter(page, label, value) {
  await field(page, label).fill(value)
  await page.keyboard.press('Enter')
}

/** Presses a button that asks first, and says yes. */
export async function confirm(page, opener, answer) {
  await opener.click()
  await button(page.getByRole('dialog'), answer).click()
}

export async function signIn(scope, identifier, password = PASSWORD) {
  await scope.locator('[name=identifier]').fill(identifier)
  await scope.locator('[name=password]').fill(password)
  await scope.locator('[name=password]').press('Enter')
}

export async function signOut(page) {
  await confirm(page, button(page.getByRole('navigation'), 'Sign out'), 'Sign out')
  await arrivesAt(page, 'Sign in')
}

export async function newTab(page, path) {
  const tab = await page.context().newPage()
  await tab.goto(path)
  return tab
}

/** The user comes back to this tab. A headless browser never hides one, so it is told. */
export const showTab = (page) =>
  page.evaluate(() => document.dispatchEvent(new Event('visibilitychange', { bubbles: true })))

export async function exportMonth(page) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'This month').click(),
  ])
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') }
}

/** An authenticator app, given the key that is shown beside the QR code. */
export async function authenticatorFrom(scope) {
  const key = await scope.locator('code').textContent()
  return new TOTP({ secret: key.replaceAll(' ', '') })
}

/** The paths of the requests that a page or a whole browser sends from now on. */
export function record(target, pattern) {
  const paths = []
  target.on('request', (request) => {
    const { pathname, search } = new URL(request.url())
    if (pattern.test(pathname)) paths.push(pathname + search)
  })
  return paths
}

/** Follows a link on another site, so that the visit carries no Strict cookie. */
export async function followLinkFrom(page, site, url) {
  await page.goto(site)
  await page.evaluate((href) => {
    document.body.append(Object.assign(document.createElement('a'), { href, text: 'Go' }))
  }, url)
  await link(page, 'Go').click()
}
