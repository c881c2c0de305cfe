import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import express from 'express'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { startApi } from '../gateway/support/api.js'
import { createVisitor } from '../gateway/support/visitor.js'
import { PASSWORD } from '../server/support/browser.js'
import { launchChromium } from '../services/chromium.js'
import { describeWith } from '../services/describe-with.js'
import { listen } from '../services/listen.js'
import { isReleaseRun } from '../services/release-run.js'
import { bindingTests } from './support/binding-suite.js'
import { consentTests } from './support/consent-suite.js'
import { featureTests } from './support/feature-suite.js'
import { everydayTests } from './support/gateway-suite.js'
import { keyTests } from './support/key-suite.js'
import { linkTests } from './support/link-suite.js'
import { handstamp, install, nuxt, start } from './support/nuxt.js'
import { organizationTests } from './support/organization-suite.js'
import { hydration, openProfile, shows, signInAs, watchForFlashes } from './support/pages.js'
import { providerTests } from './support/provider-suite.js'
import { screenTests } from './support/screen-suite.js'
import { starterTests } from './support/starter-suite.js'

const MINUTES_5 = 300_000
const WRONG_META = `<script setup lang="ts">definePageMeta({ roles: 'admin' })</script><template><p /></template>`
const WITH_FIELDS = `import { defineConfig, definePlugin } from 'handstamp/server'
import { z } from 'zod'
export default defineConfig({
  userFields: z.object({ team: z.string().optional() }),
  plugins: [definePlugin({ id: 'clock', api: () => ({ now: () => 1 }) })],
})`
const WRONG_USER = `export default defineEventHandler(async (event) => {
  const { fields } = (await requireUser(event)).user
  const found = await (await useAuthServer()).users.find('ann')
  const { clock } = (await useAuthServer()).plugins
  const { user } = await requireScope(event, 'read')
  void [clock.now().toFixed(), clock.later, user?.fields.team?.trim()]
  return [fields.team?.trim(), fields.size, found?.fields.team?.trim()]
})`

const SERVICES = ['node22', 'chromium', 'fullChromium', 'openssl', 'postgres']

