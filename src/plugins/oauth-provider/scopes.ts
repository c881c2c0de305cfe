import type { User } from '../../server/plugin/index.js'

/** Those of OpenID Connect. They belong to no resource, and every client may ask for them. */
export const IDENTITY_SCOPES = ['openid', 'profile', 'email', 'phone', 'offline_access']

export const isOwnScope = (scope: string) => !IDENTITY_SCOPES.includes(scope)

export const CLAIMS = [
  ...['sub', 'iss', 'aud', 'exp', 'iat', 'auth_time', 'nonce', 'sid'],
  ...['name', 'preferred_username', 'picture', 'locale'],
  ...['email', 'email_verified', 'phone_number', 'phone_number_verified'],
]

/** OpenID Connect Core, section 5.4. What a user lacks is left out, and is never `null`. */
export function standardClaims(user: User, scopes: readonly string[]): Record<string, unknown> {
  const claims: Record<string, unknown> = {}
  if (scopes.includes('profile')) {
    claims.name = user.name || undefined
    claims.preferred_username = user.username || undefined
    claims.picture = user.picture || undefined
    claims.locale = user.locale || undefined
  }
  if (scopes.includes('email') && user.email) {
    claims.email = user.email
    claims.email_verified = user.emailVerified
  }
  if (scopes.includes('phone') && user.phone) {
    claims.phone_number = user.phone
    claims.phone_number_verified = Boolean(user.phoneVerified)
  }
  return claims
}
