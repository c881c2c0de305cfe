import * as oauth from 'oauth4webapi'
import { defineBackend, jwtClaims, SessionError } from '../../core/index.js'
import type { Audience, Backend, Grant, Http } from '../../core/index.js'
import { requireRefreshToken } from '../oauth-token.js'
import type { Json, PresetOptions } from '../options.js'
import { leaveFor, takeResponse, type Flow } from './attempt.js'
import { grantedScope, refuseOthersToken, requestFor } from './audiences.js'
import { profileOf, updatedUser } from './profile.js'
import { discover, type Provider } from './provider.js'

type Params = Record<string, string>

export interface OidcOptions extends PresetOptions {
  /** The provider as its metadata names it, or Entra's `common` or `organizations` issuer. */
  issuer: string
  clientId: string
  /** For a confidential client, behind the gateway. In a browser, anyone can read it. */
  clientSecret?: string
  /** Default: `openid profile email`, and `offline_access` where a refresh token needs it. */
  scope?: string
  /** A page of this app that the provider knows. Default: `/`. */
  redirectUri?: string
  /** Where the provider sends the browser after its own sign-out. It must know this page too. */
  postLogoutRedirectUri?: string
  /** Further parameters of the authorization request, such as `resource`, `max_age` or `prompt`. */
  params?: Params
  /** Picks the user's `roles` from the claims of each access token. Not for use with `userUrl`. */
  rolesFromToken?(claims: Json): readonly string[] | undefined
}

/** What is stored beside the tokens. A grant from `adopt` or an older release lacks some or all. */
interface Extra {
  sub?: string
  idToken?: string
  resource?: string
  /** What keeps the token to the backend's own API, where only scopes tell the APIs apart. */
  scope?: string
  /** When the user authenticated, if the sign-in asked for a `max_age`. */
  authTime?: number
  /** The names of the claims in the last answer of the UserInfo endpoint. */
  userInfoClaims?: string[]
}

const NO_URLS: string[] = []
const PAGE_PARAMS = /^(prompt|ui_locales|connection|organization|identity_provider|\w+_hint)$/

/** While a renewal waits for UserInfo, its new refresh token is not stored yet. */
const USER_INFO_WAIT_MS = 2000
/** A slow revocation must not keep the user from the provider's sign-out page. */
const REVOCATION_WAIT_MS = 3000

/**
 * OpenID Connect: the code flow with PKCE. `signIn()` leaves the page for the provider, and may
 * take further parameters. `signOut()` gives the URL that ends the provider's own session.
 *
 * @example
 * const session = createSession({
 *   backend: oidc({ baseURL: '/api', issuer: 'https://id.example.com', clientId: 'web' }),
 * })
 * await session.signIn()
 */
