import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { setUp } from '../gateway/support/gateway.js'
import { newSqlite, pass } from '../server/support/server.js'
import { createDevice, invitationIn, isProofCookie } from './support/device.js'
import { startGateway } from './support/services.js'

const withoutProof = (name) => !isProofCookie(name)
const start = async (options) => startGateway(await newSqlite(), options)

test('streams and WebSockets end with the proof that opened them, and downloads do not', async () => {
  const { url, api, gateway } = await setUp({ deviceBinding: { ttl: '10m' } })
  const open = []
  const streaming = (headers) => (_, response) => {
    open.push(response.writeHead(200, headers))
    response.write('one')
  }
  api.routes['/events'] = streaming({ 'content-type': 'text/event-stream' })
  api.routes['/lines'] = streaming({ 'content-type': 'application/x-ndjson' })
  api.routes['/file'] = streaming({ 'content-length': 6 })
  api.routes['/export'] = streaming({ 'content-disposition': 'attachment' })

  const [owner, unbound] = [createDevice({ url, fetch }), createDevice({ url, fetch })]
  const body = { credentials: { name: 'kim' } }
  await unbound.fetch('/_session/sign-in', { body })
  await owner.register(invitationIn(await owner.fetch('/_session/sign-in', { body })))

  async function openAll(device) {
    const headers = { ...(await device.headers()), origin: url }
    const socket = new WebSocket(`${url}/api/live`, { headers })
    onTestFinished(() => socket.terminate())
    await once(socket, 'message')
    const session = await gateway.sessionOf(new Request(url, { headers }))
    const replies = { rendered: await session.fetch('/events') }
    for (const name of ['events', 'lines', 'file', 'export']) {
      replies[name] = await fetch(`${url}/api/${name}`, { headers })
    }
    const ended = new Set()
    socket.on('close', () => ended.add('socket'))
    for (const [name, reply] of Object.entries(replies)) {
      const note = () => ended.add(name)
      reply.text().then(note, note)
    }
    return ended
  }

  const copy = owner.copy()
  pass('597s')
  const [ofCopy, ofUnbound] = [await openAll(copy), await openAll(unbound)]
  // The owner's new proof does not keep the copy's streams open.
  await owner.refresh()
  const expected = new Set(['socket', 'rendered', 'events', 'lines'])
  await expect.poll(() => ofCopy, { timeout: 20_000 }).toEqual(expected)
  await sleep(100)
  expect([ofCopy, ofUnbound]).toEqual([expected, new Set()])
})

test('a stream from just after the sign-in ends if the session is bound, and else stays', async () => {
  const { url, api } = await setUp({ deviceBinding: { ttl: '4s' } })
  async function socketOf(binds) {
    const device = createDevice({ url, fetch })
    const reply = await device.fetch('/_session/sign-in', { body: { credentials: { name: 'a' } } })
    const headers = { ...(await device.headers()), origin: url }
    const socket = new WebSocket(`${url}/api/live`, { headers })
    onTestFinished(() => socket.terminate())
    await once(socket, 'message')
    if (!binds) return socket
    await device.register(invitationIn(reply))
    await device.fetch('/_session')
    return socket
  }
  const [unbound, bound] = [await socketOf(false), await socketOf(true)]
  await once(bound, 'close')
  unbound.send('still here')
  expect(String(await once(unbound, 'message'))).toContain('still here')
  expect(api.logins.some(({ isEnded }) => isEnded)).toBe(false)
})

test('a body that must be sent again needs a proof both times', async () => {
  const { bound, api } = await start()
  const owner = await bound()
  const copy = owner.copy()
  const headers = { 'handstamp-session': owner.session }
  const upload = (device) => device.fetch('/api/files', { body: ['x'.repeat(2_000_000)], headers })
  api.expire()
  expect((await upload(copy)).outcome).toBe('401 send-again')
  pass('10m')
  expect((await upload(copy)).outcome).toBe('503 unreachable')
  expect((await upload(copy)).outcome).toBe('401 session-ended')
  expect([(await upload(owner)).outcome, api.callsTo('/files').length]).toEqual(['200', 2])
})

test("what sessionOf has given stops with its request's proof", async () => {
  const { bound, service } = await start()
  const headers = await (await bound()).headers()
  const session = await service.sessionOf(new Request(service.url, { headers }))
  expect((await session.fetch('/orders')).status).toBe(200)
  pass('10m')
  await expect(session.fetch('/orders')).rejects.toMatchObject({ code: 'unreachable' })
})

test("a guest's call goes through while the refresh is down", async () => {
  const { bound, api } = await start()
  const device = await bound()
  api.routes['/prices'] = ({ headers }) => [200, { token: headers.authorization ?? null }]
  pass('10m')
  device.isRefreshDown = true
  const reply = await device.fetch('/api/prices', { headers: { 'handstamp-session': 'none' } })
  expect(reply.body).toEqual({ token: null })
})

test('a hand-over is bound, and its repeat neither binds again nor gets round the key', async () => {
  const { api, service, use } = await start({ adopt: true })
  const body = { grant: api.logIn('kim') }
  const device = createDevice(service)
  await createDevice(service).fetch('/_session/adopt', { body })
  await device.register(invitationIn(await device.fetch('/_session/adopt', { body })))

  const repeated = await device.fetch('/_session/adopt', { body })
  expect([repeated.status, invitationIn(repeated)]).toEqual([200, undefined])
  const stranger = await createDevice(service).fetch('/_session/adopt', { body })
  expect([stranger.outcome, stranger.cookies]).toEqual(['401 session-ended', []])
  pass('10m')
  expect([await use(device), await use(device.copy(withoutProof))]).toEqual(['works', 'sign in'])
})

test("an API cannot speak of bindings for the app's origin", async () => {
  const { bound, api } = await start()
  const names = ['secure-session-registration', 'secure-session-challenge']
  api.routes['/orders'] = () => [200, {}, Object.fromEntries(names.map((name) => [name, '"a"']))]
  const { headers } = await (await bound()).fetch('/api/orders')
  expect(names.map((name) => headers.get(name))).toEqual([null, null])
})
