import { createHash } from 'node:crypto'
import { createLocalJWKSet, decodeJwt, importJWK, jwtVerify, UnsecuredJWT } from 'jose'
import { describe, expect, test } from 'vitest'
import { PASSWORD } from '../server/support/browser.js'
import { newSqlite, pass, starterOn } from '../server/support/server.js'
import { errorOf, OWN, queryOf, SITE, startProvider, WEB } from './support/oauth.js'

// Our own tests of what the OpenID Foundation's Basic and Config plans check, each under the name of
// its module there. They are no certification. `oidcc-idtoken-unsigned` does not apply, since no
// client can ask for an unsigned token.

const start = () => startProvider(starterOn(newSqlite), { registration: true })

const PLAIN = {
  scope: 'openid',
  nonce: 'the nonce',
  code_challenge: null,
  code_challenge_method: null,
}
const NO_PKCE = { code_verifier: null }

/** A whole sign-in of a confidential client without PKCE, with the checks that every module makes. */
async function signIn(world, changes, user = world.kim) {
  const asked = { ...PLAIN, ...changes }
  const { redirect } = await world.answer(user, WEB, asked, { allow: true })
  const { code, ...rest } = queryOf(redirect)
  expect(rest).toEqual({ state: 'the state', iss: SITE })
  const reply = await world.trade(WEB, code, NO_PKCE)
  expect(reply.headers.get('cache-control')).toBe('no-store')
  const tokens = reply.body
  expect(tokens).toMatchObject({ token_type: 'Bearer', expires_in: expect.any(Number) })
  const keys = createLocalJWKSet((await world.stranger().get('/.well-known/jwks.json')).body)
  const { payload, protectedHeader } = await jwtVerify(tokens.id_token, keys, {
    issuer: SITE,
    audience: WEB.id,
    subject: user.id,
    algorithms: ['RS256'],
    currentDate: new Date(Date.now()),
    requiredClaims: ['iat', 'exp', 'auth_time'],
  })
  expect(protectedHeader.kid).toBeTruthy()
  expect(payload.nonce).toBe(asked.nonce ?? undefined)
  const digest = createHash('sha256').update(tokens.access_token).digest()
  expect(payload.at_hash).toBe(digest.subarray(0, 16).toString('base64url'))
  const info = (await world.userInfo(tokens)).body
  expect(info.sub).toBe(user.id)
  return { code, tokens, claims: payload, info }
}

const sentBack = (reply) => {
  expect(reply.headers.get('location')).toMatch(/^https:\/\/web\.test\/cb\?/)
  return queryOf(reply.headers.get('location'))
}