describeWith(...SERVICES)('Nuxt', { timeout: MINUTES_5 }, () => {
  const world = {}
  beforeAll(async () => {
    await install()
    Object.assign(world, { api: await startApi(), browser: await launchChromium() })
  }, MINUTES_5)
  afterEach(() => Object.assign(world.api, { roles: ['admin'], routes: {}, calls: [] }))
  afterAll(() => Promise.all([world.api?.stop(), world.browser?.close()]))
  const profile = (options?) => openProfile(world.browser, world.app.origin, options)

  test("the module's source type-checks against Nuxt's types", async () => {
    const flags = ['node_modules/typescript/bin/tsc', '-p', 'test/nuxt/tsconfig.module.json']
    const { stdout } = await promisify(execFile)(process.execPath, flags).catch((error) => error)
    expect(stdout).toBe('')
  })

  linkTests(world)

  describe("a server's options stay out of the browser", () => {
    function writeApp(mode, config, page = '') {
      const folder = 'test/nuxt/apps/leaking'
      onTestFinished(() => rmSync(folder, { recursive: true }))
      mkdirSync(join(folder, 'app'), { recursive: true })
      const files = {
        'nuxt.config.ts': `export default { modules: ['handstamp/nuxt'], handstamp: { mode: '${mode}' } }`,
        'handstamp.config.ts': config,
        'app/app.vue': `<script setup>${page}</script><template><p /></template>`,
      }
      for (const name in files) writeFileSync(join(folder, name), files[name])
    }

    test.for([
      ['runs', "export default { backend: {}, ...{ ['sec' + 'ret']: 'hidden' } }"],
      ['runs only in a browser', "export default { name: location.host, secret: 'hidden' }"],
    ])('the mode client refuses them in a file that %s', async ([, config]) => {
      writeApp('client', config)
      await expect(nuxt('prepare', 'leaking')).rejects.toThrow('Remove secret, or use the mode')
    })

    test('a page cannot import them', async () => {
      const page = "import config from '../handstamp.config'\nconsole.log(config)"
      writeApp('server', "export default { secret: 'hidden' }", page)
      await expect(nuxt('build', 'leaking')).rejects.toThrow('the app imports')
    })
  })

  describe('in the mode gateway', () => {
    beforeAll(async () => {
      world.api.routes['/orders'] = () => [200, { id: 'a guest' }]
      await nuxt('build', 'gateway', { API_URL: world.api.baseURL })
      world.api.routes = {}
      world.app = await start('gateway', { env: { API_URL: world.api.baseURL } })
    }, MINUTES_5)
    afterAll(() => world.app?.stop())

    everydayTests(world)
    providerTests()
    bindingTests(world, 'gateway')

    test("the browser's bundle holds nothing of the config", () => {
      const folder = 'test/nuxt/apps/gateway/.output/public/_nuxt'
      const scripts = readdirSync(folder).filter((name) => name.endsWith('.js'))
      const text = scripts.map((name) => readFileSync(join(folder, name), 'utf8')).join()
      expect([text.includes('_session'), text.includes('/logout')]).toEqual([true, false])
    })

    test("the gateway keeps its own version of a library beside the app's", () => {
      const majorFrom = (path) =>
        parseInt(createRequire(join(world.app.deployed, path))('undici/package.json').version)
      const ours = Number(manifest.dependencies.undici.match(/\d+/))
      expect(majorFrom('server/node_modules/handstamp/package.json')).toBe(ours)
      expect(majorFrom('server/index.mjs')).not.toBe(ours)
    })

    test('the health checks are served', async () => {
      for (const path of ['/healthz', '/healthz/live', '/healthz/ready']) {
        expect(await (await fetch(world.app.origin + path)).json()).toEqual({ status: 'ok' })
      }
    })

    test('50 users at once, across expiries, each get their own page and renew once', async () => {
      const { api, app } = world
      const visitors = Array.from({ length: 50 }, () => createVisitor(app.origin))
      await Promise.all(visitors.map((visitor, n) => visitor.signIn(`user-${n}-`)))
      api.calls.length = 0
      for (const expiries of [1, 2, 3]) {
        api.expire()
        const loads = [...visitors, ...visitors, ...visitors].map(async (visitor, n) => {
          const html = await (await visitor.fetch('/orders')).text()
          expect(new Set(html.match(/user-\d+-|\w+-token/g))).toEqual(new Set([`user-${n % 50}-`]))
          expect(html).toContain('orders of user')
        })
        await Promise.all(loads)
        expect(api.callsTo('/refresh')).toHaveLength(50 * expiries)
      }
    })

    test("the app's own route wins over the proxy, and cannot be forged", async () => {
      const visitor = createVisitor(world.app.origin)
      expect((await visitor.fetch('/api/own')).status).toBe(401)
      await visitor.signIn('ann')
      expect(await (await visitor.call('/own', { method: 'POST' })).json()).toEqual({ name: 'ann' })
      expect((await visitor.fetch('/api/own', { method: 'POST' })).status).toBe(401)
      expect((await visitor.call('/nobody')).status).toBe(403)
      expect((await visitor.call('/refresh', { method: 'POST' })).status).toBe(403)
    })

    test('a missing role never renders the page, and one that was just granted does', async () => {
      world.api.roles = []
      const visitor = createVisitor(world.app.origin)
      await visitor.signIn('ann')
      expect((await visitor.fetch('/api/own')).status).toBe(403)
      const refused = await visitor.fetch('/admin')
      expect([refused.status, refused.headers.get('location')]).toEqual([302, '/forbidden'])
      world.api.roles = ['admin']
      expect(await (await visitor.fetch('/admin')).text()).toContain('secret of ann')
    })

    test('a sign-in, a change of user, a lost role and a sign-out reach every tab and its data', async () => {
      const { open, problems } = await profile()
      const [home, other] = [await open('/'), await open('/admin')]
      await signInAs(other, 'ann')
      await shows(home, '#data', 'ann as admin')

      await home.evaluate("void useNuxtApp().$handstamp.signIn({ name: 'bob' })")
      await shows(other, '#data', 'secret of bob')
      world.api.roles = ['clerk']
      await open('/')
      await shows(other, 'h1', 'Forbidden')
      await shows(home, '#data', 'bob as clerk')

      // The last user's data goes at once, and not when the next reply comes.
      await home.route('/api/orders', () => {})
      await other.getByText('Sign out').click()
      await shows(home, '#data', 'nothing')
      await shows(other, 'h1', 'Sign in')
      expect(problems).toEqual([])
    })

    test('an offline sign-out, and then a reload when back online, renders signed out', async () => {
      const { context, open } = await profile()
      const page = await open('/sign-in')
      await signInAs(page, 'ann')
      await shows(page, 'h1', 'Home')
      await context.route('/_session/sign-out', (route) => route.abort())
      await page.getByText('Sign out').click()
      await shows(page, '#user', 'guest')
      expect(await (await page.reload()).text()).toContain('id="user">guest<')
      await expect.poll(() => world.api.logins.at(-1).isEnded, { timeout: 30_000 }).toBe(true)
    })

    test.each(['/cached', '/prerendered'])(
      '%s never holds a user, and learns of one in the browser',
      async (path) => {
        const { open, problems } = await profile()
        const page = await open('/sign-in')
        await signInAs(page, 'ann')
        expect(await (await page.goto(path)).text()).not.toMatch(/\bann\b/)
        await shows(page, '#user', 'ann')
        expect(problems).toEqual([])
      },
    )

    test("a page that the host keeps gets no user's data through useFetch", async () => {
      const visitor = createVisitor(world.app.origin)
      await visitor.signIn('ann')
      expect(await (await visitor.fetch('/regenerated')).text()).toContain('>for guest<')
    })

    test("a user who moves to a prerendered page gets their own data, and not the guest's", async () => {
      const page = await (await profile()).open('/orders')
      await signInAs(page, 'ann')
      await shows(page, 'h1', 'Orders')
      await page.evaluate("useNuxtApp().$router.push('/prerendered')")
      await shows(page, '#data', 'ann')
    })

    test('an outage of the backend shows an error with a retry, and signs nobody out', async () => {
      const { api } = world
      const page = await (await profile()).open('/orders')
      await signInAs(page, 'ann')
      await shows(page, '#data', 'orders of ann')
      api.expire()
      api.routes['/refresh'] = () => [503, {}]
      await page.reload()
      await hydration(page)
      await shows(page, '#user', 'ann')

      delete api.routes['/refresh']
      await expect
        .poll(() => page.evaluate("fetch('/api/me').then(({ ok }) => ok)"), { timeout: 30_000 })
        .toBe(true)
      await page.getByText('Try again').click()
      await shows(page, '#data', 'orders of ann')
    })

    test('a session that cannot be checked gives an error page with a retry, and not the sign-in page', async () => {
      const { api } = world
      const { context, problems } = await profile()
      api.routes['/me'] = () => [503, {}]
      const data = { credentials: { name: 'ann' } }
      await context.request.post('/_session/sign-in', { data, failOnStatusCode: true })
      const page = await context.newPage()
      expect((await page.goto('/orders', { waitUntil: 'networkidle' })).status()).toBe(503)
      expect(new URL(page.url()).pathname).toBe('/orders')

      delete api.routes['/me']
      await page.getByText('Try again').click()
      await shows(page, '#data', 'orders of ann')
      expect(problems.filter((text) => /hydration/i.test(text))).toEqual([])
    })

    test('the URL and the secret are set at run time', async () => {
      const env = {
        API_URL: world.api.baseURL,
        NUXT_HANDSTAMP_URL: 'https://app.test',
        NUXT_HANDSTAMP_SECRET: 's'.repeat(32),
      }
      const app = await start('gateway', { env })
      const visitor = createVisitor(app.origin)
      await visitor.signIn('ann')
      const files = readdirSync(app.data)
      const changed = {
        HANDSTAMP_DATA: app.data,
        NUXT_HANDSTAMP_SECRET: 'n'.repeat(32),
        NUXT_HANDSTAMP_PREVIOUS_SECRETS: env.NUXT_HANDSTAMP_SECRET,
      }
      const next = await start('gateway', { env: { ...env, ...changed } })
      const headers = { cookie: visitor.cookie() }
      const { status } = await fetch(`${next.origin}/_session`, { headers })
      await Promise.all([app.stop(), next.stop()])
      expect(status).toBe(200)
      expect([visitor.cookie().startsWith('__Host-'), files.includes('secret')]).toEqual([
        true,
        false,
      ])
    })
  })

  describe.runIf(isReleaseRun)('under nuxt dev', () => {
    beforeAll(async () => {
      world.app = await start('gateway', { isDev: true, env: { API_URL: world.api.baseURL } })
    }, MINUTES_5)
    afterAll(() => world.app?.stop())

    everydayTests(world)
  })

  describe('in the mode server, on the project that handstamp create --nuxt writes', () => {
    const folder = 'test/nuxt/apps/created'
    const remove = () => rmSync(folder, { recursive: true, force: true })
    beforeAll(async () => {
      remove()
      await handstamp(['create', folder, '--nuxt'])
      await nuxt('prepare', 'created')
      await nuxt('build', 'server')
      world.app = await start('server')
      const add = ['user', 'add', 'ann', '--role=admin', '--password-stdin']
      await handstamp([...add, `--data=${world.app.data}`], { input: PASSWORD })
    }, MINUTES_5)
    afterAll(() => world.app?.stop().then(remove))

    starterTests(world)
    screenTests(world)
    featureTests(world)
    organizationTests(world)
    keyTests(world)
    consentTests(world)
    bindingTests(world, 'server')

    test("it type-checks with the manual's samples, and a wrong page meta or user does not", async () => {
      const samples = readFileSync('docs/nuxt.md', 'utf8').matchAll(
        /```\w+\n((?:\/\/|<!--) (\S+)[^]*?)```/g,
      )
      cpSync('test/nuxt/apps/server/app/stores', join(folder, 'app/stores'), { recursive: true })
      function write(path, code) {
        mkdirSync(dirname(join(folder, path)), { recursive: true })
        writeFileSync(join(folder, path), code)
      }
      for (const [, code, path] of samples) write(path, code)
      const plugin = 'app/plugins/forget-user.client.ts'
      const tested = readFileSync(join('test/nuxt/apps/server', plugin), 'utf8')
      expect(readFileSync(join(folder, plugin), 'utf8')).toBe(tested)

      write('app/pages/wrong.vue', WRONG_META)
      write('server/api/wrong.ts', WRONG_USER)
      // The manual's config is a gateway's, and is checked in another place.
      write('server/gateway.config.ts', readFileSync(join(folder, 'handstamp.config.ts')))
      write('handstamp.config.ts', WITH_FIELDS)
      write(
        'nuxt.config.ts',
        readFileSync(join(folder, 'nuxt.config.ts'), 'utf8').replace(
          'handstamp: {',
          "$& mode: 'server',",
        ),
      )
      await nuxt('prepare', 'created')

      const flags = ['node_modules/vue-tsc/bin/vue-tsc.js', '-b', '--noEmit', folder]
      const { stdout } = await promisify(execFile)(process.execPath, flags).catch((error) => error)
      expect([...new Set(stdout.match(/^\S.*/gm))].sort()).toEqual([
        expect.stringMatching(/wrong\.vue.*string\[\]/),
        expect.stringMatching(/wrong\.ts.*'later' does not exist/),
        expect.stringMatching(/wrong\.ts.*'size' does not exist/),
      ])
    })
  })

  describe('in the mode client, from nuxt generate', () => {
    beforeAll(async () => {
      await nuxt('generate', 'client')
      const folder = 'test/nuxt/apps/client/.output/public'
      const site = express()
        .use('/v1', (request, response) => world.api.handle(request, response))
        .use(express.static(folder, { redirect: false }))
        .get(/^[^.]*$/, (_, response) => response.sendFile('200.html', { root: folder }))
      const { url, stop } = await listen(site)
      world.app = { origin: url, stop }
    }, MINUTES_5)
    afterAll(() => world.app?.stop())

    test('the ready-made page signs in, under its prefix and in its language', async () => {
      const { open, problems } = await profile()
      const page = await open('/ui/forgot-password')
      await shows(page, 'h1', 'Home')
      await page.goto('/ui/sign-in?return_to=/orders')
      await shows(page, 'h1', '登录')
      await page.locator('input[name=name]').fill('ann')
      await page.keyboard.press('Enter')
      await shows(page, '#data', 'orders of ann')
      expect(problems).toEqual([])
    })

    test('a protected page is rendered in the browser, with no flash of the sign-in page', async () => {
      const { context, open, problems } = await profile()
      const page = await open('/orders')
      await signInAs(page, 'ann')
      await shows(page, '#data', 'orders of ann')

      world.api.expire()
      await watchForFlashes(context)
      await page.reload()
      await shows(page, '#data', 'orders of ann')
      expect(await page.evaluate('[...seen]')).not.toContain('Sign in')
      await page.goto('/')
      await shows(page, '#data', 'ann as admin')
      expect(problems).toEqual([])
    })
  })
})
