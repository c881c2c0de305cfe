import { z } from 'zod'
import { oauthRefusal, route, type PluginRequest } from '../../../server/plugin/index.js'
import { appsIn } from '../access.js'
import { authenticateClient, invalidClient } from '../clients/authenticate.js'
import { isSelfRegistered, type Client } from '../clients/client.js'
import { invalidGrant, invalidRequest, refusal } from '../errors.js'
import { bearerIn, fieldsOf, parametersOf } from '../parameters.js'
import type { Provider } from '../provider.js'
import { tablesIn } from '../tables.js'
import { claimsIn, holderOf } from './access-tokens.js'
import { REFRESH_PREFIX } from './grants.js'
import { claimsOf } from './id-tokens.js'

const findByRefreshToken = ({ host }: Provider, token: string) =>
  appsIn(host).find(token.slice(REFRESH_PREFIX.length))

/** RFC 7009. Either token ends the whole access. It gives `false` for one that is no app's. */
export async function revoke(provider: Provider, request: PluginRequest, token: string) {
  const { host } = provider
  const isRefreshToken = token.startsWith(REFRESH_PREFIX)
  const claims = isRefreshToken ? undefined : await claimsIn(provider, token)
  if (!isRefreshToken && !claims) return false

  const client = await authenticateClient(provider.findClient, request, fieldsOf(request))
  const session = isRefreshToken
    ? (await findByRefreshToken(provider, token))?.session
    : await appsIn(host).get(claims!.grant ?? '')
  const owner = claims?.client_id ?? session?.app
  if (owner && owner !== client.id) throw invalidGrant('This is not a token of this client.')
  if (session) await appsIn(host).drop(session.id)
  else if (claims && !claims.grant) {
    await tablesIn(host)
      .insertInto('auth_oauth_revoked')
      .values({ id: claims.jti, expires_at: claims.exp * 1000 })
      .onConflict((conflict) => conflict.doNothing())
      .execute()
  }
  return true
}

async function describeRefreshToken(provider: Provider, asker: Client, token: string) {
  const found = await findByRefreshToken(provider, token)
  if (!found?.isCurrent || found.session.access.clientKey !== asker.key) return undefined
  const { userId, access, expiresAt } = found.session
  const exp = Math.floor(expiresAt / 1000)
  return { client_id: asker.id, sub: userId, scope: access.scopes.join(' '), exp }
}

async function describeAccessToken(provider: Provider, asker: Client, token: string) {
  const holder = await holderOf(provider, token)
  if (!holder || (isSelfRegistered(asker) && holder.client.key !== asker.key)) return undefined
  const { client_id, sub, aud, iat, exp, jti } = holder.claims
  return {
    token_type: 'Bearer',
    client_id,
    sub,
    aud,
    scope: holder.scopes.join(' '),
    iat,
    exp,
    jti,
  }
}

/** RFC 6750: in the header, or in a POST's form. */
async function presentedToken(request: PluginRequest): Promise<string | undefined> {
  const inHeader = bearerIn(request.headers.get('authorization'))
  const inForm = request.method === 'POST' && (await parametersOf(request)).one('access_token')
  if (inHeader && inForm) throw invalidRequest('Send the token in one way only.')
  return inHeader ?? (inForm || undefined)
}

async function userInfo(provider: Provider, request: PluginRequest) {
  const token = await presentedToken(request)
  if (!token) throw refusal('invalid_token', 'Send an access token.', 401, 'Bearer')
  const holder = await holderOf(provider, token)
  if (!holder) {
    const challenge = 'Bearer error="invalid_token"'
    throw refusal('invalid_token', 'This token is not live.', 401, challenge)
  }
  const { session, client, scopes } = holder
  if (!session || !scopes.includes('openid')) {
    const challenge = 'Bearer error="insufficient_scope", scope="openid"'
    throw refusal('insufficient_scope', 'This needs the scope openid.', 403, challenge)
  }
  return claimsOf(provider, session.user, client, scopes)
}

export const tokenRoutes = (provider: Provider) => [
  ...(['GET', 'POST'] as const).map((method) =>
    route({
      method,
      path: '/oauth/userinfo',
      summary: "Say who the user of an app's access token is (OpenID Connect)",
      access: 'anyone',
      origins: 'any',
      reply: [200, z.looseObject({ sub: z.string() })],
      refuse: oauthRefusal,
      handle: ({ request }) => userInfo(provider, request),
    }),
  ),

  route({
    method: 'POST',
    path: '/oauth/introspect',
    summary: "Tell a client that has a secret whether an app's token is live (RFC 7662)",
    access: 'anyone',
    form: true,
    input: z.object({ token: z.string() }),
    reply: [200, z.looseObject({ active: z.boolean() })],
    refuse: oauthRefusal,
    async handle({ request, input: { token } }) {
      const asker = await authenticateClient(provider.findClient, request, fieldsOf(request))
      if (!asker.secretHash) throw invalidClient('Only a client with a secret may ask.')
      const describe = token.startsWith(REFRESH_PREFIX) ? describeRefreshToken : describeAccessToken
      const described = await describe(provider, asker, token)
      return described ? { active: true, iss: provider.url, ...described } : { active: false }
    },
  }),
]
