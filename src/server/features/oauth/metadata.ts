import { z } from 'zod'
import { json, withHeaders } from '../../../service/http/message.js'
import { optionsOf, type OAuthParts } from '../../identity/feature.js'
import { route } from '../../identity/route.js'
import { oauthOptions } from './options.js'

export const metadataRoute = (provider: OAuthParts | undefined) =>
  route({
    method: 'GET',
    path: '/.well-known/oauth-authorization-server',
    movedTo: (settings) => optionsOf(settings, oauthOptions).metadataPath,
    summary: 'Where the keys and the token endpoint are (RFC 8414)',
    access: 'anyone',
    origins: provider && 'any',
    reply: [200, z.looseObject({ issuer: z.string(), jwks_uri: z.string() })],
    handle({ settings }) {
      const { url } = settings
      const { passwordGrant } = optionsOf(settings, oauthOptions)
      const added = provider?.metadata()
      const grants = added?.grant_types_supported ?? ['refresh_token']
      const reply = json({
        issuer: url,
        jwks_uri: `${url}/.well-known/jwks.json`,
        token_endpoint: `${url}/oauth/token`,
        revocation_endpoint: `${url}/oauth/revoke`,
        // Without a provider there is no authorization endpoint, and no client has credentials.
        response_types_supported: [],
        token_endpoint_auth_methods_supported: ['none'],
        revocation_endpoint_auth_methods_supported: ['none'],
        ...added,
        grant_types_supported: passwordGrant ? [...grants, 'password'] : grants,
      })
      return withHeaders(reply, { 'cache-control': 'public, max-age=60' })
    },
  })
