import { oauthProvider } from '../../../dist/src/plugins/index.js'
import { SETTINGS } from '../seed-handstamp.js'
import { API, API_SCOPE, CLIENT, REDIRECT } from './client.js'

export default {
  ...SETTINGS,
  rateLimits: false,
  plugins: [
    oauthProvider({
      clients: [{ ...CLIENT, redirectUris: [REDIRECT], trusted: true }],
      resources: [{ url: API, scopes: [API_SCOPE] }],
    }),
  ],
}
