import * as oauth from 'oauth4webapi'
import { defineBackend, SessionError, type Backend, type Http } from '../../core/index.js'
import { requireRefreshToken } from '../oauth-token.js'
import type { Json, PresetOptions } from '../options.js'
import { leaveFor, takeResponse } from './attempt.js'
import { discover, type Provider } from './provider.js'

type Params = Record<string, string>

export interface OidcOptions extends PresetOptions {
  /** The provider, exactly as its metadata names it. */
  issuer: string
  /** A public client: one with no secret. */
  clientId: string
  /** Default: `openid profile email offline_access`. */
  scope?: string
  /** A page of this app that the provider knows. Default: `/`. */
  redirectUri?: string
  /** Where the provider sends the browser after its own sign-out. It must know this page too. */
  postLogoutRedirectUri?: string
  /** Further parameters of the authorization request, such as `audience` or `prompt`. */
  params?: Params
}

/**
 * OpenID Connect: the code flow with PKCE. `signIn()` leaves the page for the provider, and may
 * take further parameters. `signOut()` gives the address that ends the provider's own session.
 */
export function oidc<User = Json>(
  options: OidcOptions,
): Backend<Params | void, User, { endSessionUrl?: string }> {
  const { baseURL, userUrl, issuer, clientId, redirectUri = '/', postLogoutRedirectUri } = options
  const { scope = 'openid profile email offline_access' } = options
  const key = `handstamp:oidc:${issuer}:${clientId}`
  const absolute = (path: string) => new URL(path, globalThis.location?.origin).href

  let discovered: Provider | undefined
  const providerOf = async (http: Http) => (discovered ??= await discover(issuer, clientId, http))

  return defineBackend({
    baseURL,
    async signIn(params: Params | void, http, { remember }) {
      if (!globalThis.isSecureContext) {
        throw new SessionError('misconfigured', 'oidc() needs a page on https or on localhost.')
      }
      const attempt = {
        state: oauth.generateRandomState(),
        nonce: oauth.generateRandomNonce(),
        verifier: oauth.generateRandomCodeVerifier(),
        redirectUri: absolute(redirectUri),
        from: location.href,
        remember,
      }
      const provider = await providerOf(http)
      const url = await provider.authorizationUrl(attempt, { scope, ...options.params, ...params })
      return leaveFor(url, key, attempt)
    },

    async start(http) {
      const returned = globalThis.location && takeResponse(key, absolute(redirectUri))
      if (!returned) return
      const { response, attempt } = returned
      if (!attempt) {
        throw new SessionError('invalid-credentials', 'This sign-in began elsewhere. Try again.')
      }
      const provider = await providerOf(http)
      const { tokens, idToken, claims } = await provider
        .tradeCode(response, attempt, http)
        .catch(refusedResponse)
      const { sub } = claims!
      const user = userUrl
        ? undefined
        : { ...profileOf(claims), ...(await provider.userInfo(tokens.accessToken, sub, http)) }
      return { ...tokens, user: user as User, extra: { sub, idToken }, remember: attempt.remember }
    },

    async renew({ refreshToken, user, extra }, http) {
      const token = requireRefreshToken(refreshToken)
      const { tokens, idToken, claims } = await (await providerOf(http)).refresh(token, http)
      if (!claims) return tokens
      if (extra?.sub && claims.sub !== extra.sub) {
        throw new SessionError('session-ended', 'The provider renewed for another user.')
      }
      const updated = userUrl ? undefined : ({ ...user, ...profileOf(claims) } as User)
      return { ...tokens, user: updated, extra: { sub: claims.sub, idToken } }
    },

    // It does not leave the page itself: an untold sign-out is tried again at any later moment.
    async signOut({ accessToken, refreshToken, extra }, http) {
      const provider = await providerOf(http)
      await provider.revoke(refreshToken ?? accessToken, http).catch((error: SessionError) => {
        // Some providers let no public client revoke. Their own session must still be ended.
        if (error.code === 'unreachable' || error.code === 'rate-limited') throw error
      })
      const endSessionUrl = provider.endSessionUrl({
        id_token_hint: extra?.idToken,
        post_logout_redirect_uri: postLogoutRedirectUri && absolute(postLogoutRedirectUri),
      })
      return { endSessionUrl }
    },

    user: userUrl ? async (http) => (await http.get(userUrl)).body : undefined,
  })
}

/** The claims about the user, without those about the token. */
function profileOf(claims: Json) {
  const { iss, aud, azp, exp, iat, nbf, jti, nonce, at_hash, c_hash, s_hash, ...profile } = claims
  return profile
}

function refusedResponse(cause: Error): never {
  if (cause instanceof SessionError) throw cause
  const message =
    cause instanceof oauth.AuthorizationResponseError
      ? (cause.error_description ?? `The provider refused the sign-in: ${cause.error}.`)
      : `The provider's response was refused: ${cause.message}.`
  throw new SessionError('invalid-credentials', message, { cause })
}
