// The gateway and the auth server behind one face, so that one suite holds both to the same rules.
import { createGateway } from 'handstamp/gateway'
import { createAuthServer } from 'handstamp/server'
import { onTestFinished } from 'vitest'
import { openPostgres } from '../../../src/service/database/postgres.js'
import { databaseIn } from '../../gateway/support/gateway.js'
import { startApi } from '../../gateway/support/api.js'
import { PASSWORD } from '../../server/support/browser.js'
import { createDevice, invitationIn } from './device.js'

const URL = 'https://app.test'

const ANSWERS = { 200: 'works', 401: 'sign in', 503: 'try later' }
const answerOf = ({ status, text }) => ANSWERS[status] ?? text

function withCommonParts(world) {
  /** `device.session` is the session's id. Nothing is registered yet. */
  async function signIn(device = createDevice(world.service), more = {}) {
    const reply = await world.sendSignIn(device, more)
    if (reply.status !== 200) throw new Error(`The sign-in failed: ${reply.text}`)
    const { session, accessToken } = reply.body
    return Object.assign(device, { session, accessToken, invitation: invitationIn(reply) })
  }

  async function bound() {
    const device = await signIn()
    await device.register(device.invitation)
    if ((await world.use(device)) !== 'works') throw new Error('The bound session does not work.')
    return device
  }

  /** What `sessionOf` makes of a page request. */
  async function render(device, headers = {}) {
    const request = new Request(URL, { headers: { ...(await device.headers()), ...headers } })
    const found = device.service.sessionOf(request)
    return found.then((session) => (session ? 'works' : 'sign in')).catch(() => 'try later')
  }
  return Object.assign(world, { signIn, bound, render })
}

function starter(create, options) {
  return async (changes = {}) => {
    const service = await create({ url: URL, deviceBinding: true, ...options, ...changes })
    onTestFinished(service.close)
    return service
  }
}

async function databaseOf({ database, data }) {
  if (!database) return databaseIn(data)
  const opened = await openPostgres(database, console)
  onTestFinished(() => opened.close())
  return opened
}

export async function startGateway(store, options = {}) {
  const api = await startApi()
  onTestFinished(api.stop)
  const all = { backend: api.backend, logLevel: 'silent', ...store, ...options }
  const another = starter(createGateway, all)
  const service = await another()
  const { db } = await databaseOf(store)
  const rows = (table) => db.selectFrom(table).selectAll().orderBy('id').execute()

  return withCommonParts({
    ...{ api, service, another },
    sendSignIn: (device, more) =>
      device.fetch('/_session/sign-in', { body: { credentials: { name: 'kim' }, ...more } }),
    /** Each use needs a renewal, so one that is let through leaves its mark. */
    async use(device) {
      api.expire()
      return answerOf(await device.fetch('/api/orders', { headers: await naming(device) }))
    },
    signOut: (device) => device.fetch('/_session/sign-out', { body: {} }),
    sessions: () => rows('gateway_sessions'),
    stored: async () => [await rows('gateway_sessions'), structuredClone(api.logins)],
  })
}

/** A copy of the cookies tells the session's id too. */
function naming({ jar }) {
  const id = [...jar.keys()].findLast((name) => /_[0-9a-z]{12}-[\w-]{16}$/.test(name))?.slice(-29)
  return { 'handstamp-session': id ?? 'not-known' }
}

export async function startServer(store, options = {}) {
  const all = { logLevel: 'silent', rateLimits: false, ...store, ...options }
  const another = starter(createAuthServer, all)
  const service = await another()
  await service.users.create({ username: 'kim', password: PASSWORD, roles: ['admin'] })
  const rows = (table) => service.db.selectFrom(table).selectAll().orderBy('id').execute()

  return withCommonParts({
    ...{ service, another },
    sendSignIn: (device, more) =>
      device.fetch('/auth/sign-in', { body: { identifier: 'kim', password: PASSWORD, ...more } }),
    async use(device) {
      const reply = await device.fetch('/auth/refresh', { body: {} })
      device.accessToken = reply.body.accessToken ?? device.accessToken
      return answerOf(reply)
    },
    signOut: (device) => device.fetch('/auth/sign-out', { body: {} }),
    sessions: () => rows('auth_sessions'),
    stored: async () => [await rows('auth_sessions'), await rows('auth_audit')],
  })
}
