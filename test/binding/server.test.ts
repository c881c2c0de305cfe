import { definePlugin, route } from 'handstamp/server'
import { decodeJwt } from 'jose'
import { expect, test } from 'vitest'
import { onEachDatabase } from '../server/support/each-database.js'
import { pass } from '../server/support/server.js'
import { createDevice, invitationIn, isProofCookie } from './support/device.js'
import { startServer } from './support/services.js'

const withoutProof = (name) => !isProofCookie(name)
const bearer = (token) => ({ authorization: `Bearer ${token}` })
const expiryOf = (token) => decodeJwt(token).exp * 1000

/** When the device's short cookie stops being accepted. */
const provenUntil = ({ jar }) => parseInt([...jar].find(([name]) => isProofCookie(name))[1].value)

const refreshTokenOf = ({ jar, session }) =>
  [...jar.values()].findLast(({ value }) => value.startsWith(session)).value

const post = (path, access, handle) =>
  route({ method: 'POST', path: `/auth/${path}`, summary: path, access, reply: [200], handle })

const partner = definePlugin({
  id: 'partner',
  routes: (host) => {
    const issue = ({ caller }) => host.tokens.issue(caller, { audience: 'partner', claims: {} })
    return [
      post('partner/token', 'user', issue),
      post('partner/scoped-token', { scopes: ['read'] }, issue),
      post('partner/sign-in', 'anyone', async ({ request }) =>
        host.sessions.signIn(request, { user: await host.users.find('kim'), method: 'partner' }),
      ),
    ]
  },
})

