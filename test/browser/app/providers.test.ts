import { beforeAll, expect, test } from 'vitest'
import { CODE, mockApple, standIn } from '../../server/support/named-providers.js'
import { arrivesAt, button, confirm, PHONE, section, see } from './support/actions.js'
import { describeApp } from './support/harness.js'
import { freePort } from '../../services/listen.js'

const PICTURE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="60"><rect width="90" height="60" fill="teal"/></svg>'

const formPost = (action, answer) =>
  `<form method="post" action="${action}">` +
  Object.entries(answer)
    .map(([name, value]) => `<input type="hidden" name="${name}" value='${value}'>`)
    .join('') +
  '<button>Continue</button></form>'

describeApp('other providers', (pages) => {
  const apple = mockApple()
  const logs = []
  let app

  beforeAll(async () => {
    const port = await freePort()
    const keep = (...line) => logs.push(line)
    const others = ['microsoft', 'gitlab', 'discord', 'wechat', 'feishu']
    app = await pages.startApp({
      port,
      url: `http://app.test:${port}`,
      logLevel: 'debug',
      logger: { debug: keep, info: keep, warn: keep, error: keep },
      providers: [apple.options, ...others.map((id) => ({ id, clientId: 'a', clientSecret: 'b' }))],
    })
  })

  test("Apple's post comes from another site with no cookie, and signs in", async () => {
    standIn(apple)
    const page = await app.open('/sign-in')
    // The page at Apple's address is the mock's. The request never leaves the browser.
    await page.route('https://appleid.apple.com/**', (route) => {
      const url = new URL(route.request().url())
      const body = formPost(url.searchParams.get('redirect_uri'), apple.authorize(url))
      return route.fulfill({ contentType: 'text/html', body })
    })
    const requests = []
    page.on('request', (request) => requests.push(request))
    await button(page, 'Continue with Apple').click()
    await button(page, 'Continue').click()
    await see(page.locator('.hs-avatar').first()).toHaveText('A')
    await page.goto('/profile')
    await arrivesAt(page, 'Profile')
    await see(page.getByRole('main')).toContainText('Ada Lovelace')

    const post = requests.find((it) => it.method() === 'POST' && it.url().endsWith('/callback'))
    expect(await post.allHeaders()).not.toHaveProperty('cookie')
    expect(JSON.stringify(logs)).toContain('/callback')
    expect(JSON.stringify([logs, requests.map((it) => it.url())])).not.toContain(CODE)
  })

  test('a picture is shown with no referrer, falls back to the initial, and is removed', async () => {
    const user = await app.newUser()
    const page = await app.openAs(user, '/account', PHONE)
    const referrers = []
    await page.route('https://cdn.discordapp.com/**', (route) => {
      referrers.push(route.request().headers().referer)
      const status = route.request().url().endsWith('gone.png') ? 404 : 200
      return route.fulfill({
        status,
        contentType: 'image/svg+xml',
        body: status === 200 ? PICTURE : '',
      })
    })
    const avatar = section(page, 'Your details').locator('.hs-avatar')
    async function show(file) {
      await app.auth.users.update(user.id, { picture: `https://cdn.discordapp.com/${file}` })
      await page.reload()
    }

    await show('gone.png')
    await see(avatar).toHaveText('k')
    await show('kim.png')
    await see(avatar.locator('img')).toHaveJSProperty('naturalWidth', 90)
    expect(await avatar.locator('img').boundingBox()).toEqual(await avatar.boundingBox())
    expect(new Set(referrers)).toEqual(new Set([undefined]))
    await confirm(page, button(page, 'Remove the picture'), 'Remove')
    await see(page.locator('.hs-picture')).toHaveCount(0)
    expect((await app.auth.users.get(user.id)).picture).toBeUndefined()
  })
})
