import { expect, onTestFinished, test } from 'vitest'
import { button, link, says, signIn } from '../../browser/app/support/actions.js'
import { PASSWORD } from '../../server/support/browser.js'
import { stoppedLater } from './feature-suite.js'
import { handstamp, start } from './nuxt.js'

/** The test answers its requests inside the browser. */
const SITE = 'https://docs.test'

export function consentTests(world) {
  test("another site's app is allowed, signs in silently, and signs the user out", async () => {
    const client = { id: 'docs', secret: 'a-secret-of-the-docs-site' }
    const uris = { redirectUris: [`${SITE}/back`], postLogoutRedirectUris: [`${SITE}/bye`] }
    const env = { OAUTH: JSON.stringify({ clients: [{ ...client, ...uris }] }) }
    const app = await stoppedLater(start('server', { env }))
    const add = ['user', 'add', 'ada', '--role=admin', '--password-stdin', `--data=${app.data}`]
    await handstamp(add, { input: PASSWORD })
    const page = await world.browser.newPage()
    onTestFinished(() => page.close())
    const complaints = []
    page.on('pageerror', (error) => complaints.push(error.message))
    page.on('console', (it) => /hydration/i.test(it.text()) && complaints.push(it.text()))

    const base = `${app.origin}/shop`
    const authorize = `${base}/oauth/authorize?client_id=docs&response_type=code&scope=openid&redirect_uri=${SITE}/back`
    const body = `<a href="${authorize}">In</a> <a href="${authorize}&prompt=none">Silently</a>
      <a href="${base}/oauth/logout?client_id=docs&post_logout_redirect_uri=${SITE}/bye">Out</a>`
    await page.route(`${SITE}/**`, (route) => route.fulfill({ contentType: 'text/html', body }))

    await page.goto(SITE)
    await link(page, 'In').click()
    await signIn(page, 'ada', PASSWORD)
    await button(page, 'Allow').waitFor()
    await page.reload()
    await button(page, 'Allow').click()
    await page.waitForURL(`${SITE}/back?code=*`)

    const device = await fetch(`${base}/oauth/device_authorization`, {
      method: 'POST',
      body: new URLSearchParams({ client_id: client.id, client_secret: client.secret }),
    })
    await page.goto((await device.json()).verification_uri_complete)
    await button(page, 'Allow').click()
    await says(page, 'The device is connected.')
    await page.goto(`${base}/admin/clients`)
    await says(page, 'In the config file')

    await page.goto(SITE)
    await link(page, 'Silently').click()
    await page.waitForURL(`${SITE}/back?code=*`)
    await link(page, 'Out').click()
    await button(page, 'Stay signed in').waitFor()
    await button(page.locator('.hs-page'), 'Sign out').click()
    await page.waitForURL(`${SITE}/bye`)
    await link(page, 'Silently').click()
    await page.waitForURL(`${SITE}/back?error=login_required*`)
    expect(complaints).toEqual([])
  })
}
