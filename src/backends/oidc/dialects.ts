import type { AuthorizationServer } from 'oauth4webapi'

// Where well-known providers depart from the standard. Each is told by its metadata.

type Params = Record<string, string | undefined>

const BASIC_SCOPE = 'openid profile email'
const TENANT = '{tenantid}'

const isGoogle = ({ issuer }: AuthorizationServer) => issuer === 'https://accounts.google.com'

const isCognito = ({ issuer, end_session_endpoint = '' }: AuthorizationServer) =>
  issuer.includes('cognito-idp.') || end_session_endpoint.includes('.amazoncognito.com/')

const isKeycloak = ({ authorization_endpoint = '' }: AuthorizationServer) =>
  authorization_endpoint.endsWith('/protocol/openid-connect/auth')

const isMicrosoft = ({ authorization_endpoint = '' }: AuthorizationServer) =>
  authorization_endpoint.includes('/oauth2/v2.0/authorize')

/** A policy's name begins with `B2C_1`, and is in the path or the query, on any domain. */
const isAzureB2c = (server: AuthorizationServer) =>
  isMicrosoft(server) && /[/=]b2c_1a?_/i.test(server.authorization_endpoint!)

/** Google takes back the user's whole consent, and with it the tokens of all their other sessions. */
export const revokesOtherSessions = isGoogle

/** Entra's refresh token is good for every API that has consent, so a renewal must say which. */
export const renewsForAnyApi = isMicrosoft

function needsOfflineAccess(server: AuthorizationServer): boolean {
  // Keycloak gives a refresh token anyway. This scope would make it outlive single sign-out.
  if (isKeycloak(server)) return false
  // So does handstamp's own provider, which says so.
  if (server.renews_without_offline_access) return false
  // Azure AD B2C needs the scope, although it lists only `openid`.
  if (isMicrosoft(server)) return true
  // A provider that lists no scopes may need it too.
  return server.scopes_supported?.includes('offline_access') ?? true
}

/** The parameters of an authorization request that make this provider give both tokens. */
export function defaultParams(server: AuthorizationServer, clientId: string): Params {
  // Without `prompt`, Google gives one only at a user's very first sign-in.
  if (isGoogle(server)) return { scope: BASIC_SCOPE, access_type: 'offline', prompt: 'consent' }
  // It gives an access token only for an API's scope, or for the client's own id.
  if (isAzureB2c(server)) return { scope: `${BASIC_SCOPE} offline_access ${clientId}` }
  return { scope: needsOfflineAccess(server) ? `${BASIC_SCOPE} offline_access` : BASIC_SCOPE }
}

export interface EndSession {
  idToken?: string
  postLogoutRedirectUri?: string
  redirectUri: string
}

export function endSessionParams(server: AuthorizationServer, given: EndSession): Params {
  const { idToken, postLogoutRedirectUri, redirectUri } = given
  // Cognito shows an error page unless it is told where to go next, under this name.
  if (isCognito(server)) return { logout_uri: postLogoutRedirectUri ?? redirectUri }
  return { id_token_hint: idToken, post_logout_redirect_uri: postLogoutRedirectUri }
}

/** Entra's `common` and `organizations` stand for many tenants. Their metadata names a template. */
export const issuerTemplateOf = (issuer: string): string =>
  issuer.replace(/\/(common|organizations)(?=\/|$)/, `/${TENANT}`)

/** The metadata with one tenant filled in. The metadata of any other provider stays as it is. */
export function forTenant(server: AuthorizationServer, tenant: unknown): AuthorizationServer {
  if (!server.issuer.includes(TENANT)) return server
  if (typeof tenant !== 'string' || !/^[\w-]+$/.test(tenant)) {
    throw new Error('it names no tenant in "tid" or "iss"')
  }
  return { ...server, issuer: server.issuer.replace(TENANT, tenant) }
}

/** The part of `issuer` that stands where the metadata has its placeholder. */
export function tenantIn(server: AuthorizationServer, issuer: string): string | undefined {
  return issuer.slice(server.issuer.indexOf(TENANT)).split('/')[0]
}