onEachDatabase((_, newStore) => {
  const start = async (options) =>
    startServer(await newStore(), { accessTtl: '1h', plugins: [partner], ...options })

  test('no access token outlives the short cookie, however it was got', async () => {
    const { signIn, use, service } = await start()
    const device = await signIn()
    const early = [device.accessToken]
    await use(device)
    early.push(device.accessToken)
    await device.register(device.invitation)
    expect(Math.max(...early.map(expiryOf))).toBeLessThanOrEqual(provenUntil(device))

    pass('8m')
    await use(device)
    const headers = bearer(device.accessToken)
    const tokens = [device.accessToken]
    for (const path of ['token', 'scoped-token']) {
      const { body } = await device.fetch(`/auth/partner/${path}`, { method: 'POST', headers })
      tokens.push(body.accessToken)
    }
    const app = (call) => new Response(call.headers.get('authorization').slice('Bearer '.length))
    let session
    for (const given of [headers, await device.headers()]) {
      session = await service.sessionOf(new Request(service.url, { headers: given }), { app })
      tokens.push(await (await session.fetch('/api/orders')).text())
    }
    const form = { grant_type: 'refresh_token', refresh_token: refreshTokenOf(device) }
    const { body } = await device.send('/oauth/token', { body: new URLSearchParams(form) })
    tokens.push(body.access_token)
    expect(tokens.map(expiryOf)).toEqual(tokens.map(() => provenUntil(device)))

    pass('2m')
    expect((await device.send('/auth/me', { headers })).status).toBe(401)
    expect((await session.fetch('/auth/me')).status).toBe(401)
  })

  test('a session that was never bound soon has tokens of the usual length', async () => {
    const { signIn, use } = await start()
    const device = await signIn()
    pass('5m')
    await use(device)
    expect(expiryOf(device.accessToken) - Date.now()).toBeGreaterThan(3_590_000)
  })

  test('the refresh token is worthless at /oauth/token and /oauth/revoke, even a spent one', async () => {
    const { bound, use, stored, sessions, service } = await start()
    const owner = await bound()
    const spent = refreshTokenOf(owner)
    const stale = owner.copy(withoutProof)
    for (let n = 0; n < 2; n++) await use(owner)

    const before = await stored()
    const thief = createDevice(service)
    const send = (path, form) => thief.send(path, { body: new URLSearchParams(form) })
    for (const token of [refreshTokenOf(owner), spent]) {
      const reply = await send('/oauth/token', {
        grant_type: 'refresh_token',
        refresh_token: token,
      })
      expect(reply.body.error).toBe('invalid_grant')
      expect((await send('/oauth/revoke', { token })).status).toBe(200)
    }
    expect(await use(stale)).toBe('sign in')
    expect(await stored()).toEqual(before)

    await send('/oauth/revoke', { token: owner.accessToken })
    expect(await sessions()).toEqual([])
  })

  test('a client without cookies is not asked to bind', async () => {
    const { service } = await start()
    const { id } = await service.users.find('kim')
    for (const refresh of ['cookie', 'body', 'none']) {
      const reply = await service.startSession(new Request(service.url), id, { refresh })
      const isCookie = refresh === 'cookie'
      expect(!!invitationIn(reply)).toBe(isCookie)
      expect((await reply.json()).expiresIn > 600).toBe(!isCookie)
    }
  })

  test("a plugin's sign-in is bound like any other", async () => {
    const { service, use } = await start()
    const device = createDevice(service)
    await device.register(invitationIn(await device.fetch('/auth/partner/sign-in', { body: {} })))
    expect([await use(device), await use(device.copy(withoutProof))]).toEqual(['works', 'sign in'])
  })

  test("a sign-in whose reply was lost is bound once, whether or not the reply's headers came", async () => {
    const { sendSignIn, use, sessions, service } = await start()
    for (const haveHeadersCome of [false, true]) {
      const device = createDevice(service)
      const key = { idempotencyKey: crypto.randomUUID() }
      const first = await sendSignIn(haveHeadersCome ? device : createDevice(service), key)
      if (haveHeadersCome) await device.register(invitationIn(first))

      const second = await sendSignIn(device, key)
      expect([second.body.session, !invitationIn(second)]).toEqual([
        first.body.session,
        haveHeadersCome,
      ])
      if (!haveHeadersCome) await device.register(invitationIn(second))
      expect(expiryOf(second.body.accessToken)).toBeLessThanOrEqual(provenUntil(device))
      pass('10m')
      expect([await use(device), await use(device.copy(withoutProof))]).toEqual([
        'works',
        'sign in',
      ])
    }
    expect(await sessions()).toHaveLength(2)
  })

  test("an impersonation has the administrator's binding", async () => {
    const { bound, use, render, service } = await start({ impersonation: true })
    const { id } = await service.users.create({ username: 'lee' })
    const admin = await bound()
    pass('2m')
    const headers = bearer(admin.accessToken)
    const path = `/auth/admin/users/${id}/impersonate`
    const thief = createDevice(service)
    const stolen = await thief.fetch(path, { method: 'POST', headers })
    expect(expiryOf(stolen.body.accessToken)).toBeLessThanOrEqual(provenUntil(admin))
    expect([await use(thief), await render(thief)]).toEqual(['sign in', 'sign in'])

    const own = await admin.fetch(path, { method: 'POST', headers })
    pass('20m')
    const { body } = await admin.fetch('/auth/refresh', { body: { session: own.body.session } })
    expect([body.user.username, expiryOf(body.accessToken)]).toEqual(['lee', provenUntil(admin)])
  })

  test('a client gets a second try before it is told to sign in', async () => {
    const { bound } = await start()
    const device = await bound()
    pass('10m')
    // The machine slept between the refresh and this request.
    const first = await device.send('/auth/refresh', { body: { stale: '' } })
    expect(first.outcome).toBe('409 stale-token')
    const body = { stale: first.body.stale }
    expect((await device.send('/auth/refresh', { body })).outcome).toBe('401 session-ended')
    expect((await device.fetch('/auth/refresh', { body })).outcome).toBe('200')
  })

  test('the list of devices shows which are bound', async () => {
    const { signIn, another } = await start()
    const [device, plain, unlucky] = [await signIn(), await signIn(), await signIn()]
    await device.register(device.invitation)
    await createDevice(device.service).register(unlucky.invitation)
    async function listed() {
      const { body } = await device.fetch('/auth/sessions', { headers: bearer(device.accessToken) })
      return Object.fromEntries(body.items.map(({ id, bound }) => [id, bound]))
    }
    const others = { [plain.session]: false, [unlucky.session]: false }
    expect(await listed()).toEqual({ [device.session]: true, ...others })
    device.service = await another({ deviceBinding: false })
    expect(await listed()).toEqual({ [device.session]: false, ...others })
  })
})
