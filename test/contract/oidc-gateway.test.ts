import { oidc } from 'handstamp/backends'
import { describe } from 'vitest'
import { freePort } from '../services/listen.js'
import { gatewayClient, startOpenIdProvider } from '../services/openid-provider.js'
import { backendContract } from './backend-contract.js'
import { signInByRedirects } from './by-redirects.js'

async function start() {
  const gatewayPort = await freePort()
  const url = `http://127.0.0.1:${gatewayPort}`
  return Object.assign(await startOpenIdProvider(url, gatewayClient(url)), { gatewayPort })
}

const signIn = signInByRedirects(async (url, { button }, device) => {
  const isForm = url.pathname.startsWith('/interaction/')
  const init = { method: isForm ? 'POST' : 'GET', redirect: 'manual' }
  return (await device.send(isForm ? `${url}?${button}` : url, init)).headers.get('location')
})

describe('oidc as a confidential client, against oidc-provider', () => {
  backendContract({
    start,
    backend: (url) =>
      oidc({
        baseURL: url,
        issuer: url,
        clientId: 'web',
        clientSecret: gatewayClient(url).client_secret,
        params: { prompt: 'consent' },
      }),
    signIn,
    credentials: { button: 'continue' },
    wrongCredentials: { button: 'cancel' },
    refusal: /You cancelled/,
    api: ['/me'],
    user: { sub: 'ada' },
    renewal: '/token',
    revokes: true,
    gateway: {},
  })
})
