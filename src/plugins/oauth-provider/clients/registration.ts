import { z } from 'zod'
import { oauthRefusal, route, type Host, type PluginRequest } from '../../../server/plugin/index.js'
import type { Provider } from '../provider.js'
import { tablesIn } from '../tables.js'
import { grantTypeOf } from './client.js'
import { MAX_METADATA_BYTES, settingsFrom } from './metadata.js'
import { newRow, newSecret } from './store.js'

/** One limit keeps an address in check, and the other bounds the table against many addresses. */
export const spendRegistration = (host: Host, request: PluginRequest) =>
  host.limits.spend([
    ...host.limits.byClient('oauth-register', request),
    host.limits.of('oauth-register-all'),
  ])

export const registrationRoute = ({ host, rules }: Provider) =>
  route({
    method: 'POST',
    path: '/oauth/register',
    summary: 'Register a client (RFC 7591)',
    access: 'anyone',
    origins: 'any',
    needs: {
      name: 'Registration',
      setting: 'oauthProvider({ registration: true })',
      isOn: () => rules.registration,
    },
    maxBody: MAX_METADATA_BYTES,
    input: z.looseObject({}),
    reply: [201, z.looseObject({ client_id: z.string() })],
    refuse: oauthRefusal,
    async handle({ request, input }) {
      const { settings, authMethod } = settingsFrom(input, 'Unnamed app')
      await spendRegistration(host, request)
      const secret = authMethod === 'none' ? undefined : newSecret()
      const row = newRow('registration', settings, secret)
      await tablesIn(host).insertInto('auth_oauth_clients').values(row).execute()
      return {
        client_id: row.id,
        client_id_issued_at: Math.floor(row.created_at / 1000),
        ...(secret && { client_secret: secret, client_secret_expires_at: 0 }),
        client_name: settings.name,
        redirect_uris: settings.redirectUris,
        post_logout_redirect_uris: settings.postLogoutRedirectUris,
        grant_types: settings.grants.map(grantTypeOf),
        response_types: settings.grants.includes('authorization_code') ? ['code'] : [],
        token_endpoint_auth_method: authMethod ?? 'client_secret_basic',
        id_token_signed_response_alg: settings.idTokenAlgorithm,
      }
    },
  })
