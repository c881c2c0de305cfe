import { setTimeout as sleep } from 'node:timers/promises'
import { definePlugin } from 'handstamp/server'
import { expect, test } from 'vitest'
import { onEachDatabase } from '../server/support/each-database.js'
import { tokenIn } from '../server/support/server.js'
import { askAs } from './support/organizations.js'
import { startWithSso } from './support/sso.js'

const USERS = '/auth/scim/v2/Users'
const KIM = {
  userName: 'Kim@acme.test',
  externalId: 'k1',
  name: { givenName: 'Kim', familyName: 'Lee' },
  password: 'ignored',
}

async function directoryOf({ server }, owner, path) {
  const { token } = (await owner.post(`${path}/sso/scim-token`)).body
  const headers = { 'content-type': 'application/scim+json; charset=utf-8' }
  return Object.assign(server.browser({ headers }), { token })
}

const patch = (directory, id, ...Operations) => directory.patch(`${USERS}/${id}`, { Operations })
const find = async (directory, filter) =>
  (await directory.get(`${USERS}?${new URLSearchParams({ filter })}`)).body

const REMOVALS = {
  'a path, and a flag as text': (directory, id) =>
    patch(directory, id, { op: 'Replace', path: 'active', value: 'False' }),
  'no path': (directory, id) => patch(directory, id, { op: 'replace', value: { active: false } }),
  'a PUT': (directory, id) => directory.call('PUT', `${USERS}/${id}`, { ...KIM, active: false }),
  'a DELETE': (directory, id) => directory.delete(`${USERS}/${id}`),
}

