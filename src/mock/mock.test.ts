import { http, HttpResponse, passthrough } from 'msw'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { createMock, mockSession } from './index.js'

const users = [{ username: 'ada', roles: ['admin'] }, { username: 'kim' }]

function setUp(options = {}) {
  const real = vi.fn(async (request) => new Response(`real${await request.text()}`))
  vi.stubGlobal('fetch', real)
  const mock = createMock({ users, ...options })
  mock.use(
    http.all('/api/open/:id', () => HttpResponse.text('mock')),
    http.get(
      '/api/who',
      mock.signedIn(({ user }) => HttpResponse.json(user)),
    ),
    http.get(
      '/api/board',
      mock.signedIn(() => HttpResponse.text('board'), { roles: ['admin'] }),
    ),
  )
  const text = async (url, init) => (await mock.fetch(url, init)).text()
  return { mock, real, text }
}

afterEach(() => {
  vi.unstubAllGlobals()
  vi.useRealTimers()
})

describe('users', () => {
  test('a handler knows who is signed in, and sees no password', async () => {
    const { mock } = setUp({ users: [{ username: 'ada', password: 'secret', team: 'red' }] })
    const reply = await (await mock.session()).fetch('/api/who')
    expect(await reply.json()).toEqual({ id: '1', username: 'ada', team: 'red', roles: [] })
  })

  test('a guest gets 401, and a user without the role 403 until it is given', async () => {
    const { mock } = setUp()
    const kim = await mock.session('kim')
    expect((await mock.fetch('/api/board')).status).toBe(401)
    expect((await kim.fetch('/api/board')).status).toBe(403)
    mock.saveUser({ id: '2', roles: ['admin'] })
    expect((await kim.fetch('/api/board')).status).toBe(200)
  })

  test('a user who is added can sign in', async () => {
    const { mock } = setUp()
    const session = await mock.session()
    mock.saveUser({ email: 'Lin@example.test', password: 'new one' })
    await session.signIn({ email: 'lin@example.test', password: 'new one' })
    expect(mock.users).toEqual([expect.anything(), expect.anything(), session.state.user])
  })

  test('users keep their order, and a default id displaces none that was given', async () => {
    const { mock } = setUp({
      users: [{ username: 'ada', id: 7 }, { username: 'kim' }, { username: 'lin', id: 2 }],
    })
    expect(mock.users.map(({ username }) => username)).toEqual(['ada', 'kim', 'lin'])
    expect((await mock.session()).state.user.username).toBe('ada')
  })

  test('beside a real backend, the app says who is signed in', async () => {
    const { text } = setUp({ currentUser: () => ({ id: 9, roles: ['admin'] }) })
    expect(await text('/api/board')).toBe('board')
  })

  test('a session for an unknown user says what to do', async () => {
    await expect(setUp().mock.session('lin')).rejects.toThrow(/no user lin/)
  })

  test('mockSession gives separate signed-in sessions that reach no network', async () => {
    const { real } = setUp()
    const [admin, plain] = await Promise.all([mockSession({ roles: ['admin'] }), mockSession()])
    await plain.signOut()
    expect(admin.hasRole('admin')).toBe(true)
    expect((await admin.fetch('/api/anything')).status).toBe(501)
    expect(real).not.toHaveBeenCalled()
  })
})

describe('tokens', () => {
  test('an access token expires with time', async () => {
    const { mock } = setUp({ expiresIn: 60 })
    const headers = { authorization: `Bearer ${await (await mock.session()).token()}` }
    expect((await mock.fetch('/api/who', { headers })).status).toBe(200)
    vi.setSystemTime(Date.now() + 60_000)
    expect((await mock.fetch('/api/who', { headers })).status).toBe(401)
  })

  test('a refresh token works once, and its second use ends the session', async () => {
    const { mock } = setUp()
    const post = async (path, json) =>
      (
        await mock.fetch(`/__handstamp-mock/${path}`, {
          method: 'POST',
          body: JSON.stringify(json),
        })
      ).json()
    const first = await post('sign-in', { username: 'ada', password: 'password' })
    const second = await post('renew', first)
    expect(second.refreshToken).not.toBe(first.refreshToken)
    expect(await post('renew', first)).toEqual({ message: 'The session has ended.' })
    expect(await post('renew', second)).toEqual({ message: 'The session has ended.' })
  })
})

describe('what is mocked', () => {
  test.each([
    [{}, '/api/open/1', undefined, 'mock'],
    [{}, '/api/unknown', undefined, 'real'],
    [{}, '/api/open/1', 'off', 'real'],
    [{}, '/api/unknown', 'on', 'No mock answers GET /api/unknown'],
    [{ passthrough: false }, '/api/unknown', undefined, 'No mock answers'],
    [{ passthrough: false, baseURL: '/api' }, '/logo.svg', undefined, 'real'],
    [{ passthrough: false, baseURL: '/api' }, '/api-client.js', undefined, 'real'],
    [{ only: ['/api/open/1'] }, '/api/open/1?page=2', undefined, 'mock'],
    [{ only: ['/api/open/1'] }, '/api/open/2', undefined, 'real'],
    [{ only: ['/api/open/*'] }, '/api/open/2', undefined, 'mock'],
    [{ only: [] }, '/api/open/1', undefined, 'real'],
    [{ only: [] }, '/api/open/1', 'on', 'mock'],
  ])('with %j, %s marked %s gives "%s"', async (options, url, mark, expected) => {
    const { real, text } = setUp(options)
    expect(await text(url, { headers: mark && { 'x-mock': mark } })).toContain(expected)
    const marks = real.mock.calls.map(([request]) => request.headers.get('x-mock'))
    expect(marks).toEqual(expected === 'real' ? [null] : [])
  })

  test('a later handler wins, and may pass the request on with its body', async () => {
    const { mock, text } = setUp()
    mock.use(http.post('/api/open/1', ({ request }) => request.text().then(() => passthrough())))
    expect(await text('/api/open/1', { method: 'POST', body: ' body' })).toBe('real body')
  })
})

describe('the network', () => {
  test('offline fails as fetch does, and signs nobody out', async () => {
    const { mock } = setUp()
    const session = await mock.session()
    mock.offline = true
    await expect(session.fetch('/api/who')).rejects.toBeInstanceOf(TypeError)
    mock.offline = false
    expect((await session.fetch('/api/who')).status).toBe(200)
  })

  test('latency holds a reply back, and an abort does not wait for it', async () => {
    vi.useFakeTimers()
    const { mock } = setUp()
    mock.latency = 500
    const [answered, controller] = [vi.fn(), new AbortController()]
    void mock.fetch('/api/open/1').then(answered)
    const aborted = mock.fetch('/api/open/1', { signal: controller.signal })
    await vi.advanceTimersByTimeAsync(499)
    controller.abort()
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' })
    expect(answered).not.toHaveBeenCalled()
    await vi.waitFor(() => expect(answered).toHaveBeenCalled())
  })
})
