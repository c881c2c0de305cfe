import type { AppGrant } from '../../../protocol/index.js'
import type { LiveAppSession, PluginRequest } from '../../../server/plugin/index.js'
import { appsIn, askedBy, requireResource, scopesAt, type Access } from '../access.js'
import { authenticateClient } from '../clients/authenticate.js'
import { GRANTS, grantTypeOf, requireGrant, type Client } from '../clients/client.js'
import { invalidGrant, refusal } from '../errors.js'
import { checkCode } from '../flows/codes.js'
import { poll } from '../flows/device.js'
import { fieldsOf, required, wordsIn, type Parameters } from '../parameters.js'
import type { Provider } from '../provider.js'
import { isOwnScope } from '../scopes.js'
import { issueAccessToken } from './access-tokens.js'
import { issueIdToken } from './id-tokens.js'
import { refuseToWiden } from './step-up.js'

/** It tells an app's refresh token from the site's own, even once its access has ended. */
export const REFRESH_PREFIX = 'app.'

interface Call {
  provider: Provider
  request: PluginRequest
  client: Client
  form: Pick<Parameters, 'one'>
}

const accessEnded = () => invalidGrant('This access has ended. Ask the user again.')

/** A token is for one resource: the one that is named, or else the first that was allowed. */
function targetOf({ provider, client, form }: Call, access: Access, narrowed?: string[]) {
  const url = form.one('resource') ?? access.resources[0]
  const resource = url ? requireResource(provider.resources, url) : undefined
  if (resource && !access.resources.includes(resource.url))
    throw refusal('invalid_target', 'The user has not allowed that resource.')
  // A client may repeat a scope that was passed over when it first asked.
  const isKnown = (scope: string) => !isOwnScope(scope) || provider.rules.offered.includes(scope)
  const asked = narrowed && access.scopes.includes('openid') ? narrowed.filter(isKnown) : narrowed
  if (asked?.some((scope) => !access.scopes.includes(scope)))
    throw refusal('invalid_scope', 'The user has not allowed all of these scopes.')
  return { resource, scopes: scopesAt(resource, client, asked ?? access.scopes) }
}

async function tokensFor(
  { provider, client }: Call,
  target: ReturnType<typeof targetOf>,
  session?: LiveAppSession<Access>,
  nonce?: string,
) {
  const { scopes } = target
  const { accessToken, expiresIn } = await issueAccessToken(provider, client, target, session)
  const beside = { accessToken, expiresIn, scopes, nonce }
  const isSignIn = session && scopes.includes('openid')
  return {
    access_token: accessToken,
    token_type: 'Bearer',
    expires_in: expiresIn,
    scope: scopes.join(' ') || undefined,
    id_token: isSignIn ? await issueIdToken(provider, client, session, beside) : undefined,
  }
}

/** The first tokens of what a user has allowed. Asking for them twice ends it. */
async function start(call: Call, sessionId: string, nonce?: string) {
  const { provider, request, client } = call
  const { host } = provider
  const started = await appsIn(host).start(sessionId)
  if (!started) {
    const given = await appsIn(host).get(sessionId)
    if (given && (await appsIn(host).drop(sessionId))) {
      const entry = { source: request, userId: given.userId, detail: client.id }
      await host.audit.record('token-reuse', entry)
    }
    throw invalidGrant('This code has been used, or has expired.')
  }
  const { session, refreshToken } = started
  try {
    const tokens = await tokensFor(call, targetOf(call, session.access), session, nonce)
    const mayRenew = client.grants.includes('refresh_token')
    return { ...tokens, refresh_token: mayRenew ? REFRESH_PREFIX + refreshToken : undefined }
  } catch (error) {
    await appsIn(host).drop(sessionId)
    throw error
  }
}

async function renew(call: Call) {
  const { provider, request, client, form } = call
  const token = required(form, 'refresh_token').slice(REFRESH_PREFIX.length)
  const found = await appsIn(provider.host).find(token)
  if (found?.session.access.clientKey !== client.key) throw accessEnded()
  const { session } = found
  if (!found.isCurrent) {
    await found.renew(request)
    throw accessEnded()
  }
  const target = targetOf(call, session.access, wordsIn(form.one('scope')))
  await refuseToWiden(provider, session)
  const tokens = await tokensFor(call, target, session)
  const next = await found.renew(request)
  if (!next) throw accessEnded()
  return { ...tokens, refresh_token: REFRESH_PREFIX + next }
}

function forClientItself(call: Call) {
  const { provider, client, form } = call
  const named = form.one('resource')
  const scopes = wordsIn(form.one('scope'))?.filter(isOwnScope)
  const asked = askedBy(provider, client, scopes, named ? [named] : [])
  const resource = requireResource(provider.resources, asked.resources[0]!)
  return tokensFor(call, { resource, scopes: asked.scopes })
}

const ANSWERS: Record<AppGrant, (call: Call) => Promise<object>> = {
  async authorization_code(call) {
    const { sessionId, nonce } = await checkCode(call.provider.host, call.client, call.form)
    return start(call, sessionId, nonce)
  },
  device_code: async (call) =>
    start(call, await poll(call.provider.host, call.client, required(call.form, 'device_code'))),
  refresh_token: renew,
  client_credentials: forClientItself,
}

/** It gives nothing for the password grant and the site's own refresh tokens, which need no client. */
export async function answerGrant(provider: Provider, request: PluginRequest) {
  const form = fieldsOf(request)
  const grant = GRANTS.find((grant) => grantTypeOf(grant) === form.one('grant_type'))
  if (!grant) return undefined
  if (grant === 'refresh_token' && !form.one('refresh_token')?.startsWith(REFRESH_PREFIX))
    return undefined
  const client = await authenticateClient(provider.findClient, request, form)
  requireGrant(client, grant)
  return ANSWERS[grant]({ provider, request, client, form })
}