export function oidc<User = Json>(
  options: OidcOptions,
): Backend<Params | void, User, { endSessionUrl?: string }> {
  const { baseURL, userUrl, issuer, clientId, scope, rolesFromToken } = options
  const { redirectUri = '/', postLogoutRedirectUri } = options
  if (userUrl && rolesFromToken) {
    const message = 'With userUrl, the roles come from that route. Remove it or rolesFromToken.'
    throw new SessionError('misconfigured', message)
  }
  const key = `handstamp:oidc:${issuer}:${clientId}`

  let discovered: Provider | undefined
  const providerOf = async (http: Http) => (discovered ??= await discover(options, http))

  function withRoles(user: object, accessToken: string): User {
    if (!rolesFromToken) return user as User
    return { ...user, roles: rolesFromToken(jwtClaims(accessToken) ?? {}) ?? [] } as User
  }

  /** Begins an authorization flow, and gives the provider's page for it. */
  async function begin(
    given: Params | void,
    http: Http,
    redirectUri: string,
    audiences: readonly Audience[] = [],
  ) {
    const provider = await providerOf(http)
    const params: Params = { ...(scope && { scope }), ...options.params, ...given }
    const ownScope = params.scope ?? provider.defaultScope
    const request = requestFor(audiences, ownScope, params.resource)
    const flow: Flow = {
      state: oauth.generateRandomState(),
      nonce: oauth.generateRandomNonce(),
      verifier: oauth.generateRandomCodeVerifier(),
      redirectUri,
      resource: params.resource,
      otherResources: params.resource ? undefined : request.resources,
      ...(request.otherScope && { scope: ownScope, otherScope: request.otherScope }),
      maxAge: params.max_age ? Number(params.max_age) : undefined,
    }
    const url = await provider.authorizationUrl(
      flow,
      { ...params, scope: request.scope },
      request.resources,
    )
    return { url, flow }
  }

  /** Checks the provider's response, and trades its code for a grant. */
  async function finish(response: URLSearchParams, flow: Flow, http: Http): Promise<Grant<User>> {
    const provider = await providerOf(http)
    const traded = await provider.tradeCode(response, flow, http).catch(refusedResponse)
    const { idToken, claims } = traded
    let { tokens } = traded
    const { sub, auth_time } = claims!
    const authTime = flow.maxAge === undefined ? undefined : auth_time
    const extra: Extra = { sub, idToken, resource: flow.resource, authTime }
    if (flow.scope) {
      // This first token may be good for the other APIs too, so it is traded for one that is not.
      extra.scope = grantedScope(traded.scope ?? flow.scope, flow.otherScope)
      const { resource, scope } = extra
      const { refreshToken } = tokens
      const narrow =
        refreshToken && (await provider.refresh(refreshToken, { resource, scope }, http))
      if (narrow)
        tokens = { ...narrow.tokens, refreshToken: narrow.tokens.refreshToken ?? refreshToken }
    }
    refuseOthersToken(tokens.accessToken, flow.otherResources)
    if (userUrl) return { ...tokens, extra }

    const userInfo = await provider.userInfo(tokens.accessToken, sub, http)
    extra.userInfoClaims = Object.keys(userInfo ?? {})
    const user = withRoles({ ...profileOf(claims), ...userInfo }, tokens.accessToken)
    return { ...tokens, user, extra }
  }

  return defineBackend({
    baseURL,
    signInForm: { redirects: true },
    async signIn(given: Params | void, http, { remember }) {
      if (!globalThis.isSecureContext) {
        throw new SessionError('misconfigured', 'oidc() needs a page on https or on localhost.')
      }
      const from = location.href
      const { url, flow } = await begin(given, http, absolute(redirectUri))
      return leaveFor(url, key, { ...flow, from, remember })
    },

    async start(http) {
      const returned = globalThis.location && takeResponse(key, absolute(redirectUri))
      if (!returned) return
      const { response, attempt } = returned
      if (!attempt) {
        throw new SessionError('invalid-credentials', 'This sign-in began elsewhere. Try again.')
      }
      return { ...(await finish(response, attempt, http)), remember: attempt.remember }
    },

    block: () => discovered?.tokenUrls ?? NO_URLS,
    async redirect(given, http, { redirectUri, audiences }) {
      // They come from a page, which may hint at an account but not choose what the tokens are for.
      const hints = Object.entries(given ?? {}).filter(([name]) => PAGE_PARAMS.test(name))
      const { url, flow } = await begin(Object.fromEntries(hints), http, redirectUri, audiences)
      return { url: url.href, state: flow }
    },
    callback: finish,
    openIdClient: async (http) => (await providerOf(http)).openIdClient(),

    async renew(grant, http) {
      const before: Extra = grant.extra ?? {}
      const refreshToken = requireRefreshToken(grant.refreshToken)
      const resource = before.resource ?? options.params?.resource
      const provider = await providerOf(http)
      const { tokens, idToken, claims } = await provider.refresh(
        refreshToken,
        { resource, scope: before.scope },
        http,
      )
      if (claims) checkSameSignIn(before, claims)
      const sub = claims?.sub ?? before.sub
      const extra: Extra = { ...before, sub, idToken: idToken ?? before.idToken }
      if (userUrl || !sub) return { ...tokens, extra }

      const asking = provider.userInfo(tokens.accessToken, sub, http)
      const userInfo = await waitAtMost(USER_INFO_WAIT_MS, asking)
      const inIdToken = Object.keys(jwtClaims(before.idToken) ?? {})
      const inUserInfo =
        before.userInfoClaims ??
        Object.keys(grant.user ?? {}).filter((name) => !inIdToken.includes(name))
      const user = updatedUser(grant.user, [
        { gave: inIdToken, gives: claims && profileOf(claims) },
        { gave: inUserInfo, gives: userInfo },
      ])
      extra.userInfoClaims = userInfo ? Object.keys(userInfo) : inUserInfo
      return { ...tokens, user: withRoles(user, tokens.accessToken), extra }
    },

    async renewFor(audience, grant, http) {
      const refreshToken = requireRefreshToken(grant.refreshToken)
      const provider = await providerOf(http)
      const { tokens, claims } = await provider.refresh(refreshToken, audience, http)
      const extra: Extra = { ...grant.extra }
      if (claims) checkSameSignIn(extra, claims)
      // The session may be older than this API. From now on, its own renewals must name their scope.
      if (provider.renewsForAnyApi) {
        extra.scope ??= grantedScope(options.params?.scope ?? scope ?? provider.defaultScope)
      }
      return { ...tokens, extra }
    },

    // It does not leave the page itself: a pending revocation is tried again at any later moment.
    async signOut({ accessToken, refreshToken, extra }, http, revocation) {
      const provider = await providerOf(http)
      if (revocation?.isAutomatic && provider.revokesOtherSessions) return {}
      const revoking = provider.revoke(refreshToken ?? accessToken, http)
      const isRevoked = await waitAtMost(REVOCATION_WAIT_MS, revoking)
      if (!isRevoked) {
        // An app that wraps this function may not pass the third argument on.
        if (!revocation) throw new SessionError('unreachable', 'The token could not be revoked.')
        revocation.retryLater()
      }
      const appUrl = revocation?.appUrl
      const endSessionUrl = provider.endSessionUrl({
        idToken: extra?.idToken,
        postLogoutRedirectUri: postLogoutRedirectUri && absolute(postLogoutRedirectUri, appUrl),
        redirectUri: appUrl ?? (globalThis.location && absolute(redirectUri)),
      })
      return { endSessionUrl }
    },

    // UserInfo cannot stand in here. Many providers refuse an API's token there, or omit the roles.
    user: userUrl ? async (http) => (await http.get(userUrl)).body : undefined,
  })
}

const absolute = (path: string, base = globalThis.location?.origin) => new URL(path, base).href

/** Resolves with `undefined` if `work` takes longer than `ms`. */
function waitAtMost<Result>(ms: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, undefined)
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

/** A renewed ID token must speak of the sign-in that began the session (Core, section 12.2). */
function checkSameSignIn({ sub, idToken, authTime = 0 }: Extra, claims: oauth.IDToken): void {
  const tenant = jwtClaims(idToken)?.tid
  const isOtherUser = sub && claims.sub !== sub
  const isOtherTenant = tenant && claims.tid && claims.tid !== tenant
  if (isOtherUser || isOtherTenant) {
    throw new SessionError('session-ended', 'The provider renewed for another user.')
  }
  if (claims.auth_time && claims.auth_time < authTime) {
    throw new SessionError('session-ended', 'The provider renewed for an earlier sign-in.')
  }
}

function refusedResponse(cause: Error): never {
  if (cause instanceof SessionError) throw cause
  const message =
    cause instanceof oauth.AuthorizationResponseError
      ? (cause.error_description ?? `The provider refused the sign-in: ${cause.error}.`)
      : `The provider's response was refused: ${cause.message}.`
  throw new SessionError('invalid-credentials', message, { cause })
}
