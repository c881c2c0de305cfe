import { generateKeyPairSync } from 'node:crypto'
import { oidc } from 'handstamp/backends'
import { serveGateway } from 'handstamp/gateway'
import Provider, { errors } from 'oidc-provider'
import { onTestFinished } from 'vitest'
import { freePort, listen } from '../../services/listen.js'
import { gatewayClient } from '../../services/openid-provider.js'
import { temporaryFolder } from './gateway.js'
import { createVisitor } from './visitor.js'

export const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 })

const LIFETIMES = ['AccessToken', 'Grant', 'IdToken', 'Interaction', 'RefreshToken', 'Session']

/**
 * A real provider for the gateway at `url`. It has any user, rotates refresh tokens strictly, sends
 * logout tokens, and knows each resource that is not in `unknownResources`.
 */
export async function startProvider(url, client = {}) {
  const server = await listen((request, response) => handle(request, response))
  const logoutUrl = `${url}/_session/backchannel-logout`
  const provider = new Provider(server.url, {
    clients: [
      {
        client_id: 'web',
        grant_types: ['authorization_code', 'refresh_token'],
        backchannel_logout_uri: logoutUrl,
        backchannel_logout_session_required: true,
        ...gatewayClient(url),
        ...client,
      },
    ],
    jwks: { keys: [{ ...privateKey.export({ format: 'jwk' }), kid: 'one' }] },
    enabledJWA: { idTokenSigningAlgValues: ['RS256', 'HS256'] },
    scopes: ['openid', 'offline_access', 'profile', 'email', 'reports'],
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
    rotateRefreshToken: true,
    // By default it calls no loopback address. This setting is its way to reach the test's gateway.
    fetch(target, { dispatcher, ...init }) {
      if (String(target) !== logoutUrl) throw new Error(`The provider may not call ${target}.`)
      return fetch(target, init)
    },
    features: {
      devInteractions: { enabled: false },
      backchannelLogout: { enabled: true },
      revocation: { enabled: true, allowedPolicy: () => true },
      rpInitiatedLogout: { logoutSource: (context, form) => void (context.body = form) },
      resourceIndicators: {
        enabled: true,
        getResourceServerInfo(_, resource) {
          if (service.unknownResources.includes(resource)) throw new errors.InvalidTarget()
          return { scope: 'pay', accessTokenFormat: 'jwt' }
        },
      },
    },
    ttl: Object.fromEntries(LIFETIMES.map((name) => [name, 3600])),
  })

  provider.use(async (context, next) => {
    if (!context.path.startsWith('/interaction/')) return service.around(context, next)
    const { params } = await provider.interactionDetails(context.req, context.res)
    const accountId = params.login_hint
    const grant = new provider.Grant({ accountId, clientId: 'web' })
    grant.addOIDCScope(params.scope)
    for (const resource of [params.resource ?? []].flat()) grant.addResourceScope(resource, 'pay')
    const result = { login: { accountId }, consent: { grantId: await grant.save() } }
    context.redirect(await provider.interactionResult(context.req, context.res, result))
  })
  const handle = provider.callback()

  const service = {
    ...server,
    provider,
    unknownResources: [],
    /** Koa middleware around the provider, for a test to replace. */
    around: (_context, next) => next(),
    /** The parameters of each refresh that succeeded, and the error of each that did not. */
    refreshes: [],
    refusals: [],
    /** `'done'`, or the error, for each logout token that it has sent. */
    logouts: [],
  }
  provider.on('grant.success', ({ oidc: { params } }) => {
    if (params.grant_type === 'refresh_token') service.refreshes.push(params)
  })
  provider.on('grant.error', (_, error) => service.refusals.push(error.error))
  provider.on('backchannel.success', () => service.logouts.push('done'))
  provider.on('backchannel.error', (_, error) => service.logouts.push(error.message))
  return service
}

/** A browser that has gone through the provider as `name`, and has come back to the gateway. */
export async function signInAt(url, name) {
  const [visitor, atProvider] = [createVisitor(url), createVisitor('')]
  const begun = await visitor.post('sign-in', { credentials: { login_hint: name } })
  let next = new URL((await begun.json()).redirect)
  const { origin } = next
  while (next.origin === origin) {
    next = new URL((await atProvider.fetch(next.href)).headers.get('location'), next)
  }
  await visitor.fetch(next.pathname + next.search)
  visitor.session = (await (await visitor.fetch('/_session')).json()).session

  /** Signs out on the provider's own page, of which the app sees nothing. */
  async function signOutAtProvider() {
    const page = await (await atProvider.fetch(`${origin}/session/end`)).text()
    const body = new URLSearchParams({ xsrf: page.match(/value="(.+?)"/)[1], logout: 'yes' })
    const { status } = await atProvider.fetch(`${origin}/session/end/confirm`, {
      method: 'POST',
      body,
    })
    if (status !== 303) throw new Error(`The provider's sign-out answered ${status}.`)
  }
  return Object.assign(visitor, { signOutAtProvider })
}

/** The same browser, whose requests reach the process at `url`. */
export function through({ url }, { cookies, session }) {
  const visitor = Object.assign(createVisitor(url), { session })
  cookies.forEach((value, name) => visitor.cookies.set(name, value))
  return visitor
}

/** A provider, and a gateway before the API at `baseURL`. `preset` has further options of `oidc`. */
export async function withProvider(baseURL, { client = {}, preset = {}, ...given } = {}) {
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const provider = await startProvider(url, client)
  onTestFinished(provider.stop)
  const logged = []
  const note = (fields, message) => logged.push({ ...fields, message })
  const logger = { debug: note, info: note, warn: note, error: note }
  const data = temporaryFolder()
  const clientSecret = gatewayClient(url).client_secret
  const registration = { baseURL, issuer: provider.url, clientId: 'web', clientSecret }

  /** Starts one more process on the same database. */
  async function start(more = {}) {
    const { serve = serveGateway, ...options } = { data, logger, port: 0, ...given, ...more }
    const params = { prompt: 'consent', ...preset.params }
    const backend = oidc({ ...registration, ...preset, params })
    const serving = await serve({ backend, ...options })
    onTestFinished(serving.close)
    return serving
  }
  const signIn = async (name, at = url) => {
    const visitor = await signInAt(at, name)
    if (!visitor.session) throw new Error(`The sign-in failed: ${visitor.cookie()}`)
    return visitor
  }
  return { ...(await start({ port })), port, provider, data, logged, clientSecret, start, signIn }
}
