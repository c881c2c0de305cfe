import { createSession } from 'handstamp'
import { aspNetIdentity, oauth2, oidc, simpleJwt } from 'handstamp/backends'
import { expect, test } from 'vitest'

const baseURL = 'https://api.example.test'

async function failureOf(backend, body = {}) {
  try {
    const session = createSession({ backend, fetch: async () => Response.json(body) })
    await session.signIn({ username: 'ada', password: 'secret password' })
  } catch (error) {
    expect(error.code).toBe('misconfigured')
    expect(error.message).not.toMatch(/secret/)
    return error.message
  }
}

test('a baseURL that is undefined is named', async () => {
  expect(await failureOf(simpleJwt({ baseURL: undefined }))).toMatch(/baseURL/)
})

test('a grant with no token names the keys that it has', async () => {
  const signIn = () => ({ jwt: 'secret token' })
  expect(await failureOf({ baseURL, signIn })).toMatch(/jwt.*accessToken/s)
})

test.each([new Date(2e12), '2030-01-01T00:00:00Z', NaN])(
  'an expiresIn of %s is refused',
  async (expiresIn) => {
    const signIn = () => ({ accessToken: 'secret token', expiresIn })
    expect(await failureOf({ baseURL, signIn })).toMatch(/expiresIn/)
  },
)

test.each([simpleJwt, oauth2, aspNetIdentity])(
  '%o names the keys of a reply that is not its own',
  async (preset) => {
    expect(await failureOf(preset({ baseURL }), { auth_key: 'secret token' })).toMatch(/auth_key/)
  },
)

test('oidc refuses to renew with a provider on plain http', async () => {
  const backend = oidc({ baseURL, issuer: 'http://id.example.test', clientId: 'web' })
  await expect(backend.renew({ refreshToken: 'a' }, {})).rejects.toThrow(/must be https/)
})

test.each([
  [simpleJwt, { tokenUrl: '/jwt/' }, ['/jwt/', '/jwt/refresh/', '/jwt/blacklist/']],
  [simpleJwt, { tokenUrl: '/jwt' }, ['/jwt', '/jwt/refresh', '/jwt/blacklist']],
  [aspNetIdentity, { prefix: '/id/' }, ['/id/login', '/id/manage/info', '/id/refresh']],
])('%o finds its other routes from %j', async (preset, options, expected) => {
  const paths = new Set()
  const session = createSession({
    backend: preset({ baseURL, ...options }),
    async fetch(url) {
      paths.add(new URL(url).pathname)
      const token = `token ${paths.size}`
      return Response.json({ access: token, accessToken: token })
    },
  })
  await session.signIn({ username: 'ada', password: 'secret password' })
  await session.token({ rejected: await session.token() })
  await session.signOut()
  expect([...paths]).toEqual(expected)
})

test.each([simpleJwt, oauth2, aspNetIdentity])(
  '%o takes a 400 whose body is null for a refusal',
  async (preset) => {
    const fetch = async () => Response.json(null, { status: 400 })
    const session = createSession({ backend: preset({ baseURL }), fetch })
    await expect(session.signIn({})).rejects.toMatchObject({ code: 'invalid-credentials' })
  },
)
