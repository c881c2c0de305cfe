import { hash } from 'node:crypto'
import type { JWTPayload } from 'jose'
import { createLocalJWKSet } from 'jose/jwks/local'
import { compactVerify } from 'jose/jws/compact/verify'
import { SignJWT } from 'jose/jwt/sign'
import type { LiveAppSession, User } from '../../../server/plugin/index.js'
import type { Access } from '../access.js'
import type { Client } from '../clients/client.js'
import type { Provider } from '../provider.js'
import { standardClaims } from '../scopes.js'

/** What the option `claims` may not set, since clients decide by these whom to believe. */
const RESERVED = 'iss aud sub exp nbf iat jti nonce auth_time sid azp at_hash events'.split(' ')

export async function signForClient(
  { host, rsaKeys, url }: Provider,
  client: Client,
  type: string,
  claims: JWTPayload,
): Promise<string> {
  const payload = { ...claims, iss: url, aud: client.id }
  if (client.idTokenAlgorithm === 'ES256') return host.tokens.sign(type, payload)
  const { jwk, privateKey } = await rsaKeys.signer()
  const header = { alg: 'RS256', typ: type, kid: jwk.kid }
  return new SignJWT(payload).setProtectedHeader(header).sign(privateKey)
}

/** What a client may know of a user, in an ID token and at `/oauth/userinfo`. */
export async function claimsOf({ rules }: Provider, user: User, client: Client, scopes: string[]) {
  const added = await rules.claims?.(user, { client: client.id, scopes: [...scopes] })
  const taken = RESERVED.find((name) => Object.hasOwn({ ...added }, name))
  if (taken)
    throw new Error(`The claims of oauthProvider gave ${taken}, which is the server's own.`)
  return { sub: user.id, ...standardClaims(user, scopes), ...added }
}

export async function issueIdToken(
  provider: Provider,
  client: Client,
  { user, access }: LiveAppSession<Access>,
  beside: { accessToken: string; expiresIn: number; scopes: string[]; nonce?: string },
): Promise<string> {
  const now = Math.floor(Date.now() / 1000)
  return signForClient(provider, client, 'JWT', {
    ...(await claimsOf(provider, user, client, beside.scopes)),
    iat: now,
    exp: now + beside.expiresIn + 1,
    auth_time: access.authTime,
    nonce: beside.nonce,
    sid: access.sid,
    // OpenID Connect Core, section 3.1.3.6: the left half of the hash.
    at_hash: hash('sha256', beside.accessToken, 'buffer').subarray(0, 16).toString('base64url'),
  })
}

/** Who an ID token of this server's was about, however long ago it has expired. */
export async function readHint({ host, rsaKeys, url }: Provider, token: string) {
  const { published } = await host.tokens.keys()
  const keys = [...published, ...(await rsaKeys.published()).map(({ jwk }) => jwk)]
  const verified = await compactVerify(token, createLocalJWKSet({ keys })).catch(() => undefined)
  if (verified?.protectedHeader.typ !== 'JWT') return undefined
  const { iss, sub, aud, sid } = JSON.parse(Buffer.from(verified.payload).toString())
  if (iss !== url) return undefined
  return { userId: sub as string, clientId: aud as string, sid: sid as string | undefined }
}
