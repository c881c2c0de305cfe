import { oauthProvider } from '@better-auth/oauth-provider'
import { jwt } from 'better-auth/plugins/jwt'
import { betterAuthOptions } from '../servers/better-auth-options.js'
import { API, API_SCOPE, CLIENT } from './client.js'

/** They sign as handstamp does, and keep the client and the resource in memory, as it does. */
const providerPlugins = () => [
  jwt({
    disableSettingJwtHeader: true,
    jwks: { keyPairConfig: { alg: 'RS256' }, keyPairConfigs: [{ alg: 'ES256' }] },
  }),
  oauthProvider({
    loginPage: '/sign-in',
    consentPage: '/consent',
    scopes: ['openid', 'offline_access', API_SCOPE],
    resources: [{ identifier: API, signingAlgorithm: 'ES256' }],
    enforcePerClientResources: false,
    cachedResources: new Set([API]),
    cachedTrustedClients: new Set([CLIENT.id]),
  }),
]

export const providerOptions = (file) => ({
  ...betterAuthOptions(file),
  plugins: providerPlugins(),
})
