import { oidc } from 'handstamp/backends'
import { oauthProvider } from 'handstamp/plugins'
import { describe } from 'vitest'
import { backendContract } from '../../contract/backend-contract.js'
import { signInByRedirects } from '../../contract/by-redirects.js'
import { PASSWORD } from '../../services/backends.js'
import { startHandstamp } from '../../services/handstamp.js'
import { SECRET, signedInAt } from './support/provider.js'

const provider = oauthProvider({
  clients: [{ id: 'web', secret: SECRET, redirectUris: ['http://127.0.0.1/_session/callback'] }],
  claims: ({ roles }) => ({ roles }),
})

const signIn = signInByRedirects(async (url, { button }, device) => {
  if (url.pathname === '/oauth/authorize')
    return (await signedInAt(url.origin, PASSWORD))[button](url)
  return (await device.send(url, { redirect: 'manual' })).headers.get('location')
})

describe("oidc as a confidential client, against handstamp's own provider", () => {
  backendContract({
    start: () => startHandstamp({ plugins: [provider] }),
    backend: (url) => oidc({ baseURL: url, issuer: url, clientId: 'web', clientSecret: SECRET }),
    signIn,
    credentials: { button: 'allow' },
    wrongCredentials: { button: 'cancel' },
    refusal: /cancel|denied/i,
    api: ['/oauth/userinfo'],
    user: { preferred_username: 'ada' },
    renewal: '/oauth/token',
    revokes: true,
    gateway: {},
  })
})
