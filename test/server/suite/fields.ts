import { decodeJwt } from 'jose'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { PASSWORD } from '../support/browser.js'

const userFields = z.object({
  company: z.string().trim().max(20).optional().meta({ title: 'Company' }),
  plan: z.enum(['free', 'pro']).default('free'),
  seats: z.int().nullable().optional(),
  tags: z.array(z.string()).optional(),
})
const OWN = { userFields, editableFields: ['company', 'tags'] }

const signUp = (server, fields) =>
  server.browser().post('/auth/sign-up', { username: 'kim', password: PASSWORD, fields })

export function fieldSuite(start) {
  test('what a user gives at sign-up is tidied by the schema, and comes with the user', async () => {
    const server = await start(OWN)
    const fields = { company: 'Acme', plan: 'free' }
    expect((await signUp(server, { company: ' Acme ' })).body.user.fields).toEqual(fields)
    const kim = await server.signedIn()
    expect((await kim.me()).body.fields).toEqual(fields)
    expect((await kim.refresh()).body.user.fields).toEqual(fields)
    expect((await server.auth.authenticate(`Bearer ${kim.token}`)).user.fields).toEqual(fields)
  })

  test("users cannot set or remove an administrator's field, and administrators can", async () => {
    const server = await start(OWN)
    expect((await signUp(server, { plan: 'pro' })).outcome).toBe('403 forbidden')
    const [kim, boss] = [
      await server.signedIn(),
      await server.signedIn('boss', { roles: ['admin'] }),
    ]
    await boss.patch(`/auth/admin/users/${kim.id}`, { fields: { plan: 'pro' } })

    for (const plan of ['free', null]) {
      const { body } = await kim.patch('/auth/me', { name: 'Kim', fields: { company: 'A', plan } })
      expect(body.fieldCodes).toEqual({ 'fields.plan': 'not-editable' })
    }
    const { user } = (await kim.patch('/auth/me', { fields: { company: 'Acme' } })).body
    expect([user.name, user.fields]).toEqual([null, { plan: 'pro', company: 'Acme' }])
    const entries = (await server.rows('auth_audit')).filter((it) => it.event === 'user-updated')
    expect(entries.map((it) => [it.actor_id, it.detail])).toEqual([
      [boss.id, 'fields.plan'],
      [null, 'fields.company'],
    ])
  })

  test('changes that arrive together all stay, and null removes a field', async () => {
    const { auth, add } = await start(OWN)
    const { id } = await add('kim')
    const changes = [{ company: 'A\0' }, { plan: 'pro' }, { seats: 3 }]
    await Promise.all(changes.map((fields) => auth.users.update(id, { fields })))
    expect((await auth.users.get(id)).fields).toEqual(Object.assign({}, ...changes))
    const user = await auth.users.update(id, { fields: { company: null, plan: null } })
    expect(user.fields).toEqual({ plan: 'free', seats: 3 })
  })

  test('a wrong, unknown or oversized field is named, and nothing changes', async () => {
    const server = await start(OWN)
    const boss = await server.signedIn('boss', { roles: ['admin'] })
    const cases = [
      [{ plan: 'gold' }, { 'fields.plan': 'invalid' }],
      [{ tags: ['a', 1] }, { 'fields.tags.1': 'invalid' }],
      [{ plna: 'pro' }, { 'fields.plna': 'invalid' }],
      [{ constructor: 'x' }, { 'fields.constructor': 'invalid' }],
      [{ tags: ['x'.repeat(9000)] }, { fields: 'too-long' }],
      [['pro'], { fields: 'invalid' }],
    ]
    for (const [fields, codes] of cases) {
      const { body } = await boss.patch(`/auth/admin/users/${boss.id}`, { fields })
      expect(body.fieldCodes).toEqual(codes)
    }
    expect((await boss.me()).body.fields).toEqual({ plan: 'free' })
  })

  test('a required field is asked for at sign-up, by any Standard Schema', async () => {
    const validate = async (value) =>
      value.team ? { value } : { issues: [{ message: 'No team', path: [{ key: 'team' }] }] }
    const userFields = { '~standard': { version: 1, vendor: 'own', validate } }
    const server = await start({ userFields, editableFields: ['team'] })
    expect((await signUp(server)).body.fieldCodes).toEqual({ 'fields.team': 'required' })
    expect((await signUp(server, { team: 'red' })).body.user.fields).toEqual({ team: 'red' })
    expect((await server.add('lee')).fields).toEqual({})
    expect((await server.browser().get('/auth/config')).body.userFields).toEqual([])
  })

  test('processes with an older schema, or none, lose no field', async () => {
    const server = await start()
    const { id, fields } = await server.add('kim')
    expect(fields).toBeUndefined()
    await expect(server.auth.users.update(id, { fields: { a: 1 } })).rejects.toThrow('userFields')

    const newer = await server.another(OWN)
    const older = await server.another({ userFields: userFields.pick({ company: true }) })
    expect((await newer.users.get(id)).fields).toEqual({ plan: 'free' })
    await newer.users.update(id, { fields: { plan: 'pro' } })
    await older.users.update(id, { fields: { company: 'Acme' } })
    await server.auth.users.update(id, { name: 'Kim' })
    expect((await newer.users.get(id)).fields).toEqual({ plan: 'pro', company: 'Acme' })
  })

  test('the config describes the fields that a form can show', async () => {
    const server = await start(OWN)
    expect((await server.browser().get('/auth/config')).body.userFields).toEqual([
      { name: 'company', title: 'Company', type: 'string', required: false, editable: true },
      { name: 'plan', type: 'string', options: ['free', 'pro'], required: false, editable: false },
      { name: 'seats', type: 'number', required: false, editable: false },
    ])
  })

  test("the app's claims are in each token, as of its renewal", async () => {
    const server = await start({ ...OWN, claims: async (user) => ({ plan: user.fields.plan }) })
    const kim = await server.signedIn()
    expect(decodeJwt(kim.token)).toMatchObject({ plan: 'free', sub: kim.id })
    await server.auth.users.update(kim.id, { fields: { plan: 'pro' } })
    await kim.refresh()
    expect(decodeJwt(kim.token).plan).toBe('pro')
  })

  test('claims that fail, are too large or take a reserved name end no session', async () => {
    let claims = () => ({})
    const server = await start({ claims: () => claims() })
    const kim = await server.signedIn()
    const cases = [
      [() => ({ sub: 'someone else' }), 'gave sub'],
      [() => ({ big: 'x'.repeat(5000) }), 'more than 4096 bytes'],
      [() => Promise.reject(new Error('Billing is down')), 'Billing is down'],
    ]
    for (const [failing, logged] of cases) {
      claims = failing
      expect((await kim.refresh()).outcome).toBe('500 internal')
      expect(server.logs.at(-1).stack).toContain(logged)
    }
    claims = () => ({})
    expect((await kim.refresh()).outcome).toBe('200')
  })

  test('claims that fail at a sign-in store no session, and replace none', async () => {
    const [claims, afterSignIn] = [vi.fn(), vi.fn()]
    const on = { impersonation: true, passwordGrant: true }
    const server = await start({ claims, hooks: { afterSignIn }, ...on })
    const kim = await server.add('kim')
    const boss = await server.signedIn('boss', { roles: ['admin'] })
    const impersonate = () => boss.send('POST', `/auth/admin/users/${kim.id}/impersonate`)
    await impersonate()
    const stored = async () => [await server.rows('auth_sessions'), await server.events()]
    const before = await stored()

    afterSignIn.mockClear()
    claims.mockRejectedValue(new Error('Billing is down'))
    const grant = { grant_type: 'password', username: 'kim', password: PASSWORD }
    expect((await impersonate()).status).toBe(500)
    expect((await boss.signIn('kim')).status).toBe(500)
    expect((await server.browser().form('/oauth/token', grant)).status).toBe(500)
    const request = new Request(server.auth.url)
    expect((await server.auth.startSession(request, kim.id)).status).toBe(500)
    expect(await stored()).toEqual(before)
    expect(afterSignIn).not.toHaveBeenCalled()
    claims.mockReset()
    expect((await boss.refresh()).body.user.id).toBe(boss.id)
  })

  test("a sign-in's claims see what beforeSignIn has changed", async () => {
    const beforeSignIn = ({ user, users }) =>
      users.update(user.id, { roles: ['editor'], fields: { plan: 'pro' } })
    const claims = (user) => ({ plan: user.fields.plan })
    const kim = await (await start({ ...OWN, claims, hooks: { beforeSignIn } })).signedIn()
    expect(decodeJwt(kim.token)).toMatchObject({ roles: ['editor'], plan: 'pro' })
  })

  test('a session that is ended while its claims are worked out never starts', async () => {
    const server = await start({ claims: (user) => server.auth.users.endSessions(user.id) })
    await server.add('kim')
    expect((await server.browser().signIn('kim')).outcome).toBe('401 invalid-credentials')
    expect(await server.rows('auth_sessions')).toEqual([])
  })

  /** A server whose schema waits for `meanwhile`, as one that asks another service does. */
  async function withSlowSchema() {
    const meanwhile = vi.fn()
    const slow = userFields.refine(async () => (await meanwhile(), true))
    const server = await start({ ...OWN, userFields: slow })
    const boss = await server.signedIn('boss', { roles: ['admin'] })
    return { server, boss, meanwhile, other: await server.another(OWN) }
  }

  const EDITS = {
    'the user': ({ boss }, fields) => boss.patch('/auth/me', { fields }),
    'an administrator': ({ boss }, fields) =>
      boss.patch(`/auth/admin/users/${boss.id}`, { fields }),
    'your code': ({ server, boss }, fields) => server.auth.users.update(boss.id, { fields }),
  }
  test.for(Object.keys(EDITS))(
    'while the schema judges a change by %s, another is written, and both stay',
    async (who) => {
      const scene = await withSlowSchema()
      const { boss, meanwhile, other } = scene
      meanwhile.mockImplementation(() => other.users.update(boss.id, { fields: { plan: 'pro' } }))
      await EDITS[who](scene, { company: 'Acme' })
      expect((await boss.me()).body.fields).toEqual({ plan: 'pro', company: 'Acme' })
    },
  )

  test('a change that the schema never gets to judge in peace is given up', async () => {
    const { boss, meanwhile, other } = await withSlowSchema()
    let seats = 0
    meanwhile.mockImplementation(() => other.users.update(boss.id, { fields: { seats: ++seats } }))
    const reply = await boss.patch('/auth/me', { fields: { company: 'Acme' } })
    expect(reply.outcome).toBe('503 unavailable')
    expect((await boss.me()).body.fields).not.toHaveProperty('company')
  })

  test('a schema that never answers fails the request after five seconds', async () => {
    const { server, boss, meanwhile } = await withSlowSchema()
    meanwhile.mockImplementation(() => {
      vi.advanceTimersByTime(5000)
      return new Promise(() => {})
    })
    vi.useFakeTimers({ toFake: ['setTimeout'] })
    onTestFinished(() => void vi.useRealTimers())
    expect((await boss.patch('/auth/me', { fields: { company: 'A' } })).status).toBe(500)
    expect(server.logs.at(-1).stack).toContain('userFields did not answer')
  })
}
