import { JWKSNoMatchingKey } from 'jose/errors'
import { jwtVerify } from 'jose/jwt/verify'
import type { User } from '../../../protocol/index.js'
import { Outage } from '../../../service/errors.js'
import { ALGORITHM, type Keyring } from '../../../service/secrets/keyring.js'
import { isId, randomToken } from '../../../service/secrets/random.js'
import { isSame, type Vault } from '../../../service/secrets/vault.js'
import type { Settings } from '../settings/settings.js'
import { actorOf } from '../users/actor.js'
import { furtherClaims, type ClaimsSource } from './claims.js'
import { signToken } from './sign.js'

const TYPE = 'at+jwt'
/** RFC 9068 requires one. No client is registered or authenticated here, so all share it. */
const CLIENT_ID = 'handstamp'
/** For each of the cache's two generations. An entry takes about 700 bytes. */
const CACHE_SIZE = 10_000

interface Claims {
  sid: string
  exp: number
}

/** What a token says of itself. None of it may be believed before `isGenuine`. */
interface Presented extends Claims {
  kid: string
}

const isIdText = (value: unknown) => typeof value === 'string' && isId(value)

function decode(token: string): Presented | undefined {
  // Every API key comes here first, and an exception would cost more than its whole check.
  if (!token.includes('.')) return undefined
  const read = (part: string) => JSON.parse(Buffer.from(part, 'base64url').toString())
  try {
    const [{ kid }, { sid, exp }] = token.split('.', 2).map(read)
    return isIdText(kid) && isIdText(sid) && typeof exp === 'number' ? { kid, sid, exp } : undefined
  } catch {
    return undefined
  }
}

const isUnexpired = ({ exp }: Claims) => exp * 1000 > Date.now()

export function createAccessTokens(
  settings: Settings,
  keyring: Keyring,
  vault: Vault,
  sources: readonly ClaimsSource[],
) {
  const { url, accessMs } = settings
  // Only that a token is ours is remembered. The session is still read on every request.
  let recent = new Map<string, Claims>()
  let older = new Map<string, Claims>()

  function remember(token: string, claims: Claims): Claims {
    if (recent.size >= CACHE_SIZE) {
      older = recent
      recent = new Map()
    }
    recent.set(token, claims)
    return claims
  }

  function known(token: string): Claims | undefined {
    const claims = recent.get(token)
    if (claims) return claims
    const old = older.get(token)
    return old && remember(token, old)
  }

  async function keyOf({ kid }: { kid?: unknown }) {
    const key = typeof kid === 'string' && isId(kid) ? await keyring.find(kid) : undefined
    if (!key) throw new JWKSNoMatchingKey()
    return key.publicKey
  }

  async function verify(token: string): Promise<Claims | undefined> {
    try {
      const { payload } = await jwtVerify<Claims>(token, keyOf, {
        algorithms: [ALGORITHM],
        typ: TYPE,
        issuer: url,
        audience: url,
        requiredClaims: ['sid', 'exp'],
      })
      return remember(token, { sid: payload.sid, exp: payload.exp })
    } catch (error) {
      if (error instanceof Outage) throw error
    }
  }

  /** With the URL, since a token for another issuer is not ours. */
  const macOf = (token: string) => vault.mac('access-token', `${url} ${token}`)

  async function isGenuine(token: string, presented: Presented, newestMac: string | null) {
    if (!newestMac || !isSame(macOf(token), newestMac)) return Boolean(await verify(token))
    // Removing a key must end its tokens here too.
    if (!(await keyring.find(presented.kid))) return false
    remember(token, { sid: presented.sid, exp: presented.exp })
    return true
  }

  return {
    /** A token never outlives its session by more than the rounding to seconds. With `own`, it is for another service. */
    async issue(
      user: User,
      sessionId: string,
      sessionEndsAt: number,
      own?: ClaimsSource & { audience: string },
    ) {
      const all = own ? [...sources, own] : sources
      const added = all.length > 0 ? await furtherClaims(all, user) : undefined
      const actor = actorOf(user)
      const now = Date.now()
      const expiresIn = Math.max(1, Math.floor(Math.min(accessMs, sessionEndsAt - now) / 1000))
      const claims = {
        ...added,
        iss: url,
        aud: own?.audience ?? url,
        sub: user.id,
        client_id: CLIENT_ID,
        sid: sessionId,
        jti: randomToken(9),
        roles: own ? undefined : user.roles,
        // RFC 8693, section 4.1.
        act: actor && { sub: actor.actorId },
        iat: Math.floor(now / 1000),
        // Rounded up, so that the token is good for all of `expiresIn`.
        exp: Math.min(Math.ceil(now / 1000) + expiresIn, Math.ceil(sessionEndsAt / 1000)),
      }
      const { id, privateKey } = await keyring.signer()
      const accessToken = signToken({ alg: ALGORITHM, typ: TYPE, kid: id }, claims, privateKey)
      return { accessToken, expiresIn }
    },

    macOf,

    /** In milliseconds, of a token that has just been accepted. */
    expiryOf: (token: string): number => (known(token)?.exp ?? 0) * 1000,

    /** The session that a token names, if it is ours and has not expired. */
    async sessionOf(token: string): Promise<string | undefined> {
      const claims = known(token) ?? (await verify(token))
      return claims && isUnexpired(claims) ? claims.sid : undefined
    },

    /**
     * The row of the session that a token names, if the token is ours and has not expired. A
     * signature costs more to check than all else in a request, so the row is asked first: it holds
     * a MAC of its newest token, signature and all.
     */
    async rowOf<Row extends { access_mac: string | null }>(
      token: string,
      readRow: (sessionId: string) => Promise<Row | undefined>,
    ): Promise<Row | undefined> {
      const claims = known(token)
      if (claims) return isUnexpired(claims) ? readRow(claims.sid) : undefined

      const presented = decode(token)
      if (!presented || !isUnexpired(presented)) return undefined
      const row = await readRow(presented.sid)
      return row && (await isGenuine(token, presented, row.access_mac)) ? row : undefined
    },
  }
}

export type AccessTokens = ReturnType<typeof createAccessTokens>
