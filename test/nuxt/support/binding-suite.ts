import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { openBindingBrowser, startFront } from '../../binding/support/chromium.js'
import { PASSWORD } from '../../server/support/browser.js'
import { eventually } from '../../server/support/server.js'
import { handstamp, start } from './nuxt.js'
import { hydration } from './pages.js'

const TTL_MS = 4000

const MODES = {
  gateway: { path: '/orders', credentials: { name: 'ann' }, rendered: 'orders of ann' },
  server: {
    path: '/shop/account',
    credentials: { identifier: 'ann', password: PASSWORD },
    rendered: 'ann',
    shown: 'Protected by a key on the device',
  },
}

/** Starts the build of the app `mode` once more, with `deviceBinding` and behind TLS. */
export function bindingTests(world, mode) {
  test('a bound session is rendered for its browser, and not for a copy of its cookies', async () => {
    const { path, credentials, rendered, shown = rendered } = MODES[mode]
    const front = await startFront()
    const env = { NUXT_HANDSTAMP_URL: front.url, HANDSTAMP_DEVICE_BINDING: '4s' }
    const app = await start(mode, { env: { ...env, API_URL: world.api.baseURL } })
    onTestFinished(app.stop)
    front.target = app.origin
    if (mode === 'server') {
      const add = ['user', 'add', 'ann', '--password-stdin', `--data=${app.data}`]
      await handstamp(add, { input: PASSWORD })
    }

    const browser = await openBindingBrowser()
    const page = await browser.open(front.url + path)
    await hydration(page)
    await page.evaluate((given) => window.useNuxtApp().$handstamp.signIn(given), credentials)
    await eventually(() => expect(front.seen.join()).toContain('/device/register 200'))
    await page.getByText(shown).waitFor()
    const cookie = await browser.cookieHeader()
    const withCookie = (cookie) =>
      fetch(app.origin + path, { headers: { cookie }, redirect: 'manual' })

    await page.goto('about:blank')
    await sleep(TTL_MS)
    expect((await withCookie(cookie)).status).toBe(503)
    const refused = await withCookie(cookie.replace(/[^ ]+_device-[^ ]+/, ''))
    expect(refused.headers.get('location')).toContain('/sign-in')

    front.faults.refresh = 'down'
    expect((await page.goto(front.url + path)).status()).toBe(503)
    await page.goto('about:blank')
    front.faults = {}
    await eventually(async () => {
      const reply = await page.goto(front.url + path)
      expect([reply.url(), reply.status()]).toEqual([front.url + path, 200])
      expect(await reply.text()).toContain(rendered)
    })
    await page.getByText(shown).waitFor()
  })
}
