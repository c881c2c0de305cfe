import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { hash } from '@node-rs/bcrypt'
import { expect, onTestFinished, test } from 'vitest'
import manifest from '../../../package.json' with { type: 'json' }
import { addPasskey, signInWithPasskey } from '../../server/support/authenticator.js'
import { createBrowser, PASSWORD } from '../../server/support/browser.js'
import { startMockOpenId } from '../../server/support/mock-openid.js'
import { redeem, startGitHub, visit } from '../../server/support/providers.js'
import { eventually, tokenIn, totpCode } from '../../server/support/server.js'
import { startSmtp } from '../../server/support/smtp.js'
import { startPostgres } from '../../services/postgres.js'
import { handstamp, start } from './nuxt.js'

/** A browser for the server's own test helpers, which know it at `/auth`. */
export function browserOf({ origin }, headers?) {
  const url = `${origin}/shop`
  const moved = (request) => new Request(request.url.replace('/auth/', '/api/identity/'), request)
  return createBrowser(
    { url, fetch: (request) => fetch(moved(request), { redirect: 'manual' }) },
    { headers },
  )
}

/** The reply's body. It throws for a refusal. */
export async function ok(replying) {
  const { status, text, body } = await replying
  expect(status, text).toBeLessThan(300)
  return body
}

export async function stoppedLater(starting) {
  const service = await starting
  onTestFinished(() => service.stop())
  return service
}

