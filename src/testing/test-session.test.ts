// @vitest-environment happy-dom
import { mount } from '@vue/test-utils'
import { afterEach, expect, test, vi } from 'vitest'
import { h, nextTick } from 'vue'
import { createMemoryHistory, createRouter } from 'vue-router'
import { listDevices } from '../account/index.js'
import { handstampServer } from '../backends/index.js'
import { defineBackend, SessionError } from '../core/index.js'
import { fetchWith, onUserChange } from '../http/index.js'
import { guardRouter, sessionPlugin, useSession } from '../vue/index.js'
import { createTestSession } from './index.js'

const ada = { id: 1, name: 'Ada', roles: ['admin'], permissions: ['orders.read'] }
afterEach(() => vi.useRealTimers())

test('a component sees the user at its first render, and each change at the next', async () => {
  const session = createTestSession({ user: ada })
  const Menu = {
    setup() {
      const { user, hasRole } = useSession()
      return () => h('p', `${user.value?.name} ${hasRole('admin')}`)
    },
  }
  const menu = mount(Menu, { global: { plugins: [sessionPlugin(session)] } })
  expect(menu.text()).toBe('Ada true')

  session.setUser({ ...ada, roles: [] })
  await nextTick()
  expect(menu.text()).toBe('Ada false')
  await session.signOut()
  expect(menu.text()).toBe('undefined false')
})

test("the account's calls go to the backend's basePath", async () => {
  const backend = handstampServer({ baseURL: 'https://app.test', basePath: '/id' })
  const fetch = vi.fn(async () => Response.json({ items: [] }))
  await listDevices(createTestSession({ user: ada, backend, fetch }))
  expect(fetch.mock.calls[0][0]).toMatch('https://app.test/id/sessions')
})

test("it uses the app's roles, can and headers, and none of its calls", async () => {
  const called = vi.fn()
  const backend = defineBackend({
    baseURL: 'https://api.example.com/v1',
    ...{ signIn: called, renew: called, user: called, signOut: called, start: called },
    cookieSession: true,
    roles: (user) => user.groups,
    can: (user, permission) => permission.startsWith(user.area),
    authorize: ({ accessToken }) => ({ 'x-token': accessToken }),
  })
  const user = { groups: ['editor'], area: 'posts.' }
  const fetch = async (url, { headers }) => Response.json([url, headers])
  const session = createTestSession({ user, backend, fetch })

  expect(session.state.roles).toEqual(['editor'])
  expect([session.can('posts.edit'), session.can('users.edit')]).toEqual([true, false])
  expect(await (await session.fetch('/posts')).json()).toEqual([
    'https://api.example.com/v1/posts',
    { 'x-token': 'test-token-1' },
  ])
  expect(await session.reloadUser()).toEqual(user)
  await session.signOut()
  await session.signIn({})
  expect(session.state.user).toEqual(user)
  expect(called).not.toHaveBeenCalled()
})

test('a 401 gets a renewal and a replay, even under fake timers', async () => {
  vi.useFakeTimers()
  const fetch = async (_url, { headers }) =>
    new Response(null, { status: headers.authorization.endsWith('-1') ? 401 : 204 })
  const session = createTestSession({ user: ada, fetch })
  await session.ready
  expect((await fetchWith(session)('/orders')).status).toBe(204)
})

test('it has no network and no storage, and shares nothing', async () => {
  const first = createTestSession({ user: ada })
  const second = createTestSession({ user: ada })
  await expect(first.fetch('https://example.com/a')).rejects.toThrow(/example.com\/a, give/)
  await first.signOut()
  expect(second.state.status).toBe('signed-in')
  expect(createTestSession().state.status).toBe('signed-out')
  expect([localStorage.length, sessionStorage.length, document.cookie]).toEqual([0, 0, ''])
})

test('a guest is sent to sign in, and signs in as `signIn` says', async () => {
  const session = createTestSession({
    signIn({ password }) {
      if (password !== 'right') throw new SessionError('invalid-credentials')
      return ada
    },
  })
  const routes = ['/orders', '/sign-in'].map((path) => ({ path, component: {} }))
  const router = createRouter({ history: createMemoryHistory(), routes })
  guardRouter(router, session, { signIn: '/sign-in' })
  await router.push('/orders')
  expect(router.currentRoute.value.path).toBe('/sign-in')

  const refusal = { code: 'invalid-credentials' }
  await expect(session.signIn({ password: 'wrong' })).rejects.toMatchObject(refusal)
  await session.signIn({ password: 'right' })
  expect(session.can('orders.read')).toBe(true)
  await expect(createTestSession().signIn({})).rejects.toThrow(/a user or a signIn/)
})

test('onUserChange hears each sign-in and sign-out, until it is stopped', async () => {
  const session = createTestSession({ user: ada })
  const heard = []
  const stop = onUserChange(session, () => heard.push(session.state.status))
  session.setUser({ ...ada, name: 'Ada L.' })
  await session.signOut()
  await session.signIn({})
  await session.signIn({})
  stop()
  await session.signOut()
  expect(heard).toEqual(['signed-out', 'signed-in', 'signed-in'])
})
