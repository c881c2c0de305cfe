import { resolve } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { serveGateway } from 'handstamp/gateway'
import { build, preview } from 'vite'
import { expect, onTestFinished, test, vi } from 'vitest'
import { sourceAliases } from '../../scripts/source-aliases.js'
import { openProfile, shows } from '../nuxt/support/pages.js'
import { PASSWORD } from '../services/backends.js'
import { launchChromium } from '../services/chromium.js'
import { describeWith } from '../services/describe-with.js'
import { programOf } from '../services/find.js'
import { freePort } from '../services/listen.js'
import { startProgram } from '../services/program.js'
import { temporaryFolder } from './support/gateway.js'

const root = resolve('examples/gateway')

async function built(mode) {
  const config = { root, mode, configFile: false, logLevel: 'silent' }
  const outDir = temporaryFolder()
  await build({ ...config, plugins: [vue()], resolve: { alias: sourceAliases }, build: { outDir } })
  return { ...config, build: { outDir } }
}

describeWith('chromium', 'simpleJwt')('the example of the gateway', () => {
  test('moves a signed-in user of a Django API to the gateway', async () => {
    const env = { PASSWORD, PORT: '0' }
    const api = await startProgram(programOf('simpleJwt'), ['-B', `${root}/api.py`], env)
    const browser = await launchChromium()
    vi.stubEnv('VITE_API_URL', `${api.url}/api`)
    onTestFinished(() => Promise.all([browser.close(), api.stop(), vi.unstubAllEnvs()]))
    const port = await freePort()
    const url = `http://127.0.0.1:${port}`

    const address = { host: '127.0.0.1', port, strictPort: true }
    const before = await preview({ ...(await built('before')), preview: address })
    onTestFinished(() => before.close())
    const { context, problems } = await openProfile(browser, url)
    const page = await context.newPage()
    await page.goto('/')
    await page.getByLabel('Username').fill('ada')
    await page.getByLabel('Password', { exact: true }).fill(PASSWORD)
    await page.keyboard.press('Enter')
    await shows(page, 'aside', 'Scripts on this page can read your tokens.')
    await before.close()

    const { default: options } = await import('../../examples/gateway/handstamp.config.js')
    const folders = { data: temporaryFolder(), static: (await built('production')).build.outDir }
    const after = await serveGateway({ ...options, ...folders, url, port })
    onTestFinished(after.close)
    await page.reload()
    await shows(page, 'h1', 'Notes of ada')
    await shows(page, 'aside', 'Scripts on this page can read no token.')

    // A second note is typed during a slow save, whose reply is then lost.
    async function write(text) {
      await page.getByLabel('New note').fill(text)
      await page.keyboard.press('Enter')
    }
    const held = []
    await page.route('/api/notes/*/', (route) => held.push(route), { times: 1 })
    await write('<b>电池</b>')
    await expect.poll(() => held.length).toBe(1)
    await write('Call Lee')
    await shows(page, 'article:last-of-type', 'Call Lee')
    expect((await held[0].fetch()).status()).toBe(200)
    await held[0].abort()
    await page.getByText('Save it again').click()
    await shows(page, 'article:first-of-type', '<b>电池</b>')
    await page.reload()
    await page.locator('aside').waitFor()
    expect(await page.locator('article').allTextContents()).toEqual(['Call Lee', '<b>电池</b>'])

    // A sign-out that is made offline holds at the next page load.
    await context.setOffline(true)
    await page.getByLabel('Your account').click()
    await page.getByText('Sign out').click()
    await shows(page, 'h1', 'Sign in')
    await expect
      .poll(() => page.evaluate('document.cookie'), { timeout: 30_000 })
      .toContain('signed-out')
    await page.close()
    await context.setOffline(false)
    const reply = await (await context.newPage()).goto('/api/notes/')
    expect([reply.status(), await context.cookies(), problems]).toEqual([401, [], []])
  })
})
