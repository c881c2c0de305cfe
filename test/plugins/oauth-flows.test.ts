import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { oauthProvider } from 'handstamp/plugins'
import { createLocalJWKSet, decodeJwt, jwtVerify } from 'jose'
import { expect, onTestFinished, test } from 'vitest'
import { PASSWORD } from '../server/support/browser.js'
import { onEachDatabase } from '../server/support/each-database.js'
import { eventually, newSqlite, pass, starterOn } from '../server/support/server.js'
import {
  API,
  CLI,
  errorOf,
  MCP,
  OWN,
  queryOf,
  SITE,
  startProvider,
  sweepable,
  WEB,
} from './support/oauth.js'

const DEVICE = 'urn:ietf:params:oauth:grant-type:device_code'

async function listen(handle) {
  const server = createServer(handle)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

const onSqlite = starterOn(newSqlite)

test('an error goes to no address that is not registered, letter for letter', async () => {
  const { visit } = await startProvider(onSqlite)
  const wrong = [
    ...[
      'https://web.test/cb/',
      'https://web.test/CB',
      'https://web.test/cb?x=1',
      'https://web.test:444/cb',
    ].map((uri) => [WEB, uri]),
    ...[
      'http://web.test/cb',
      'https://web.test/cb#x',
      'https://web.test/x/../cb',
      null,
      ['https://web.test/cb', 'https://evil.test/'],
    ].map((uri) => [WEB, uri]),
    ...[
      'http://127.0.0.1:80@evil.test/cb',
      'http://127.0.0.1.evil.test/cb',
      'http://localhost/cb',
      'http://127.0.0.1:99999/cb',
    ].map((uri) => [CLI, uri]),
    [{ ...WEB, id: '<script>' }, WEB.redirectUris[0]],
    [{ ...WEB, id: 'a\0b' }, WEB.redirectUris[0]],
  ]
  for (const [client, redirect_uri] of wrong) {
    const { status, headers } = await visit(client, { redirect_uri, response_type: 'token' })
    expect(
      [status, headers.get('location'), headers.get('content-type')],
      String(redirect_uri),
    ).toEqual([400, null, 'text/plain; charset=utf-8'])
  }
})

test('any other fault goes back to the client, with its state and the issuer', async () => {
  const { visit } = await startProvider(onSqlite)
  for (const [changes, error] of [
    [{ response_type: 'token' }, 'unsupported_response_type'],
    [{ response_mode: 'fragment' }, 'invalid_request'],
    [{ code_challenge: null, code_challenge_method: null }, 'invalid_request'],
    [{ code_challenge_method: 'plain' }, 'invalid_request'],
    [{ prompt: 'none login' }, 'invalid_request'],
    [{ max_age: '-1' }, 'invalid_request'],
    [{ scope: ['openid', 'email'] }, 'invalid_request'],
    [{ id_token_hint: 'a.b.c' }, 'invalid_request'],
    [{ scope: 'nothing' }, 'invalid_scope'],
    [{ scope: 'orders:read', resource: MCP }, 'invalid_scope'],
    [{ scope: 'orders:read tools:use' }, 'invalid_scope'],
    [{ resource: SITE }, 'invalid_target'],
  ]) {
    const reply = await visit(CLI, { redirect_uri: 'http://127.0.0.1:5123/cb', ...changes })
    const location = reply.headers.get('location')
    expect(location).toContain('http://127.0.0.1:5123/cb?')
    expect(queryOf(location), JSON.stringify(changes)).toMatchObject({
      error,
      state: 'the state',
      iss: SITE,
    })
  }
})

test('form_post gives a page that posts the answer, in which the state stays text', async () => {
  const { kim, answer, stranger } = await startProvider(onSqlite)
  const { redirect } = await answer(kim, OWN, { response_mode: 'form_post', state: '"><img>' })
  const page = await stranger().get(redirect.slice(SITE.length))
  expect(page.text).toContain('action="https://own.test/cb?a=b"')
  expect(page.text).toContain('name="state" value="&quot;&gt;&lt;img&gt;"')
  expect(page.headers.get('content-security-policy')).toContain("frame-ancestors 'none'")
})

test('with no resources listed, a token with a scope works at every route', async () => {
  const { kim, tokensFor, call } = await startProvider(onSqlite, { resources: undefined })
  const tokens = await tokensFor(kim, WEB)
  expect(decodeJwt(tokens.access_token).aud).toBe(API)
  expect((await call(tokens, '/anywhere', ['orders:read'])).status).toBe(200)
})

test.each([
  [{ clients: [{ ...WEB, secret: 'short' }] }, 'clients.0.secret must be at least 16'],
  [{ clients: [{ ...WEB, secret: undefined }] }, 'The secret of the client web is undefined'],
  [
    { clients: [{ id: 'a', redirectUri: 'https://a.test/' }] },
    'did you mean clients.0.redirectUris',
  ],
  [{ clients: [{ id: 'a', redirectUris: ['javascript:alert(1)'] }] }, 'must be a list of URLs'],
  [{ clients: [{ id: 'a', redirectUris: ['http://a.test/'] }] }, 'needs https in http://a.test/'],
  [{ clients: [WEB, WEB] }, 'listed twice'],
  [{ clients: [{ ...WEB, scopes: ['typo'] }] }, 'has the scope typo'],
  [{ resources: [`${SITE}/`] }, "the audience of the site's own tokens"],
])('a wrong option stops the start: %j', async (options, message) => {
  await expect(async () => onSqlite({ plugins: [oauthProvider(options)] })).rejects.toThrow(message)
})

onEachDatabase((start) => {
  test('consent is asked once, again for more, and again after a new password', async () => {
    const { server, kim, answer, tokensFor, begin } = await startProvider(start, {}, { mail: true })
    expect(await answer(kim, WEB)).toEqual({
      step: 'consent',
      app: { id: 'web', name: 'web', isSelfRegistered: false, publisher: null },
      scopes: [{ name: 'openid' }, { name: 'orders:read', description: 'See your orders' }],
      resources: [API],
      destination: { kind: 'site', name: 'web.test' },
    })
    const silent = await answer(kim, WEB, { prompt: 'none' }, { allow: true })
    expect(queryOf(silent.redirect).error).toBe('consent_required')
    expect(queryOf((await kim.post(`${await begin(WEB)}/cancel`)).body.redirect).error).toBe(
      'access_denied',
    )
    expect((await answer(kim, OWN)).redirect).toMatch(/^https:\/\/own\.test\/cb\?a=b&code=/)

    await tokensFor(kim, WEB)
    await tokensFor(kim, CLI)
    const stepOf = async (...asked) => (await answer(kim, ...asked)).step
    expect(await stepOf(WEB)).toBe('done')
    for (const more of [
      { scope: 'orders:write' },
      { resource: 'https://far.test/v1' },
      { prompt: 'consent' },
    ])
      expect(await stepOf(WEB, more)).toBe('consent')
    // Any program could claim to be this one.
    expect(await stepOf(CLI)).toBe('consent')
    expect(
      (await server.mails()).filter(({ subject }) => subject.includes('app was connected')),
    ).toHaveLength(2)
    expect((await kim.get('/auth/apps')).body.items.map(({ app }) => app.id).sort()).toEqual([
      'cli',
      'own',
      'web',
    ])

    pass('1h')
    await kim.refresh()
    expect((await answer(kim, CLI, {}, { allow: true })).code).toBe('recent-sign-in-required')
    await server.auth.users.setPassword(kim.id, PASSWORD)
    await kim.signIn('kim')
    expect(await stepOf(WEB)).toBe('consent')
    expect((await kim.get('/auth/apps')).body.items).toEqual([])
  })

  test('a tool that lists its loopback port is asked about every time too', async () => {
    const tool = { id: 'tool', redirectUris: ['http://127.0.0.1:8976/cb'] }
    const { kim, answer, tokensFor } = await startProvider(start, { clients: [tool] })
    await tokensFor(kim, tool)
    expect((await answer(kim, tool)).step).toBe('consent')
  })

  test('a device gets its tokens once, after the user has typed its code', async () => {
    const { server, kim, post, call } = await startProvider(start)
    const begin = async () =>
      (await post(CLI, '/oauth/device_authorization', { scope: 'openid orders:read' })).body
    const poll = ({ device_code }, client = CLI) =>
      post(client, '/oauth/token', { grant_type: DEVICE, device_code })
    const [device, refused, idle] = [await begin(), await begin(), await begin()]
    expect(device).toMatchObject({ verification_uri: `${SITE}/device`, interval: 5 })
    expect(await server.dump()).not.toContain(
      device.user_code.slice(0, 4) + device.user_code.slice(5),
    )
    expect(errorOf(await poll(device))).toBe('400 authorization_pending')
    expect(errorOf(await poll(device))).toBe('400 slow_down')
    pass('5s')
    expect(errorOf(await poll(device))).toBe('400 authorization_pending')

    const userCode = ` ${device.user_code.toLowerCase().replace('-', ' ')} `
    expect((await kim.post('/auth/oauth/device/check', { userCode })).body.app.id).toBe('cli')
    for (let sent = 0; sent < 2; sent++)
      expect((await kim.post('/auth/oauth/device/answer', { userCode, allow: true })).status).toBe(
        204,
      )
    const lee = await server.signedIn('lee')
    expect((await lee.post('/auth/oauth/device/answer', { userCode, allow: true })).status).toBe(
      400,
    )
    expect(errorOf(await poll(device, WEB))).toBe('400 invalid_grant')
    const tokens = (await poll(device)).body
    await kim.post('/auth/sign-out')
    expect((await call(tokens)).body.user.id).toBe(kim.id)
    expect(errorOf(await poll(device))).toBe('400 invalid_grant')

    await lee.post('/auth/oauth/device/answer', { userCode: refused.user_code, allow: false })
    expect(errorOf(await poll(refused))).toBe('400 access_denied')
    const guesses = []
    for (let count = 0; count < 30; count++)
      guesses.push((await lee.post('/auth/oauth/device/check', { userCode: 'BBBB-BBBB' })).status)
    expect([guesses[0], guesses.at(-1)]).toEqual([400, 429])
    pass('11m')
    expect(errorOf(await poll(idle))).toBe('400 expired_token')
    pass('2h')
    await server.auth.plugins.oauthProvider.sweepNow()
    expect(await server.rows('auth_oauth_devices')).toEqual([])
  })

  test('a sign-out just after allowing voids only what would have ended with it', async () => {
    const { server, kim, post, codeFor, trade, call } = await startProvider(start)
    const device = (await post(CLI, '/oauth/device_authorization', { scope: 'orders:read' })).body
    await kim.post('/auth/oauth/device/answer', { userCode: device.user_code, allow: true })
    const signIn = await codeFor(kim, WEB)
    const tool = await codeFor(kim, WEB, { scope: 'orders:read' })
    await kim.post('/auth/sign-out')

    const { device_code } = device
    const polled = await post(CLI, '/oauth/token', { grant_type: DEVICE, device_code })
    expect(errorOf(polled)).toBe('200')
    expect((await call(polled.body)).body.user.id).toBe(kim.id)
    expect(errorOf(await trade(WEB, signIn))).toBe('400 invalid_grant')
    await server.auth.users.setPassword(kim.id, 'another long phrase')
    expect(errorOf(await trade(WEB, tool))).toBe('400 invalid_grant')
  })

  test('a sign-out ends the sign-ins that came from it, and tells their apps until they hear', async () => {
    const told = []
    let isDown = true
    const url = await listen(async (request, response) => {
      const token = new URLSearchParams(await text(request)).get('logout_token')
      if (!isDown) told.push(token)
      response.writeHead(isDown ? 503 : 200).end()
      isDown = false
    })
    const clients = [{ ...WEB, backchannelLogoutUri: url }]
    const { server, kim, tokensFor, call, stranger, post } = await startProvider(start, { clients })
    const elsewhere = await tokensFor(await server.signedIn('kim'), WEB)
    const signedIn = await tokensFor(kim, WEB)
    const offline = await tokensFor(kim, WEB, { scope: 'openid offline_access orders:read' })
    const tool = await tokensFor(kim, WEB, { scope: 'orders:read' })
    await post(WEB, '/oauth/revoke', { token: (await tokensFor(kim, WEB)).access_token })
    const statuses = () =>
      Promise.all([signedIn, offline, tool, elsewhere].map(async (it) => (await call(it)).status))

    await kim.signIn('kim')
    expect([await statuses(), await server.rows('auth_deliveries')]).toEqual([
      [200, 200, 200, 200],
      [],
    ])
    await kim.post('/auth/sign-out')
    expect(await statuses()).toEqual([401, 200, 200, 200])
    await eventually(async () =>
      expect((await server.rows('auth_deliveries')).map((it) => it.failure)).toEqual([
        'web answered 503.',
      ]),
    )
    pass('1m')
    await eventually(() => expect(told).toHaveLength(2))
    const keys = createLocalJWKSet((await stranger().get('/.well-known/jwks.json')).body)
    const { payload } = await jwtVerify(told[0], keys, {
      issuer: SITE,
      audience: 'web',
      subject: kim.id,
      typ: 'logout+jwt',
    })
    expect(payload.events).toEqual({ 'http://schemas.openid.net/event/backchannel-logout': {} })
    const sidsOf = (tokens) => tokens.map((token) => decodeJwt(token).sid).sort()
    expect(sidsOf(told)).toEqual(sidsOf([signedIn.id_token, offline.id_token]))

    await server.auth.users.delete(kim.id)
    await eventually(() => expect(sidsOf(told)).toContain(decodeJwt(elsewhere.id_token).sid))
  })

  test("an app signs the user out unasked only with an ID token of this browser's session", async () => {
    const clients = [{ ...WEB, postLogoutRedirectUris: ['https://web.test/bye'] }, OWN]
    const { server, kim, tokensFor, stranger, post } = await startProvider(start, { clients })
    const { id_token, refresh_token, access_token } = await tokensFor(kim, WEB)
    await post(WEB, '/oauth/revoke', { token: refresh_token })
    const back = { post_logout_redirect_uri: 'https://web.test/bye', state: 's' }
    const visit = (fields) => stranger().get(`/oauth/logout?${new URLSearchParams(fields)}`)
    async function outcomeOf(fields, user = kim) {
      const page = `/auth/oauth/logouts/${queryOf((await visit(fields)).headers.get('location')).request}`
      return [
        (await stranger().get(page)).body.redirect,
        (await user.get(`${page}/check`)).body.mustAsk,
      ]
    }
    pass('1d')
    await kim.refresh()
    const hinted = { ...back, id_token_hint: id_token }
    expect(await outcomeOf(hinted)).toEqual(['https://web.test/bye?state=s', false])
    expect(await outcomeOf(hinted, await server.signedIn('kim'))).toEqual([
      'https://web.test/bye?state=s',
      true,
    ])
    expect(await outcomeOf({ ...back, client_id: 'web' })).toEqual([
      'https://web.test/bye?state=s',
      true,
    ])
    expect(await outcomeOf({ ...back, id_token_hint: access_token })).toEqual([null, true])
    for (const wrong of [{ client_id: 'own' }, { post_logout_redirect_uri: 'https://evil.test/' }])
      expect((await visit({ ...hinted, ...wrong })).status).toBe(400)
  })

  test("a stranger's own ID token does not make the sign-out lead to their site", async () => {
    const { kim, register, tokensFor, stranger } = await startProvider(start, {
      registration: true,
    })
    const [onSite, onDevice] = ['https://agent.test/bye', 'http://127.0.0.1/bye']
    const client = await register({ post_logout_redirect_uris: [onSite, onDevice] })
    const { id_token } = await tokensFor(kim, client)
    async function redirectFor(uri) {
      const query = new URLSearchParams({ id_token_hint: id_token, post_logout_redirect_uri: uri })
      const page = (await stranger().get(`/oauth/logout?${query}`)).headers.get('location')
      return (await stranger().get(`/auth/oauth/logouts/${queryOf(page).request}`)).body.redirect
    }
    expect([await redirectFor(onSite), await redirectFor(onDevice)]).toEqual([null, onDevice])
  })

  test('a client that has registered itself can be connected again after its removal', async () => {
    const world = await startProvider(start, { registration: true })
    const { server, kim, register, tokensFor, visit } = world
    const client = await register()
    await tokensFor(kim, client)
    await kim.post('/auth/apps/remove', { clientId: client.id })
    pass('89d')
    await server.auth.plugins.oauthProvider.sweepNow()
    expect((await visit(client)).status).toBe(303)
    pass('365d')
    await server.auth.plugins.oauthProvider.sweepNow()
    expect((await visit(client)).status).toBe(400)
  })

  test('registration is off by default. Once on, it is checked, limited and swept', async () => {
    const rateLimits = { 'oauth-register': { max: 3 } }
    const world = await startProvider(start, { registration: true }, { rateLimits })
    const { server, kim, register, visit, answer, tokensFor, renew, stranger } = world
    const closed = await server.another({ plugins: [sweepable({})] })
    expect((await stranger(closed).post('/oauth/register')).outcome).toBe('404 feature-off')
    for (const uri of [
      'javascript:alert(1)',
      ' javascript:1',
      'data:text/html,x',
      'http://agent.test/',
      'https:x',
      'https://a.test/#x',
      'https://*.test/',
    ])
      expect((await register({ redirect_uris: [uri] })).body.error, uri).toBe(
        'invalid_redirect_uri',
      )
    expect((await register({ grant_types: ['client_credentials'] })).body.error).toBe(
      'invalid_client_metadata',
    )

    const used = await register({ client_name: ' <b>Bank</b>\u202e\n', trusted: true })
    const unused = await register({ redirect_uris: ['cursor://agent/cb'] })
    await register()
    expect((await register()).body.code).toBe('rate-limited')
    expect((await answer(kim, used)).app).toMatchObject({
      name: '<b>Bank</b>',
      isSelfRegistered: true,
    })
    // Its address is a stranger's, to which nobody is sent unasked.
    expect((await visit(used, { scope: 'nothing' })).status).toBe(400)
    expect((await answer(kim, used, { prompt: 'none' })).code).toBe('forbidden')

    const tokens = await tokensFor(kim, used)
    expect(errorOf(await renew(used, tokens, {}, closed))).toBe('401 invalid_client')
    pass('25h')
    await server.auth.plugins.oauthProvider.sweepNow()
    expect((await visit(unused)).status).toBe(400)
    expect((await renew(used, tokens)).status).toBe(200)
    pass('365d')
    await server.auth.plugins.oauthProvider.sweepNow()
    expect(await server.rows('auth_oauth_clients')).toEqual([])
  })

  test('a metadata document is fetched under the guard, and a renewal does without it', async () => {
    const fetched = []
    const url = await listen(({ url: path }, response) => {
      fetched.push(path)
      if (path === '/moved') return response.writeHead(302, { location: '/client' }).end()
      const client_id = path === '/liar' ? `${url}/client` : url + path
      const method = path === '/secret' ? 'client_secret_basic' : 'none'
      const grant_types = ['authorization_code', 'refresh_token']
      response.end(
        JSON.stringify({
          client_id,
          client_name: 'Agent',
          redirect_uris: ['https://agent.test/cb'],
          grant_types,
          token_endpoint_auth_method: method,
        }),
      )
    })
    const at = (path, base = url) => ({ id: base + path, redirectUris: ['https://agent.test/cb'] })
    const guarded = await startProvider(start, { registration: true })
    for (const base of [url, url.replace('http', 'https')])
      expect((await guarded.visit(at('/client', base))).text).toMatch(
        /must begin with https|not a public address/,
      )
    expect(fetched).toEqual([])

    const { kim, visit, answer, tokensFor, renew } = await startProvider(start, {
      registration: true,
      allowHosts: ['127.0.0.1'],
    })
    for (const path of ['/moved', '/liar', '/secret'])
      expect((await visit(at(path))).text).toContain('metadata document')
    expect((await answer(kim, at('/client'))).app).toMatchObject({
      name: 'Agent',
      publisher: new URL(url).host,
    })
    const tokens = await tokensFor(kim, at('/client'))
    pass('1h')
    expect((await renew(at('/client'), tokens)).status).toBe(200)
    expect(fetched).toEqual(['/moved', '/liar', '/secret', '/client'])
  })

  test('an administrator adds, changes and deletes a client, and each acts at once', async () => {
    const { server, kim, tokensFor, call, post, renew } = await startProvider(start)
    const root = await server.signedIn('root', { roles: ['admin'] })
    const path = '/auth/admin/oauth/clients'
    const settings = { name: 'Reports', redirectUris: [' https://reports.test/cb ', ''] }
    const wrong = await root.post(path, {
      ...settings,
      hasSecret: false,
      grants: ['client_credentials'],
    })
    expect(wrong.body.fieldCodes).toEqual({ grants: 'needs-secret' })
    const asked = { ...settings, hasSecret: true, idempotencyKey: 'k'.repeat(22) }
    const client = (await root.post(path, asked)).body
    expect((await root.post(path, asked)).body).toEqual(client)
    const list = await root.get(path)
    expect(list.body.items.map(({ id }) => id)).toEqual(['web', 'own', 'cli', client.id])
    expect(list.text + (await server.dump())).not.toContain(client.secret)

    const itself = { grant_type: 'client_credentials' }
    expect(errorOf(await post(client, '/oauth/token', itself))).toBe('400 unauthorized_client')
    const grants = [...client.grants, 'client_credentials']
    await root.call('PUT', `${path}/${client.key}`, { ...settings, grants })
    const [own, tokens] = [
      (await post(client, '/oauth/token', itself)).body,
      await tokensFor(kim, client),
    ]
    const { secret } = (await root.post(`${path}/${client.key}/secret`)).body
    expect(errorOf(await renew(client, tokens))).toBe('401 invalid_client')
    expect((await renew({ ...client, secret }, tokens)).status).toBe(200)
    expect([(await call(own)).status, (await call(tokens)).status]).toEqual([401, 200])
    expect((await root.get(`/auth/admin/users/${kim.id}/apps`)).body.items).toHaveLength(1)

    await root.delete(`${path}/${client.key}`)
    expect((await call(tokens)).status).toBe(401)
    expect((await kim.get('/auth/apps')).body.items).toEqual([])
    expect((await root.delete(`${path}/%00`)).status).toBe(404)
  })
})
