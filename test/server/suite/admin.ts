import { setTimeout } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { routes } from '../../../src/server/routes.js'
import { outcomes, PASSWORD } from '../support/browser.js'

export function adminSuite(start) {
  async function withAdmin() {
    const server = await start()
    return { server, admin: await server.signedIn('root', { roles: ['admin'] }) }
  }
  const pathOf = ({ id }) => `/auth/admin/users/${id}`

  test('every admin route refuses a guest, and a user without the role', async () => {
    const server = await start()
    const kim = await server.signedIn('kim', { roles: ['Admin', 'admins'] })
    const guarded = routes.filter(({ path }) => path.startsWith('/auth/admin/'))
    expect(guarded.length).toBeGreaterThan(10)
    for (const { method, path } of guarded) {
      const target = path.replace('{id}', kim.id)
      expect((await server.browser().call(method, target)).outcome).toBe('401 unauthenticated')
      expect((await kim.call(method, target)).outcome).toBe('403 forbidden')
    }
  })

  test('users are searched as text, filtered and paged', async () => {
    const { server, admin } = await withAdmin()
    const people = [
      { username: 'a_b', name: 'ÉMILE 100%' },
      { username: 'axb', phone: '13800138000', roles: ['editor'] },
      { username: 'cat', email: "O'Neil@Example.test", disabled: true, roles: ['editors'] },
    ]
    for (const fields of people) await server.auth.users.create(fields)
    async function list(query) {
      const { items, total } = (await admin.get(`/auth/admin/users?${new URLSearchParams(query)}`))
        .body
      return [total, ...items.map(({ username }) => username).sort()]
    }
    for (const search of ['a_b', '%', ' émile']) expect(await list({ search })).toEqual([1, 'a_b'])
    expect(await list({ search: '138 0013' })).toEqual([1, 'axb'])
    expect(await list({ search: "o'neil" })).toEqual([1, 'cat'])
    expect(await list({ role: 'editor' })).toEqual([1, 'axb'])
    expect(await list({ role: 'admin' })).toEqual([1, 'root'])
    expect(await list({ disabled: true })).toEqual([1, 'cat'])
    expect(await list({ pageSize: 3 })).toEqual([4, 'a_b', 'axb', 'cat'])
    expect(await list({ pageSize: 3, page: 2 })).toEqual([4, 'root'])
    expect(await list({ pageSize: 3, page: 9 })).toEqual([4])
    expect((await admin.get('/auth/admin/users?pageSize=101')).body.fields).toHaveProperty(
      'pageSize',
    )
  })

  test("an admin's actions act at once, and each is in the audit log with its actor", async () => {
    const { server, admin } = await withAdmin()
    const isFree = async () => (await admin.get('/auth/admin/identifiers?identifier=KIM')).body.free
    expect(await isFree()).toBe(true)
    const { user } = (
      await admin.post('/auth/admin/users', { username: 'kim', password: PASSWORD })
    ).body
    expect(await isFree()).toBe(false)
    const kim = await server.signedIn()

    await admin.patch(pathOf(user), { name: 'Kim', roles: ['editor', 'editor'] })
    expect((await kim.me()).body).toMatchObject({ name: 'Kim', roles: ['editor'] })
    expect((await admin.patch(pathOf(user), { roles: ['a"b'] })).body.fieldCodes).toEqual({
      roles: 'role-format',
    })
    await admin.patch(pathOf(user), { disabled: true })
    await admin.patch(pathOf(user), { disabled: false })
    expect((await kim.me()).status).toBe(401)
    await admin.call('PUT', `${pathOf(user)}/password`, { password: 'another long phrase' })
    expect((await kim.signIn('kim')).status).toBe(401)
    expect((await kim.signIn('kim', 'another long phrase')).status).toBe(200)
    await admin.delete(`${pathOf(user)}/sessions`)
    expect((await kim.me()).status).toBe(401)
    await admin.delete(pathOf(user))
    expect((await admin.get(pathOf(user))).outcome).toBe('404 not-found')

    const { items } = (await admin.get(`/auth/admin/audit?user=${user.id}`)).body
    expect(items.map(({ event, actor }) => `${event} ${actor?.label ?? '-'}`).reverse()).toEqual([
      'user-created root',
      'sign-in -',
      'user-updated root',
      'roles-changed root',
      'user-disabled root',
      'user-enabled root',
      'password-reset root',
      'sign-in-failed -',
      'sign-in -',
      'sessions-ended root',
      'user-deleted root',
    ])
    expect(items[0]).toMatchObject({ user: { id: user.id, label: null }, address: '192.0.2.1' })
    expect((await admin.get('/auth/admin/audit?event=sign-in&pageSize=1')).body.total).toBe(3)
  })

  test("an admin can end every user's sessions", async () => {
    const { server, admin } = await withAdmin()
    await Promise.all([server.signedIn('kim'), server.signedIn('lee')])
    await admin.delete('/auth/admin/sessions')
    expect(await server.rows('auth_sessions')).toMatchObject([{ id: admin.session }])
  })

  test('the last admin cannot be demoted, disabled or deleted', async () => {
    const { server, admin } = await withAdmin()
    await server.add('asleep', { roles: ['admin'], disabled: true })
    await server.add('almost', { roles: ['Admin'] })
    const attempts = [
      admin.patch(pathOf(admin), { roles: [] }),
      admin.patch(pathOf(admin), { disabled: true }),
      admin.delete(pathOf(admin)),
      admin.delete('/auth/me'),
    ]
    expect(new Set(await outcomes(attempts))).toEqual(new Set(['409 last-admin']))
  })

  test('of admins who are all removed at once, one stays', async () => {
    const server = await start()
    const processes = [server.auth, await server.another()]
    const admins = []
    for (const username of ['ann', 'bob', 'cat', 'dan']) {
      admins.push(await server.auth.users.create({ username, roles: ['admin'] }))
    }
    // Holds each deletion open after its check, for the others to make theirs meanwhile.
    for (const auth of processes) auth.onUserDeleted(() => setTimeout(100))
    await Promise.allSettled(admins.map(({ id }, index) => processes[index % 2].users.delete(id)))
    expect(await server.rows('auth_users')).toHaveLength(1)
  })

  test('sign-up is closed and opened for every process', async () => {
    const { server, admin } = await withAdmin()
    const guest = Object.assign(server.browser(), { auth: await server.another() })
    const signUp = () => guest.post('/auth/sign-up', { username: 'kim', password: PASSWORD })
    await admin.patch('/auth/admin/settings', { signUp: false })
    expect((await signUp()).outcome).toBe('403 sign-up-closed')
    expect((await guest.get('/auth/config')).body.signUp).toBe(false)
    await admin.patch('/auth/admin/settings', { signUp: true })
    expect((await signUp()).outcome).toBe('201')
  })
}