describe('Basic', () => {
  test('these succeed: server, idtoken-signature, and each with an optional parameter', async () => {
    const world = await start()
    const modules = {
      server: {},
      'ensure-request-without-nonce-succeeds-for-code-flow': { nonce: null },
      'display-page': { display: 'page' },
      'display-popup': { display: 'popup' },
      'ensure-request-with-unknown-parameter-succeeds': { extra: 'foobar' },
      'login-hint': { login_hint: 'kim@example.test' },
      'ui-locales': { ui_locales: 'se' },
      'claims-locales': { claims_locales: 'se' },
      'ensure-request-with-acr-values-succeeds': { acr_values: '1 2' },
      'claims-essential': { claims: '{"userinfo":{"name":{"essential":true}}}' },
    }
    for (const [name, changes] of Object.entries(modules)) {
      await expect(signIn(world, changes), name).resolves.toMatchObject({
        info: { sub: world.kim.id },
      })
    }
  })

  test('scope-profile, -email, -address, -phone, -all, and alternate-happy-flow', async () => {
    const world = await start()
    const profile = { name: 'Kim', preferred_username: 'kim' }
    const email = { email: 'kim@example.test', email_verified: true }
    const phone = { phone_number: '+8613800138000', phone_number_verified: false }
    for (const [scope, claims] of [
      ['openid', {}],
      ['openid profile', profile],
      ['openid email', email],
      ['openid address', {}],
      ['openid phone', phone],
      ['openid profile email address phone', { ...profile, ...email, ...phone }],
      ['email openid', email],
    ]) {
      expect((await signIn(world, { scope })).info, scope).toEqual({ sub: world.kim.id, ...claims })
    }
  })

  test('userinfo-get, userinfo-post-header and userinfo-post-body', async () => {
    const world = await start()
    const { access_token } = (await signIn(world)).tokens
    const bearer = Object.assign(world.stranger(), { token: access_token })
    const replies = [
      await bearer.get('/oauth/userinfo'),
      await bearer.send('POST', '/oauth/userinfo'),
      await world.stranger().form('/oauth/userinfo', { access_token }),
    ]
    for (const { body } of replies) expect(body).toEqual({ sub: world.kim.id })
  })

  test('response-type-missing', async () => {
    const reply = await (await start()).visit(WEB, { response_type: null })
    expect(sentBack(reply)).toMatchObject({ error: 'invalid_request', state: 'the state' })
  })

  test.each([
    ['prompt-login', { prompt: 'login' }],
    ['max-age-1', { max_age: '1' }],
  ])('%s', async (_, changes) => {
    const world = await start()
    const first = await signIn(world)
    pass('2s')
    const page = await world.begin(WEB, { ...PLAIN, ...changes })
    expect((await world.kim.post(`${page}/answer`, { allow: true })).body).toEqual({
      step: 'prove',
    })
    await world.kim.post('/auth/confirm', { password: PASSWORD })
    const { redirect } = (await world.kim.post(`${page}/answer`)).body
    const { id_token } = (await world.trade(WEB, queryOf(redirect).code, NO_PKCE)).body
    expect(decodeJwt(id_token).auth_time).toBeGreaterThan(first.claims.auth_time)
  })

  test('prompt-none-not-logged-in', async () => {
    const world = await start()
    const page = await world.begin(WEB, { prompt: 'none' })
    expect((await world.stranger().get(page)).body.isSilent).toBe(true)
    const { redirect } = (await world.stranger().post(`${page}/cancel`)).body
    expect(queryOf(redirect)).toEqual({ error: 'login_required', state: 'the state', iss: SITE })
  })

  test('prompt-none-logged-in, max-age-10000 and id-token-hint', async () => {
    const world = await start()
    const first = await signIn(world, { max_age: '15000' })
    pass('2s')
    const hinted = { prompt: 'none', id_token_hint: first.tokens.id_token }
    for (const changes of [{ prompt: 'none' }, { max_age: '10000' }, hinted]) {
      expect((await signIn(world, changes)).claims.auth_time).toBe(first.claims.auth_time)
    }
    const { redirect } = await world.answer(await world.server.signedIn('lee'), WEB, hinted)
    expect(queryOf(redirect).error).toBe('login_required')
  })

  test.each([
    ['codereuse', '1s'],
    ['codereuse-30seconds', '30s'],
  ])('%s', async (_, wait) => {
    const world = await start()
    const { code, tokens } = await signIn(world)
    pass(wait)
    expect(errorOf(await world.trade(WEB, code, NO_PKCE))).toBe('400 invalid_grant')
    expect(errorOf(await world.userInfo(tokens))).toBe('401 invalid_token')
  })

  test('ensure-registered-redirect-uri', async () => {
    const reply = await (await start()).visit(WEB, { redirect_uri: 'https://web.test/cb/other' })
    expect([reply.status, reply.headers.get('location')]).toEqual([400, null])
    expect(reply.text).toContain('redirect_uri is not registered')
  })

  test('ensure-post-request-succeeds', async () => {
    const world = await start()
    const headers = { origin: 'https://web.test' }
    const reply = await world
      .stranger()
      .send('POST', '/oauth/authorize', world.requestOf(WEB), { headers })
    const { redirect } = (await world.kim.post(`${world.pageOf(reply)}/answer`, { allow: true }))
      .body
    expect((await world.trade(WEB, queryOf(redirect).code)).status).toBe(200)
  })

  test('server-client-secret-post, and ensure-request-with-valid-pkce-succeeds', async () => {
    const world = await start()
    const code = await world.codeFor(world.kim, WEB)
    const reply = await world.trade({ ...WEB, secret: undefined }, code, {
      client_secret: WEB.secret,
    })
    expect(decodeJwt(reply.body.id_token).aud).toBe(WEB.id)
  })

  test('request-uri-unsigned, unsigned-request-object, and ensure-request-object-with-redirect-uri', async () => {
    const { visit } = await start()
    const request = new UnsecuredJWT({ redirect_uri: WEB.redirectUris[0] }).encode()
    expect(sentBack(await visit(WEB, { request })).error).toBe('request_not_supported')
    const byReference = await visit(WEB, { request_uri: 'https://web.test/request' })
    expect(sentBack(byReference).error).toBe('request_uri_not_supported')
    expect((await visit(WEB, { request, redirect_uri: 'https://web.test/other' })).status).toBe(400)
  })

  test('refresh-token', async () => {
    const world = await start()
    const first = await signIn(world, { scope: 'openid offline_access', prompt: 'consent' })
    pass('2s')
    expect(errorOf(await world.renew(OWN, first.tokens))).toBe('400 invalid_grant')
    const next = (await world.renew(WEB, first.tokens)).body
    expect(next.access_token).not.toBe(first.tokens.access_token)
    const { iss, sub, aud, auth_time, iat } = first.claims
    expect(decodeJwt(next.id_token)).toMatchObject({ iss, sub, aud, auth_time })
    expect(decodeJwt(next.id_token).iat).toBeGreaterThan(iat)
    expect((await world.userInfo(next)).status).toBe(200)
  })
})

test('Config: discovery-endpoint-verification', async () => {
  const { stranger, server } = await start()
  const { body, headers } = await stranger().get('/.well-known/openid-configuration')
  expect(headers.get('content-type')).toContain('application/json')
  expect(body).toMatchObject({
    issuer: SITE,
    response_types_supported: ['code'],
    subject_types_supported: ['public'],
    id_token_signing_alg_values_supported: expect.arrayContaining(['RS256']),
    scopes_supported: expect.arrayContaining(['openid']),
    claims_supported: expect.arrayContaining(['sub']),
    grant_types_supported: expect.arrayContaining(['authorization_code']),
    request_uri_parameter_supported: false,
  })
  const endpoints = Object.keys(body).filter((name) => /_endpoint$|^jwks_uri$/.test(name))
  expect(endpoints).toHaveLength(9)
  const urls = server.auth.routeTable.map(({ path }) => SITE + path)
  for (const name of endpoints) expect(urls, name).toContain(body[name])
  expect((await stranger().get('/.well-known/oauth-authorization-server')).body).toEqual(body)

  const { keys } = (await stranger().get('/.well-known/jwks.json')).body
  expect(keys.map(({ alg }) => alg)).toEqual(['ES256', 'RS256'])
  for (const key of keys) expect((await importJWK(key)).type).toBe('public')
})
