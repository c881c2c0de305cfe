import { defineBackend, jwtClaims, SessionError, type Backend } from '../core/index.js'
import type { Json, PresetOptions } from './options.js'

export interface SimpleJwtOptions extends PresetOptions {
  /** Default: `/api/token/`. */
  tokenUrl?: string
  /** Default: `refresh/` below `tokenUrl`. */
  refreshUrl?: string
  /** Told of a sign-out. Default: `blacklist/` below `tokenUrl`. `false` tells nobody. */
  revokeUrl?: string | false
}

/** The name goes in the field that the project's `USERNAME_FIELD` names. */
type Credentials = { password: string; [usernameField: string]: string }

/** Django REST framework's Simple JWT. Without `userUrl`, the user is the token's claims. */
export function simpleJwt<User = Json>({
  baseURL,
  userUrl,
  tokenUrl = '/api/token/',
  // `$&` keeps the last slash, or the lack of one.
  refreshUrl = tokenUrl.replace(/\/?$/, '/refresh$&'),
  revokeUrl = tokenUrl.replace(/\/?$/, '/blacklist$&'),
}: SimpleJwtOptions): Backend<Credentials, User, void> {
  function toGrant({ access, refresh }: Json, knownLifetime = Infinity) {
    const claims = jwtClaims(access)
    // A renewed access token inherits its `iat` from the refresh token, so only the first one
    // tells how long they live. `extra` remembers that.
    const lifetime = claims?.exp - claims?.iat
    const expiresIn = Math.min(lifetime, knownLifetime) || undefined
    const user = userUrl ? undefined : claims
    return { accessToken: access, refreshToken: refresh, expiresIn, extra: expiresIn, user }
  }

  return defineBackend({
    baseURL,
    async signIn(json: Credentials, http) {
      const { body } = await http.post(tokenUrl, { json }).catch(withFields)
      return toGrant(body)
    },
    async renew({ refreshToken: refresh, extra }, http) {
      return toGrant((await http.post(refreshUrl, { json: { refresh } })).body, extra)
    },
    async signOut({ refreshToken: refresh }, http) {
      if (revokeUrl) await http.post(revokeUrl, { json: { refresh } })
    },
    user: userUrl ? async (http) => (await http.get(userUrl)).body : undefined,
    // A view answers 403 where session authentication is listed first.
    isExpired: async (reply) =>
      reply.status === 401 ||
      (reply.status === 403 && (await reply.json())?.code === 'token_not_valid'),
  })
}

/** A serializer refuses its input with 400 and `{ field: [message] }`. */
function withFields(error: SessionError): never {
  const { reply } = error
  if (reply?.status !== 400) throw error
  const entries = Object.entries(reply.body ?? {}).filter(([, list]) => Array.isArray(list))
  if (!entries.length) throw error
  const fields = Object.fromEntries(entries.map(([name, list]) => [name, (list as []).join(' ')]))
  throw new SessionError('invalid-input', Object.values(fields)[0], { fields, reply })
}