/** The auth server inside a deployed `.output`. */
export function featureTests(world) {
  test('the build has each library that the server names', () => {
    const code = ['dist/src/server', 'dist/src/service']
      .flatMap((folder) => readdirSync(folder, { recursive: true }).map((it) => join(folder, it)))
      .filter((path) => path.endsWith('.js'))
      .map((path) => readFileSync(path, 'utf8'))
      .join()
    const named = Object.keys(manifest.dependencies).filter((name) =>
      new RegExp(`(from |\\()"${name}["/]`).test(code),
    )
    const isBuilt = (name) => existsSync(join(world.app.deployed, 'server/node_modules', name))
    expect(named).toContain('@zxcvbn-ts/language-common')
    expect(named.filter((name) => !isBuilt(name))).toEqual([])
  })

  test("each of the server's routes outside its base path is served", async () => {
    const routes = readFileSync('test/server/fixtures/routes.txt', 'utf8')
    const token = 't'.repeat(32)
    const app = await stoppedLater(start('server', { env: { HANDSTAMP_METRICS_TOKEN: token } }))
    const paths = routes.match(/(?<=^GET )(?!\/auth\/)\S+/gm)
    expect(paths).toContain('/openapi.json')
    for (const path of paths) {
      const headers = { authorization: `Bearer ${token}` }
      const reply = await fetch(`${app.origin}/shop${path}`, { headers, redirect: 'manual' })
      expect([path, reply.status, reply.headers.has('etag')]).toEqual([path, 200, false])
    }
  })

  test('server code gets the auth server', async () => {
    const user = await (await fetch(`${world.app.origin}/shop/api/find`)).json()
    expect(user.username).toBe('ann')
  })

  const withKey = (app, path, key, init?) =>
    fetch(`${app.origin}/shop${path}`, { ...init, headers: { authorization: `Bearer ${key}` } })

  test("a plugin's routes are served anywhere, and no cache keeps a caller's reply", async () => {
    const { app } = world
    const reply = await withKey(app, '/scim/v2/Users/7', 'key-read')
    expect(await reply.json()).toEqual({ kind: 'api-key', id: '7' })
    expect((await withKey(app, '/scim/v2/Users/7', 'none')).status).toBe(401)
    expect((await withKey(app, '/kept/7', 'key-read')).status).toBe(401)

    const posted = await withKey(app, '/stores', 'key-read', { method: 'POST' })
    expect(await posted.json()).toEqual({ kind: 'api-key' })
    expect(await (await fetch(`${app.origin}/shop/stores`)).text()).toContain('<html')
  })

  test('requireScope admits a session or a key with every scope, and requireUser no key', async () => {
    const { app } = world
    const admitted = await withKey(app, '/api/scoped', 'key-read-write')
    expect(await admitted.json()).toEqual({ kind: 'api-key', title: 'Reports', own: 'kept' })
    expect(admitted.headers.get('cache-control')).toBe('private, no-store')
    const refused = await withKey(app, '/api/scoped', 'key-read')
    expect([refused.status, refused.headers.get('www-authenticate')]).toEqual([
      403,
      'Bearer error="insufficient_scope", scope="read write"',
    ])
    expect((await withKey(app, '/api/scoped', 'none')).status).toBe(401)
    expect((await withKey(app, '/api/notes', 'key-read-write')).status).toBe(401)

    const body = JSON.stringify({ identifier: 'ann', password: PASSWORD })
    const signedIn = await fetch(`${app.origin}/shop/api/identity/sign-in`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    })
    const { accessToken } = await signedIn.json()
    const cookie = signedIn.headers
      .getSetCookie()
      .map((it) => it.split(';')[0])
      .join('; ')
    const call = (headers, method?) => fetch(`${app.origin}/shop/api/scoped`, { method, headers })
    for (const headers of [{ cookie }, { authorization: `Bearer ${accessToken}` }]) {
      expect((await (await call(headers)).json()).kind).toBe('session')
    }
    expect((await call({ cookie, origin: 'https://other.test' }, 'POST')).status).toBe(401)
    expect((await call({ cookie, authorization: 'Bearer key-read' })).status).toBe(403)
  })

  test("requireScope checks a token's audience, and its 401 names the resource's metadata", async () => {
    const [own, other] = ['scoped', 'other'].map((name) => `https://app.test/shop/api/${name}`)
    const client = { id: 'script', secret: 's'.repeat(16) }
    const options = { clients: [client], scopes: ['read', 'write'], resources: [own, other] }
    const env = { NUXT_HANDSTAMP_URL: 'https://app.test', OAUTH: JSON.stringify(options) }
    const app = await stoppedLater(start('server', { env }))
    async function callWithTokenFor(resource) {
      const form = { client_id: client.id, client_secret: client.secret, resource }
      const asking = browserOf(app).form('/oauth/token', {
        grant_type: 'client_credentials',
        ...form,
      })
      return withKey(app, '/api/scoped', (await ok(asking)).access_token)
    }
    expect((await (await callWithTokenFor(own)).json()).kind).toBe('app')

    const refused = await callWithTokenFor(other)
    expect(refused.status).toBe(401)
    const [, named] = refused.headers.get('www-authenticate').match(/resource_metadata="(.+?)"/)
    const metadata = await fetch(named.replace('https://app.test', app.origin))
    expect(await metadata.json()).toMatchObject({ resource: own })
  })

  test("a script's Bearer token opens the app's own routes, until its session ends", async () => {
    const browser = browserOf(world.app)
    const { accessToken } = await ok(browser.signIn('ann'))
    const headers = { authorization: `Bearer ${accessToken}` }
    const status = async () =>
      (await fetch(`${world.app.origin}/shop/api/notes`, { headers })).status
    expect(await status()).toBe(200)
    await ok(browser.post('/auth/sign-out'))
    expect(await status()).toBe(401)
  })

  test('every feature works on PostgreSQL, with the options of every layer', async () => {
    const [postgres, smtp, gitHub] = await Promise.all(
      [startPostgres(), startSmtp(), startGitHub([])].map(stoppedLater),
    )
    const openId = await startMockOpenId()
    const store = {
      HANDSTAMP_DATABASE: await postgres.createDatabase(),
      HANDSTAMP_SECRET: 's'.repeat(32),
    }
    const env = {
      ...store,
      NUXT_HANDSTAMP_URL: 'https://app.test',
      HANDSTAMP_SMTP_URL: smtp.url,
      HANDSTAMP_MAIL_FROM: 'notes@app.test',
      PROVIDERS: JSON.stringify([gitHub.options, openId.options]),
    }
    const app = await stoppedLater(start('server', { env }))
    const newBrowser = () => browserOf(app)

    const kim = newBrowser()
    const account = { username: 'kim', email: 'kim@example.test' }
    const common = await kim.post('/auth/sign-up', { ...account, password: 'leavemealone' })
    expect(common.body.fieldCodes).toEqual({ password: 'password-common' })
    await ok(kim.post('/auth/sign-up', { ...account, password: PASSWORD }))
    await ok(kim.signIn('kim'))
    await eventually(() => expect(smtp.received).toHaveLength(1))
    await ok(kim.post('/auth/email/verify', { token: tokenIn(smtp.received[0]) }))
    expect(app.output()).toMatch(/The layer admits kim[^]*The project admits kim/)

    const key = await addPasskey(kim)
    expect((await ok(signInWithPasskey(newBrowser(), key))).user.username).toBe('kim')
    const { secret, uri } = await ok(kim.post('/auth/second-factor/start'))
    expect(uri).toContain('issuer=Notes')
    await ok(kim.post('/auth/second-factor', { code: totpCode(secret) }))

    const phone = '+13125550199'
    await ok(newBrowser().post('/auth/sign-up', { phone: '+1 (312) 555-0199', password: PASSWORD }))
    await ok(newBrowser().post('/auth/code', { identifier: phone }))
    const code = await eventually(() => app.output().match(/SMS to \+13125550199: (\d+)/)[1])
    const texted = await ok(newBrowser().post('/auth/sign-in', { identifier: phone, code }))
    expect(texted.user.phone).toBe(phone)

    for (const id of ['github', 'acme']) {
      const browser = newBrowser()
      const callback = await visit((await ok(browser.post(`/auth/providers/${id}/start`))).url)
      const back = await browser.get(callback.pathname.replace('/shop', '') + callback.search)
      await ok(redeem(browser, new URL(back.headers.get('location'))))
    }

    const old = await hash(PASSWORD, 4)
    const input = `username,password_hash,roles\nlee,${old},user\nmax,${old},auditor\n`
    await handstamp(['user', 'import', '-'], { input, env: store })
    expect((await ok(newBrowser().signIn('lee'))).user.username).toBe('lee')
    expect((await newBrowser().signIn('max')).outcome).toBe('401 challenge')
  })
}
