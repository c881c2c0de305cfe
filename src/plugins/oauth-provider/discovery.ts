import { z } from 'zod'
import { route } from '../../server/plugin/index.js'
import { GRANTS, grantTypeOf } from './clients/client.js'
import { AUTH_METHODS } from './clients/metadata.js'
import { RESPONSE_MODES } from './flows/answers.js'
import { PROMPTS } from './flows/authorize.js'
import type { Provider } from './provider.js'
import type { Resource } from './resources.js'
import { CLAIMS, IDENTITY_SCOPES } from './scopes.js'

/** RFC 8414 and OpenID Connect Discovery, which share their members. */
export const metadataOf = ({ url, rules }: Provider) => ({
  issuer: url,
  jwks_uri: `${url}/.well-known/jwks.json`,
  authorization_endpoint: `${url}/oauth/authorize`,
  token_endpoint: `${url}/oauth/token`,
  userinfo_endpoint: `${url}/oauth/userinfo`,
  revocation_endpoint: `${url}/oauth/revoke`,
  introspection_endpoint: `${url}/oauth/introspect`,
  device_authorization_endpoint: `${url}/oauth/device_authorization`,
  end_session_endpoint: `${url}/oauth/logout`,
  registration_endpoint: rules.registration ? `${url}/oauth/register` : undefined,
  client_id_metadata_document_supported: rules.registration,
  scopes_supported: [...IDENTITY_SCOPES, ...rules.offered],
  claims_supported: CLAIMS,
  response_types_supported: ['code'],
  response_modes_supported: RESPONSE_MODES,
  grant_types_supported: GRANTS.map(grantTypeOf),
  prompt_values_supported: PROMPTS,
  subject_types_supported: ['public'],
  id_token_signing_alg_values_supported: ['RS256', 'ES256'],
  code_challenge_methods_supported: ['S256'],
  token_endpoint_auth_methods_supported: AUTH_METHODS,
  revocation_endpoint_auth_methods_supported: AUTH_METHODS,
  introspection_endpoint_auth_methods_supported: AUTH_METHODS.filter((it) => it !== 'none'),
  authorization_response_iss_parameter_supported: true,
  backchannel_logout_supported: true,
  backchannel_logout_session_supported: true,
  claims_parameter_supported: false,
  request_parameter_supported: false,
  request_uri_parameter_supported: false,
  // Our own member. It tells the `oidc` preset that it need not outlive the user's sign-out here.
  renews_without_offline_access: true,
})

const documentRoute = (path: `/.well-known/${string}`, summary: string, document: object) =>
  route({
    method: 'GET',
    path,
    summary,
    access: 'anyone',
    origins: 'any',
    reply: [200, z.looseObject({})],
    handle: () => Response.json(document, { headers: { 'cache-control': 'public, max-age=60' } }),
  })

/** MCP asks that `scopes_supported` be the least that a client needs to begin with. */
const describeResource = ({ url }: Provider, resource: Resource) => ({
  resource: resource.url,
  authorization_servers: [url],
  scopes_supported: resource.defaultScopes.length > 0 ? resource.defaultScopes : undefined,
  bearer_methods_supported: ['header'],
})

export function discoveryRoutes(provider: Provider) {
  const { all, served } = provider.resources
  // Resources on two hosts may have one path. The one that this server serves then comes first.
  const byPath = new Map([...all.toReversed(), ...served].map((it) => [it.metadataPath, it]))
  byPath.delete(undefined)
  return [
    documentRoute(
      '/.well-known/openid-configuration',
      "The provider's endpoints and features (OpenID Connect Discovery)",
      metadataOf(provider),
    ),
    ...[...byPath].map(([path, resource]) =>
      documentRoute(
        path as `/.well-known/${string}`,
        'Where to get a token for this resource (RFC 9728)',
        describeResource(provider, resource),
      ),
    ),
  ]
}
