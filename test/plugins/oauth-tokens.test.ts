import { oauthProvider } from 'handstamp/plugins'
import { AuthError, dropPlugin } from 'handstamp/server'
import { createLocalJWKSet, decodeJwt, decodeProtectedHeader, jwtVerify } from 'jose'
import { expect, test } from 'vitest'
import { times } from '../server/support/browser.js'
import { onEachDatabase } from '../server/support/each-database.js'
import { pass, SECRET } from '../server/support/server.js'
import {
  API,
  asClients,
  CLI,
  errorOf,
  FAR,
  MCP,
  OPTIONS,
  OWN,
  queryOf,
  SITE,
  startProvider,
  sweepable,
  WEB,
} from './support/oauth.js'
import { startWithSso } from './support/sso.js'

const ITSELF = { grant_type: 'client_credentials' }

onEachDatabase((start) => {
  test('a token works only for its audience and its scopes, and is never taken for the user', async () => {
    const { server, kim, tokensFor, call, stranger, renew } = await startProvider(
      start,
      {},
      { claims: () => ({ plan: 'pro' }) },
    )
    const tokens = await tokensFor(kim, WEB)
    expect(decodeProtectedHeader(tokens.access_token).typ).toBe('at+jwt')
    const claims = decodeJwt(tokens.access_token)
    expect(claims).toMatchObject({
      iss: SITE,
      aud: API,
      sub: kim.id,
      client_id: 'web',
      scope: 'openid orders:read',
    })
    expect(Object.keys(claims).sort().join(' ')).toBe(
      'aud client_id exp grant iat iss jti scope sub',
    )
    const admitted = await call(tokens, '/api/orders', ['orders:read'])
    expect(admitted.body).toMatchObject({ kind: 'app', client: 'web', user: { id: kim.id } })
    expect((await call(tokens, '/api/orders', ['orders:write'])).outcome).toBe(
      '403 insufficient-scope',
    )
    for (const path of ['/apis', '/other', '/api/mcp', '/api/MCP/x', '/api//mcp', '/api/%6dcp'])
      expect((await call(tokens, path)).status, path).toBe(401)
    for (const other of [{ resource: FAR }, { scope: 'openid' }])
      expect((await call(await tokensFor(kim, WEB, other))).status).toBe(401)
    expect((await call({ access_token: tokens.id_token })).status).toBe(401)

    expect(await server.auth.authenticate(`Bearer ${tokens.access_token}`)).toBeUndefined()
    const bare = tokens.refresh_token.replace('app.', '')
    const [[name]] = kim.refreshCookies()
    for (const token of [tokens.refresh_token, bare]) {
      const thief = stranger()
      thief.cookieStore.set(name.replace(/[\w-]{22}$/, bare.split('.')[1]), token)
      expect((await thief.refresh()).outcome).toBe('401 session-ended')
    }
    expect(errorOf(await renew(WEB, { refresh_token: bare }))).toBe('400 invalid_grant')
    expect(errorOf(await renew(CLI, tokens))).toBe('400 invalid_grant')
    expect(errorOf(await renew({ ...WEB, secret: 'wrong' }, tokens))).toBe('401 invalid_client')
    expect((await kim.get('/auth/sessions')).body.items).toHaveLength(1)
    expect((await renew(WEB, tokens)).status).toBe(200)
    pass('16m')
    expect((await call(tokens)).status).toBe(401)
  })

  test('a refusal says where to get a token, and which scopes to ask for', async () => {
    const { kim, tokensFor, call, stranger, renew } = await startProvider(start)
    const metadata = `${SITE}/.well-known/oauth-protected-resource/api/mcp`
    const challengeOf = async (...given) => (await call(...given)).headers.get('www-authenticate')
    expect(await challengeOf({}, '/api/mcp', ['tools:use'])).toBe(
      `Bearer resource_metadata="${metadata}", scope="tools:use"`,
    )
    expect((await stranger().get(metadata.slice(SITE.length))).body).toMatchObject({
      resource: MCP,
      authorization_servers: [SITE],
      scopes_supported: ['tools:use'],
    })

    const tokens = await tokensFor(kim, WEB, { scope: null, resource: 'https://APP.test/api/mcp/' })
    expect(tokens.scope).toBe('tools:use')
    expect(await challengeOf(tokens, '/api/mcp', ['tools:admin'])).toBe(
      `Bearer error="insufficient_scope", scope="tools:use tools:admin", resource_metadata="${metadata}"`,
    )
    expect((await renew(WEB, tokens)).status).toBe(200)
    await call(tokens, '/api/mcp', ['tools:admin'], {
      headers: { 'mcp-protocol-version': '2025-11-25' },
    })
    expect(errorOf(await renew(WEB, tokens))).toBe('400 consent_required')
    expect((await renew(WEB, tokens)).status).toBe(200)
  })

  test('a renewal may pick among what was allowed, and never add to it', async () => {
    const { kim, tokensFor, renew, server, call } = await startProvider(start)
    const tokens = await tokensFor(kim, WEB, {
      scope: 'orders:read tools:use',
      resource: [API, MCP],
    })
    expect(decodeJwt(tokens.access_token)).toMatchObject({ aud: API, scope: 'orders:read' })
    expect(errorOf(await renew(WEB, tokens, { resource: FAR }))).toBe('400 invalid_target')
    expect(errorOf(await renew(WEB, tokens, { scope: 'orders:write' }))).toBe('400 invalid_scope')
    const other = (await renew(WEB, tokens, { resource: MCP })).body
    expect(decodeJwt(other.access_token)).toMatchObject({ aud: MCP, scope: 'tools:use' })

    const auth = await server.another({
      plugins: [sweepable({ ...OPTIONS, clients: [{ ...WEB, scopes: [] }] })],
    })
    expect((await call(tokens, '/api/orders', ['orders:read'], { auth })).status).toBe(403)
  })

  test('lost replies at renewal sign no app out, on two processes, and a replay does', async () => {
    const { server, kim, tokensFor, renew, call } = await startProvider(start)
    const processes = [server.auth, await server.another()]
    const first = await tokensFor(kim, CLI)
    let tokens = first
    for (let round = 0; round < 4; round++) {
      const replies = await Promise.all(
        times(4, (index) => renew(CLI, tokens, {}, processes[index % 2])),
      )
      expect(replies.map(({ status }) => status)).toEqual([200, 200, 200, 200])
      tokens = replies[round].body
    }
    expect((await call(tokens)).status).toBe(200)
    expect(errorOf(await renew(CLI, first))).toBe('400 invalid_grant')
    expect((await call(tokens)).status).toBe(401)
    expect(await server.events()).toContain('token-reuse')
    expect((await kim.me()).status).toBe(200)
  })

  test('a code works once, and only its right replay ends what it gave', async () => {
    const { server, kim, codeFor, trade, call, renew } = await startProvider(start)
    const code = await codeFor(kim, WEB)
    async function expectWrongOnesRefused() {
      for (const wrong of [
        { code_verifier: 'w'.repeat(43) },
        { code_verifier: null },
        { redirect_uri: 'https://web.test/' },
        { code: `${code}x` },
      ])
        expect(errorOf(await trade(WEB, code, wrong))).toBe('400 invalid_grant')
      expect(errorOf(await trade({ ...OWN, redirectUris: WEB.redirectUris }, code))).toBe(
        '400 invalid_grant',
      )
    }
    await expectWrongOnesRefused()
    const tokens = (await trade(WEB, code)).body
    await expectWrongOnesRefused()
    expect((await call(tokens)).status).toBe(200)
    pass('2h')
    expect(errorOf(await trade(WEB, code))).toBe('400 invalid_grant')
    expect(errorOf(await renew(WEB, tokens))).toBe('400 invalid_grant')

    await kim.refresh()
    const [raced, processes] = [await codeFor(kim, WEB), [server.auth, await server.another()]]
    const replies = await Promise.all(
      times(6, (index) => trade(WEB, raced, {}, processes[index % 2])),
    )
    expect(replies.filter(({ status }) => status === 200).length).toBeLessThan(2)

    const stripped = await codeFor(kim, WEB, { code_challenge: null, code_challenge_method: null })
    expect(errorOf(await trade(WEB, stripped))).toBe('400 invalid_grant')
    const late = await codeFor(kim, WEB)
    pass('61s')
    expect(errorOf(await trade(WEB, late))).toBe('400 invalid_grant')
  })

  test.each([
    ['removing the app', ({ kim }) => kim.post('/auth/apps/remove', { clientId: 'web' })],
    [
      'disabling the user',
      ({ server, kim }) => server.auth.users.update(kim.id, { disabled: true }),
    ],
    [
      'a new password',
      ({ server, kim }) => server.auth.users.setPassword(kim.id, 'another long phrase'),
    ],
    ['ending the other sessions', ({ kim }) => kim.delete('/auth/sessions')],
    ['deleting the user', ({ server, kim }) => server.auth.users.delete(kim.id)],
    [
      'revoking the token',
      ({ post }, tokens) => post(WEB, '/oauth/revoke', { token: tokens.refresh_token }),
    ],
  ])('%s acts at the next request, in another process', async (name, act) => {
    const world = await startProvider(start)
    const { server, kim, tokensFor, codeFor, trade, call, renew, post } = world
    const auth = await server.another()
    const lasting = { scope: 'openid offline_access orders:read' }
    const [tokens, code] = [await tokensFor(kim, WEB, lasting), await codeFor(kim, WEB, lasting)]
    const isActive = async () =>
      (await post(OWN, '/oauth/introspect', { token: tokens.access_token }, auth)).body.active
    expect([(await call(tokens, '/api', [], { auth })).status, await isActive()]).toEqual([
      200,
      true,
    ])
    await act(world, tokens)
    expect([(await call(tokens, '/api', [], { auth })).status, await isActive()]).toEqual([
      401,
      false,
    ])
    expect(errorOf(await renew(WEB, tokens, {}, auth))).toBe('400 invalid_grant')
    expect((await trade(WEB, code)).status).toBe(name === 'revoking the token' ? 200 : 400)
  })

  test('access does not come back when the plugin is dropped, and then listed again', async () => {
    const { server, kim, tokensFor, renew } = await startProvider(start)
    const tokens = await tokensFor(kim, WEB)
    await server.auth.close()
    await dropPlugin({ url: SITE, ...server.store }, 'oauthProvider')
    expect(errorOf(await renew(WEB, tokens, {}, await server.another()))).toBe('400 invalid_grant')
  })

  test('client credentials give a token with no user, which can be revoked', async () => {
    const { post, call, userInfo, register } = await startProvider(start, { registration: true })
    const tokens = (await post(WEB, '/oauth/token', { ...ITSELF, scope: 'orders:read' })).body
    expect(Object.keys(tokens).sort()).toEqual([
      'access_token',
      'expires_in',
      'scope',
      'token_type',
    ])
    expect((await call(tokens)).body).toEqual({
      kind: 'app',
      client: 'web',
      scopes: ['orders:read'],
    })
    expect(errorOf(await userInfo(tokens))).toBe('403 insufficient_scope')
    expect(errorOf(await post(CLI, '/oauth/token', ITSELF))).toBe('400 unauthorized_client')
    const stranger = await register({
      token_endpoint_auth_method: 'client_secret_basic',
      grant_types: ['authorization_code', 'client_credentials'],
    })
    expect(errorOf(await post(stranger, '/oauth/token', ITSELF))).toBe('400 unauthorized_client')

    const named = { token: tokens.access_token }
    expect((await post(stranger, '/oauth/introspect', named)).body).toEqual({ active: false })
    expect(errorOf(await post(CLI, '/oauth/introspect', named))).toBe('401 invalid_client')
    expect((await post(OWN, '/oauth/introspect', named)).body).toMatchObject({
      active: true,
      aud: API,
      sub: 'web',
    })
    expect(errorOf(await post(OWN, '/oauth/revoke', named))).toBe('400 invalid_grant')
    expect((await call(tokens)).status).toBe(200)
    await post(WEB, '/oauth/revoke', named)
    expect((await call(tokens)).status).toBe(401)
  })

  test("a client's own tokens end with its secret in the config file, and outlive the server's", async () => {
    const { server, post, call } = await startProvider(start, {}, { secret: SECRET })
    const tokens = (await post(WEB, '/oauth/token', { ...ITSELF, scope: 'orders:read' })).body
    const statusAt = async (changes) =>
      (await call(tokens, '/api/orders', [], { auth: await server.another(changes) })).status
    const clients = [{ ...WEB, secret: 'the first one has leaked' }]
    expect(await statusAt({ plugins: [oauthProvider({ ...OPTIONS, clients })] })).toBe(401)
    expect(await statusAt({ secret: `new ${SECRET}`, previousSecrets: [SECRET] })).toBe(200)
  })

  test('hooks and required factors apply, and an impersonating admin grants nothing', async () => {
    const asked = []
    function beforeSignIn({ method, app }) {
      asked.push([method, app])
      if (app === 'cli') throw new AuthError(403, 'no-tools', 'Not for you.')
    }
    const options = { hooks: { beforeSignIn }, impersonation: true, secondFactor: true }
    const { server, kim, begin, answer, tokensFor, renew } = await startProvider(start, {}, options)
    const tokens = await tokensFor(kim, WEB)
    expect(asked).toEqual([
      ['password', undefined],
      ['oauth', 'web'],
    ])
    expect((await answer(kim, CLI, {}, { allow: true })).code).toBe('no-tools')

    const root = await server.signedIn('root', { roles: ['admin'] })
    await root.post(`/auth/admin/users/${kim.id}/impersonate`)
    expect((await answer(root, OWN)).code).toBe('impersonating')

    kim.auth = await server.another({ requireSecondFactor: ['all'] })
    expect((await kim.post(`${await begin(OWN)}/answer`)).outcome).toBe(
      '403 second-factor-required',
    )
    expect(queryOf((await answer(kim, OWN, { prompt: 'none' })).redirect).error).toBe(
      'interaction_required',
    )
    expect(errorOf(await renew(WEB, tokens, {}, kim.auth))).toBe('400 invalid_grant')
  })

  test('enforced single sign-on ends what a password has allowed, and keeps what it has itself', async () => {
    const { server, linked, enforce, arrive } = await startWithSso(start, {
      more: [sweepable(OPTIONS)],
    })
    const { tokensFor, call } = asClients(server)
    await linked('kim')
    const byPassword = await tokensFor(await server.signedIn('kim'), WEB, { scope: 'orders:read' })
    const { browser } = await arrive()
    const byProvider = await tokensFor(browser, WEB)
    await enforce()
    expect((await call(byPassword)).status).toBe(401)
    expect((await call(byProvider)).status).toBe(200)
    expect((await call(await tokensFor(browser, WEB))).status).toBe(200)
  })

  test("today's clients of /oauth/token keep working, from the site's own origins alone", async () => {
    const { stranger, post, kim, codeFor, server } = await startProvider(
      start,
      {},
      { passwordGrant: true },
    )
    const grant = { grant_type: 'password', username: 'kim', password: 'a long enough phrase' }
    const old = { id: 'any old name', secret: 'and secret' }
    const { refresh_token } = (await post(old, '/oauth/token', grant)).body
    const renewal = { grant_type: 'refresh_token', refresh_token }
    const { access_token } = (await post(old, '/oauth/token', renewal)).body
    expect((await server.auth.authenticate(`Bearer ${access_token}`)).user.id).toBe(kim.id)

    const page = server.browser({ headers: { origin: 'https://spa.test' } })
    for (const fields of [grant, renewal])
      expect((await page.form('/oauth/token', fields)).outcome).toBe('403 origin-not-allowed')
    const code = await codeFor(kim, CLI)
    const fields = {
      grant_type: 'authorization_code',
      client_id: 'cli',
      code,
      code_verifier: 'v'.repeat(43),
    }
    const reply = await page.form('/oauth/token', fields)
    expect([reply.status, reply.headers.get('access-control-allow-origin')]).toEqual([200, '*'])

    await stranger().form('/oauth/revoke', { token: refresh_token })
    expect(await server.auth.authenticate(`Bearer ${access_token}`)).toBeUndefined()
  })

  test("RSA keys follow the server's own, and everything outlives a new secret", async () => {
    const clients = [WEB, { ...OWN, idTokenAlgorithm: 'ES256' }]
    const claims = (user, { client }) => ({ groups: user.roles, for: client })
    const { server, kim, tokensFor, renew, stranger } = await startProvider(
      start,
      { clients, claims },
      { secret: SECRET },
    )
    const keysAt = async (auth) => (await stranger(auth).get('/.well-known/jwks.json')).body
    const [one, other] = await Promise.all([keysAt(), keysAt(await server.another())])
    expect(one).toEqual(other)
    const tokens = await tokensFor(kim, WEB)
    expect(decodeJwt(tokens.id_token)).toMatchObject({ groups: ['user'], for: 'web' })
    expect(decodeProtectedHeader((await tokensFor(kim, OWN)).id_token).alg).toBe('ES256')
    expect(await server.dump()).not.toMatch(/"d\\?":|100% \+ more/)

    await server.auth.rotateKey({ after: '10m' })
    const early = await keysAt()
    pass('11m')
    const changing = await server.another({ secret: `new ${SECRET}`, previousSecrets: [SECRET] })
    await changing.reseal()
    const next = (await renew(WEB, tokens, {}, changing)).body
    const changed = await server.another({ secret: `new ${SECRET}` })
    const { id_token } = (await renew(WEB, next, {}, changed)).body
    const { protectedHeader } = await jwtVerify(id_token, createLocalJWKSet(early))
    expect(protectedHeader.kid).not.toBe(decodeProtectedHeader(tokens.id_token).kid)
  })
})
