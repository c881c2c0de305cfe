import type { JWTPayload } from 'jose'
import { randomToken, type LiveAppSession } from '../../../server/plugin/index.js'
import { appsIn, scopesAt, type Access } from '../access.js'
import type { Client } from '../clients/client.js'
import { wordsIn } from '../parameters.js'
import type { Provider } from '../provider.js'
import type { Resource } from '../resources.js'
import { isOfPresentSecret, secretTagOf } from './secret-tags.js'

const TYPE = 'at+jwt'
/** An entry takes about a kilobyte. */
const MAX_VERIFIED = 10_000

/** RFC 9068. */
interface Claims extends JWTPayload {
  aud: string
  sub: string
  client_id: string
  scope?: string
  jti: string
  iat: number
  exp: number
  /** The id of the app's session. A client's token for itself has none. */
  grant?: string
  /** Only a client's token for itself has it. */
  secret_tag?: string
}

/** The audience of a token that is for no API. */
export const userInfoUrl = ({ url }: Provider) => `${url}/oauth/userinfo`

export async function issueAccessToken(
  provider: Provider,
  client: Client,
  { resource, scopes }: { resource: Resource | undefined; scopes: string[] },
  session?: LiveAppSession<Access>,
) {
  const { tokens, settings } = provider.host
  const now = Date.now()
  const lifeMs = Math.min(settings.accessMs, (session?.expiresAt ?? Infinity) - now)
  const expiresIn = Math.max(1, Math.floor(lifeMs / 1000))
  const claims: Claims = {
    aud: resource?.url ?? userInfoUrl(provider),
    sub: session?.userId ?? client.id,
    client_id: client.id,
    scope: scopes.join(' ') || undefined,
    grant: session?.id,
    secret_tag: session ? undefined : secretTagOf(provider.host, client),
    jti: randomToken(12),
    iat: Math.floor(now / 1000),
    // Rounded up, so that the token is good for all of `expiresIn`.
    exp: Math.ceil(now / 1000) + expiresIn,
  }
  return { accessToken: await tokens.sign(TYPE, claims), expiresIn }
}

/** The claims of a genuine access token of an app's, which may have expired. */
export async function claimsIn({ host, verified }: Provider, token: string) {
  // Every API key comes here too, and a failed check would cost more than its own.
  if (!token.includes('.')) return undefined
  let known = verified.get(token)
  if (known) {
    // Removing a key must end its tokens.
    const { keyId } = known
    if (!(await host.tokens.keys()).published.some(({ kid }) => kid === keyId)) return undefined
  } else {
    known = await host.tokens.verify(TYPE, token)
    if (verified.size >= MAX_VERIFIED) verified.clear()
    if (known) verified.set(token, known)
  }
  // The tokens that `host.tokens.issue` makes for other services have the same type, and a `sid`.
  return known && !known.claims.sid ? (known.claims as Claims) : undefined
}

async function isClientsOwn(provider: Provider, client: Client, claims: Claims): Promise<boolean> {
  if (!client.grants.includes('client_credentials')) return false
  if (!(await isOfPresentSecret(provider.host, client, claims.secret_tag))) return false
  return !(await provider.findRevoked(claims.jti))
}

/** Who holds an access token. Its client and its session are read afresh, so their end acts at once. */
export async function holderOf(provider: Provider, token: string) {
  const claims = await claimsIn(provider, token)
  if (!claims || claims.exp * 1000 <= Date.now()) return undefined
  const client = await provider.findClient(claims.client_id)
  if (!client) return undefined
  const session = claims.grant ? await appsIn(provider.host).get(claims.grant) : undefined
  const isLive = claims.grant
    ? session?.access.clientKey === client.key
    : await isClientsOwn(provider, client, claims)
  if (!isLive) return undefined

  const resource = provider.resources.named(claims.aud)
  if (!resource && claims.aud !== userInfoUrl(provider)) return undefined
  const scopes = scopesAt(resource, client, wordsIn(claims.scope) ?? [])
  return { claims, client, session, resource, scopes }
}
