import * as oauth from 'oauth4webapi'
import { jwtClaims, SessionError, type Http } from '../../core/index.js'
import { refusedRenewal, tokensOf } from '../oauth-token.js'
import type { Attempt } from './attempt.js'

export type Provider = Awaited<ReturnType<typeof discover>>

type Endpoint = `${'authorization' | 'token' | 'userinfo' | 'revocation' | 'end_session'}_endpoint`

// Requests go through the session's `http`, for its time limit. oauth4webapi judges the replies.
const asResponse = (body: unknown) =>
  new Response(JSON.stringify(body), { headers: { 'content-type': 'application/json' } })

/** Reads the provider's metadata, and gives the calls that depend on it. */
export async function discover(issuer: string, clientId: string, http: Http) {
  const issuerUrl = secureUrl(issuer, 'issuer')
  const { body } = await http
    .get(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`)
    .catch(refusedDiscovery)
  const server = await oauth
    .processDiscoveryResponse(issuerUrl, asResponse(body))
    .catch((cause) => {
      const message = `The metadata at ${issuer} names the issuer ${body?.issuer}. They must agree.`
      throw new SessionError('misconfigured', message, { cause })
    })

  const urlOf = (name: Endpoint) => secureUrl(server[name], name)
  // A provider reads a Bearer header as the client's own credentials, and refuses it.
  const post = (http: Http, endpoint: Endpoint, form: Record<string, string | undefined>) =>
    http.post(urlOf(endpoint).href, { form: { ...form, client_id: clientId }, session: false })

  /** The ID token was issued just now, so its `iat` corrects a device clock that is wrong. */
  function client(idToken = ''): oauth.Client {
    const skew = jwtClaims(idToken)?.iat - Date.now() / 1000
    return { client_id: clientId, [oauth.clockSkew]: Math.round(skew) || 0 }
  }

  return {
    async authorizationUrl(attempt: Attempt, params: Record<string, string>) {
      return withQuery(urlOf('authorization_endpoint'), {
        ...params,
        response_type: 'code',
        client_id: clientId,
        redirect_uri: attempt.redirectUri,
        state: attempt.state,
        nonce: attempt.nonce,
        code_challenge: await oauth.calculatePKCECodeChallenge(attempt.verifier),
        code_challenge_method: 'S256',
      })
    },

    async tradeCode(response: URLSearchParams, attempt: Attempt, http: Http) {
      const checked = oauth.validateAuthResponse(server, client(), response, attempt.state)
      const { body } = await post(http, 'token_endpoint', {
        grant_type: 'authorization_code',
        code: checked.get('code') ?? '',
        redirect_uri: attempt.redirectUri,
        code_verifier: attempt.verifier,
      })
      const result = await oauth.processAuthorizationCodeResponse(
        server,
        client(body?.id_token),
        asResponse(body),
        { expectedNonce: attempt.nonce, requireIdToken: true },
      )
      return read(result)
    },

    async refresh(refresh_token: string, http: Http) {
      const form = { grant_type: 'refresh_token', refresh_token }
      const { body } = await post(http, 'token_endpoint', form).catch(refusedRenewal)
      const reply = asResponse(body)
      return read(await oauth.processRefreshTokenResponse(server, client(body?.id_token), reply))
    },

    /** Gives nothing on failure: an access token meant for an API is often refused here. */
    async userInfo(accessToken: string, subject: string, http: Http) {
      try {
        const url = urlOf('userinfo_endpoint').href
        const { body } = await http.get(url, {
          headers: { authorization: `Bearer ${accessToken}` },
        })
        return await oauth.processUserInfoResponse(server, client(), subject, asResponse(body))
      } catch {
        return undefined
      }
    },

    async revoke(token: string | undefined, http: Http) {
      if (server.revocation_endpoint) await post(http, 'revocation_endpoint', { token })
    },

    endSessionUrl(params: Record<string, string | undefined>) {
      if (!server.end_session_endpoint) return undefined
      return withQuery(urlOf('end_session_endpoint'), { ...params, client_id: clientId }).href
    },
  }
}

/** A refusal of the metadata says nothing of the user's credentials or session. */
function refusedDiscovery(error: SessionError): never {
  const { reply, message } = error
  const isRefusal = reply && [400, 401, 403].includes(reply.status)
  throw isRefusal ? new SessionError('unreachable', message, { reply }) : error
}

function read(result: oauth.TokenEndpointResponse) {
  const claims = oauth.getValidatedIdTokenClaims(result)
  return { tokens: tokensOf(result), idToken: result.id_token, claims }
}

function withQuery(url: URL, params: Record<string, string | undefined>) {
  for (const [name, value] of Object.entries(params)) if (value) url.searchParams.set(name, value)
  return url
}

/** ID tokens are trusted because TLS names their sender, so plain http is for loopback alone. */
function secureUrl(address: string | undefined, what: string): URL {
  if (
    address &&
    /^(https:\/\/|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(\/|$))/.test(address)
  ) {
    return new URL(address)
  }
  throw new SessionError('misconfigured', `The provider's ${what} is ${address}. It must be https.`)
}
