import * as client from 'openid-client'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { ADA, SECRET, serveProvider, signedInAt } from './support/provider.js'

const REDIRECT = 'http://localhost:8080/callback'
const SIGNED_OUT = 'http://localhost:8080/signed-out'
const API = 'https://api.example.test'
// The second has it check the signature of each ID token against the published keys.
const execute = [client.allowInsecureRequests, client.enableNonRepudiationChecks]
// Basic authentication must encode these signs.
const ODD_SECRET = `${SECRET} +%:/&=`
let provider, ada

beforeAll(async () => {
  const uris = { redirectUris: [REDIRECT], postLogoutRedirectUris: [SIGNED_OUT] }
  provider = await serveProvider({
    registration: true,
    resources: [{ url: API, scopes: ['orders:read'] }],
    clients: [
      { id: 'web', secret: ODD_SECRET, ...uris },
      { id: 'tool', idTokenAlgorithm: 'ES256', ...uris },
    ],
  })
  ada = await signedInAt(provider.url)
})
afterAll(() => provider?.stop())

const discover = (id, method, algorithm = 'oidc') =>
  client.discovery(new URL(provider.url), id, undefined, method, { execute, algorithm })
const web = () => discover('web', client.ClientSecretBasic(ODD_SECRET))

async function signIn(config) {
  const checks = {
    pkceCodeVerifier: client.randomPKCECodeVerifier(),
    expectedState: client.randomState(),
    expectedNonce: client.randomNonce(),
    maxAge: 600,
  }
  const url = client.buildAuthorizationUrl(config, {
    redirect_uri: REDIRECT,
    scope: 'openid profile email',
    code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
    code_challenge_method: 'S256',
    state: checks.expectedState,
    nonce: checks.expectedNonce,
    max_age: '600',
  })
  return client.authorizationCodeGrant(config, await ada.allow(url), checks)
}

function register(token_endpoint_auth_method) {
  const grant_types = ['authorization_code', 'refresh_token']
  const metadata = { redirect_uris: [REDIRECT], grant_types, token_endpoint_auth_method }
  return client.dynamicClientRegistration(new URL(provider.url), metadata, undefined, { execute })
}

test.for([
  ['with its secret in the header', web],
  ['with its secret in the form', () => discover('web', client.ClientSecretPost(ODD_SECRET))],
  ['with no secret, and ES256', () => discover('tool', client.None())],
  ['that has registered with a secret', () => register('client_secret_post')],
  ['that has registered with none', () => register('none')],
])('openid-client %s signs in, reads the user, renews and revokes', async ([, configure]) => {
  const config = await configure()
  const first = await signIn(config)
  const user = { sub: provider.adaId, name: ADA.name, email: ADA.email, email_verified: true }
  expect(first.claims()).toMatchObject(user)

  const second = await client.refreshTokenGrant(config, first.refresh_token)
  const { auth_time, sid } = first.claims()
  expect(second.claims()).toMatchObject({ ...user, auth_time, sid })
  expect(second.refresh_token).not.toBe(first.refresh_token)
  const userInfo = () => client.fetchUserInfo(config, second.access_token, user.sub)
  expect(await userInfo()).toMatchObject(user)

  await client.tokenRevocation(config, second.refresh_token)
  await expect(userInfo()).rejects.toMatchObject({
    cause: [{ scheme: 'bearer', parameters: { error: 'invalid_token' } }],
  })
  await expect(client.refreshTokenGrant(config, second.refresh_token)).rejects.toMatchObject({
    error: 'invalid_grant',
  })
})

test('openid-client gets a token for itself by the OAuth metadata, introspects it and revokes it', async () => {
  const config = await discover('web', client.ClientSecretBasic(ODD_SECRET), 'oauth2')
  const asked = { resource: API, scope: 'orders:read' }
  const { access_token } = await client.clientCredentialsGrant(config, asked)
  expect(await client.tokenIntrospection(config, access_token)).toMatchObject({
    active: true,
    client_id: 'web',
    aud: API,
    scope: 'orders:read',
  })
  await client.tokenRevocation(config, access_token)
  expect(await client.tokenIntrospection(config, access_token)).toEqual({ active: false })
})

test("openid-client introspects a user's tokens", async () => {
  const config = await web()
  const tokens = await signIn(config)
  for (const token of [tokens.access_token, tokens.refresh_token]) {
    const described = await client.tokenIntrospection(config, token)
    expect(described).toMatchObject({ active: true, sub: provider.adaId, client_id: 'web' })
  }
})

test('openid-client polls until the user has allowed its device', async () => {
  const config = await discover('tool', client.None())
  const device = await client.initiateDeviceAuthorization(config, { scope: 'openid orders:read' })
  const statuses = []
  config[client.customFetch] = async (url, init) => {
    const response = await fetch(url, init)
    if (url.endsWith('/oauth/token')) statuses.push(response.status)
    if (statuses.length === 1) await ada.allowDevice(device.user_code)
    return response
  }
  const tokens = await client.pollDeviceAuthorizationGrant(config, device)
  expect(statuses).toEqual([400, 200])
  expect([tokens.claims().sub, tokens.scope]).toEqual([provider.adaId, 'openid orders:read'])
})

test("openid-client's logout URL leads to the page that signs out, and then back", async () => {
  const config = await web()
  const url = client.buildEndSessionUrl(config, {
    id_token_hint: (await signIn(config)).id_token,
    post_logout_redirect_uri: SIGNED_OUT,
    state: 'kept',
  })
  const page = new URL((await fetch(url, { redirect: 'manual' })).headers.get('location'))
  expect(page.pathname).toBe('/end-session')
  const path = `/auth/oauth/logouts/${page.searchParams.get('request')}`
  expect((await ada.browser.get(path)).body.redirect).toBe(`${SIGNED_OUT}?state=kept`)
  expect((await ada.browser.get(`${path}/check`)).body).toEqual({ mustAsk: false })
})
