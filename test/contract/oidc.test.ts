import { oidc } from 'handstamp/backends'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { startOpenIdProvider } from '../services/openid-provider.js'
import { createDevice } from './device.js'

// What needs no real page. The way through the provider's own pages is in test/browser.
const APP = 'http://127.0.0.1:5173'
let provider

beforeEach(async () => void (provider = await startOpenIdProvider(APP)))
afterEach(() => (vi.unstubAllGlobals(), provider.stop()))

function open(options = {}) {
  const backend = oidc({ baseURL: provider.url, issuer: provider.url, clientId: 'web', ...options })
  return createDevice(backend).open()
}

async function failureOfSignIn(options = {}) {
  const session = await open(options)
  vi.stubGlobal('isSecureContext', true)
  vi.stubGlobal('location', new URL(APP))
  return session.signIn().catch((error) => error)
}

const changeMetadata = (changes) => async (context, next) => {
  await next()
  context.body = { ...context.body, ...changes }
}

test("revokes the token where the provider is on the API's own origin", async () => {
  const session = await open()
  const accessToken = await provider.issueAccessToken()
  await session.adopt({ accessToken })
  expect(await (await session.fetch('/me')).json()).toEqual({ sub: 'ada' })

  await session.signOut()
  expect(await provider.accepts(accessToken)).toBe(false)
})

test('does not blame the user when the metadata is refused', async () => {
  provider.around = (context) => void Object.assign(context, { body: {}, status: 403 })
  expect(await failureOfSignIn()).toMatchObject({ code: 'unreachable' })
})

test.each([
  [{ issuer: 'https://id.example.test' }, 'names the issuer https://id.example.test'],
  [{ authorization_endpoint: undefined }, 'authorization_endpoint is undefined'],
])('names what is wrong with the metadata %o', async (changes, message) => {
  provider.around = changeMetadata(changes)
  expect(await failureOfSignIn()).toMatchObject({
    code: 'misconfigured',
    message: expect.stringContaining(message),
  })
})