onEachDatabase((start) => {
  async function startWithDirectory() {
    const world = await startWithSso(start)
    return { ...world, directory: await directoryOf(world, world.ada, world.path) }
  }

  test('adding a user while the organisation is being deleted does not deadlock', async () => {
    let onLocked
    const locked = new Promise((resolve) => (onLocked = resolve))
    const slow = definePlugin({
      id: 'slow',
      async onEvent(_host, { type }) {
        if (type !== 'organization.deleted') return
        onLocked()
        await sleep(700)
      },
    })
    const world = await startWithSso(start, { more: [slow] })
    const directory = await directoryOf(world, world.ada, world.path)
    const deletion = world.ada.delete(world.path)
    await locked
    // Which refusal it is depends on how far the database lets the request read meanwhile.
    expect([400, 401, 404]).toContain((await directory.post(USERS, KIM)).status)
    expect((await deletion).status).toBe(204)
  })

  test('a directory adds, finds and edits a user, who then signs in to that account', async () => {
    const { directory, server, arrive, roleOf } = await startWithDirectory()
    const { id } = (await directory.post(USERS, KIM)).body
    const account = await server.auth.users.find('kim@acme.test')
    expect([account.name, await roleOf(account)]).toEqual(['Kim Lee', 'member'])
    expect((await directory.post(USERS, KIM)).body).toMatchObject({
      status: '409',
      scimType: 'uniqueness',
    })
    for (const filter of [
      'userName eq "kim@ACME.test"',
      'externalId eq "k1"',
      'externalId eq "k1" and userName eq "kim@acme.test"',
      'emails[type eq "work"].value eq "kim@acme.test"',
    ]) {
      expect(await find(directory, filter)).toMatchObject({ totalResults: 1, Resources: [{ id }] })
    }
    expect((await find(directory, 'userName co "k"')).scimType).toBe('invalidFilter')
    expect((await arrive()).user.id).toBe(account.id)

    await patch(
      directory,
      id,
      { op: 'Add', path: 'emails[type eq "work"].value', value: 'lee@acme.test' },
      { op: 'Replace', path: 'name.familyName', value: 'Park' },
      {
        op: 'Add',
        path: 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User:department',
        value: 'Sales',
      },
    )
    expect(await server.auth.users.get(account.id)).toMatchObject({
      email: 'lee@acme.test',
      name: 'Kim Park',
    })
    expect(await server.dump()).not.toContain('ignored')
  })

  test('a user whom the provider names by email keeps their account through a new email', async () => {
    const { directory, arrive } = await startWithDirectory()
    const { id, ...added } = (await directory.post(USERS, { ...KIM, displayName: null })).body
    expect(added).not.toHaveProperty('displayName')
    const as = (email) => arrive({ email, subject: email })
    const { user } = await as('kim@acme.test')
    await patch(directory, id, {
      op: 'replace',
      value: { userName: 'lee@acme.test', 'name.givenName': 'L' },
    })
    expect((await as('lee@acme.test')).user).toMatchObject({ id: user.id, name: 'L Lee' })
    expect((await as('kim@acme.test')).user.id).not.toBe(user.id)
  })

  test('an invitation from before a removal does not let them in', async () => {
    const { directory, user, ada, path, server, roleOf } = await startWithDirectory()
    const kim = await user('kim', { email: 'kim@acme.test' })
    await ada.post(`${path}/invitations`, { email: 'kim@acme.test' })
    const token = tokenIn((await server.mails()).at(-1))
    await directory.delete(`${USERS}/${(await directory.post(USERS, KIM)).body.id}`)
    expect((await kim.post('/auth/invitations/accept', { token })).outcome).toBe(
      '403 sso-deactivated',
    )
    expect(await roleOf(kim)).toBeUndefined()
  })

  test('once the directory is disconnected, an invitation lets a removed person back in', async () => {
    const { directory, linked, ada, path, server, arrive } = await startWithDirectory()
    const kim = await linked('kim')
    await directory.delete(`${USERS}/${(await directory.post(USERS, KIM)).body.id}`)
    await ada.delete(`${path}/sso/scim-token`)
    expect((await arrive()).outcome).toBe('403 sso-deactivated')
    await ada.post(`${path}/invitations`, { email: 'kim@acme.test' })
    await kim.post('/auth/invitations/accept', { token: tokenIn((await server.mails()).at(-1)) })
    expect((await arrive()).user.id).toBe(kim.id)
  })

  test.each(Object.keys(REMOVALS))(
    'a removal with %s ends their access, keys and sessions',
    async (way) => {
      const { directory, server, arrive, acme, linked, roleOf } = await startWithDirectory()
      const byPassword = await linked('kim')
      const { id } = (await directory.post(USERS, KIM)).body
      const { browser, user } = await arrive()
      await server.auth.plugins.organizations.setMember(acme.id, user.id, 'owner')
      const { key } = (
        await browser.post('/auth/api-keys', {
          name: 'Key',
          scopes: ['orders:read'],
          organization: acme.id,
        })
      ).body
      const asKey = async () =>
        (await askAs(server.auth, { token: key }, acme.id, 'orders:read')).status
      expect(await asKey()).toBe(200)

      expect((await REMOVALS[way](directory, id)).status).toBeLessThan(300)
      expect([await roleOf(user), await asKey(), (await browser.me()).status]).toEqual([
        undefined,
        401,
        401,
      ])
      expect((await byPassword.me()).status).toBe(200)
      expect((await arrive()).outcome).toBe('403 sso-deactivated')

      await (way === 'a DELETE'
        ? directory.post(USERS, KIM)
        : patch(directory, id, { op: 'replace', path: 'active', value: true }))
      expect(await roleOf((await arrive()).user)).toBe('member')
    },
  )

  test('a directory reaches no other organisation, domain or unlinked account', async () => {
    const world = await startWithDirectory()
    const { directory, server, user, roleOf, ada, path } = world
    const [eve, old] = [await user('eve'), await user('kim', { email: 'kim@acme.test' })]
    const other = await directoryOf(
      world,
      eve,
      `/auth/organizations/${(await eve.post('/auth/organizations', { name: 'Other' })).body.id}`,
    )
    const { id } = (await directory.post(USERS, KIM)).body
    await patch(directory, id, { op: 'replace', path: 'userName', value: 'thief@acme.test' })
    expect([(await server.auth.users.get(old.id)).email, await roleOf(old)]).toEqual([
      'kim@acme.test',
      undefined,
    ])

    expect((await other.get(USERS)).body.totalResults).toBe(0)
    expect((await other.delete(`${USERS}/${id}`)).status).toBe(404)
    expect((await other.post(USERS, KIM)).body.scimType).toBe('invalidValue')
    expect((await directory.me()).status).toBe(401)
    expect((await ada.get(USERS)).status).toBe(401)
    await ada.delete(`${path}/sso/scim-token`)
    expect((await directory.get(USERS)).status).toBe(401)
  })
})
