import { createHash } from 'node:crypto'
import { oauthProvider } from 'handstamp/plugins'
import { Hono } from 'hono'
import { expect } from 'vitest'
import { read } from '../../server/support/browser.js'

export const SITE = 'https://app.test'
export const [API, MCP, FAR] = [`${SITE}/api`, `${SITE}/api/mcp`, 'https://far.test/v1']
export const VERIFIER = 'v'.repeat(43)
const CHALLENGE = createHash('sha256').update(VERIFIER).digest('base64url')

const secret = 'a secret: 100% + more'
export const WEB = { id: 'web', secret, redirectUris: ['https://web.test/cb'] }
export const OWN = { id: 'own', secret, redirectUris: ['https://own.test/cb?a=b'], trusted: true }
export const CLI = { id: 'cli', redirectUris: ['http://127.0.0.1/cb', 'com.acme.cli:/cb'] }

export const OPTIONS = {
  clients: [WEB, OWN, CLI],
  scopes: { 'orders:read': 'See your orders', 'orders:write': 'Change your orders' },
  resources: [
    API,
    { url: MCP, scopes: ['tools:use', 'tools:admin'], defaultScopes: ['tools:use'] },
    FAR,
  ],
}

const formOf = (fields) =>
  new URLSearchParams(
    Object.entries(fields).flatMap(([name, value]) => [value ?? []].flat().map((it) => [name, it])),
  )

export const queryOf = (url) => Object.fromEntries(new URL(url).searchParams)

/** The status, with the OAuth `error` if there is one. */
export const errorOf = ({ status, body }) => `${status} ${body?.error ?? ''}`.trim()

/** The plugin, with `sweepNow` added to its `api`. */
export function sweepable(options) {
  const plugin = oauthProvider(options)
  const api = (host) => ({ ...plugin.api(host), sweepNow: () => plugin.sweep(host) })
  return { ...plugin, api }
}

/** What a client and the consent page do, on a server that lists the plugin. */
export function asClients(server) {
  const stranger = (auth = server.auth) => Object.assign(server.browser(), { auth })

  /** A call with the client's credentials. */
  function post(client, path, fields, auth) {
    const pair = `${encodeURIComponent(client.id)}:${encodeURIComponent(client.secret)}`
    const headers = client.secret ? { authorization: `Basic ${btoa(pair)}` } : {}
    const form = formOf({ client_id: client.secret ? undefined : client.id, ...fields })
    return stranger(auth).send('POST', path, form, { headers })
  }

  const requestOf = (client, changes) =>
    formOf({
      client_id: client.id,
      redirect_uri: client.redirectUris[0],
      response_type: 'code',
      scope: 'openid orders:read',
      state: 'the state',
      code_challenge: CHALLENGE,
      code_challenge_method: 'S256',
      ...changes,
    })

  /** A visit from another site, and so with no cookie. */
  const visit = (client, changes) =>
    stranger().get(`/oauth/authorize?${requestOf(client, changes)}`)

  /** Gives the path of the consent page's calls. */
  function pageOf(reply) {
    const location = reply.headers.get('location') ?? reply.text
    expect(location).toContain(`${SITE}/consent?request=`)
    return `/auth/oauth/requests/${queryOf(location).request}`
  }

  const begin = async (client, changes) => pageOf(await visit(client, changes))

  async function answer(user, client, changes, input) {
    return (await user.post(`${await begin(client, changes)}/answer`, input)).body
  }

  async function codeFor(user, client, changes) {
    const { redirect, ...otherwise } = await answer(user, client, changes, { allow: true })
    expect(otherwise).toEqual({ step: 'done' })
    return queryOf(redirect).code
  }

  function trade(client, code, changes, auth) {
    const fields = { code, redirect_uri: client.redirectUris[0], code_verifier: VERIFIER }
    return post(
      client,
      '/oauth/token',
      { grant_type: 'authorization_code', ...fields, ...changes },
      auth,
    )
  }

  async function tokensFor(user, client, changes) {
    const reply = await trade(client, await codeFor(user, client, changes))
    expect(reply.status, reply.text).toBe(200)
    return reply.body
  }

  const renew = (client, { refresh_token }, changes, auth) =>
    post(client, '/oauth/token', { grant_type: 'refresh_token', refresh_token, ...changes }, auth)

  /** Calls one of the site's own routes, which is behind `requireScope`. */
  async function call(
    { access_token },
    path = '/api/orders',
    scopes = [],
    { auth = server.auth, headers } = {},
  ) {
    const app = new Hono().get('*', auth.requireScope(scopes), (c) => c.json(c.var.caller))
    const bearer = access_token && { authorization: `Bearer ${access_token}` }
    return read(await app.request(path, { headers: { ...bearer, ...headers } }))
  }

  const userInfo = ({ access_token }) =>
    Object.assign(stranger(), { token: access_token }).get('/oauth/userinfo')

  /** Gives the client that has registered itself. */
  async function register(metadata) {
    const { body } = await stranger().post('/oauth/register', {
      redirect_uris: ['https://agent.test/cb'],
      grant_types: ['authorization_code', 'refresh_token'],
      token_endpoint_auth_method: 'none',
      ...metadata,
    })
    return {
      id: body.client_id,
      secret: body.client_secret,
      redirectUris: body.redirect_uris,
      body,
    }
  }

  const calls = { post, requestOf, visit, pageOf, begin, answer, codeFor, trade, tokensFor, renew }
  return { ...calls, stranger, call, userInfo, register }
}

/** A provider with the clients above, at which `kim` is signed in. */
export async function startProvider(start, own, options) {
  const server = await start({ plugins: [sweepable({ ...OPTIONS, ...own })], ...options })
  const profile = {
    email: 'kim@example.test',
    emailVerified: true,
    name: 'Kim',
    phone: '+8613800138000',
  }
  const kim = await server.signedIn('kim', profile)
  return { server, kim, ...asClients(server) }
}
