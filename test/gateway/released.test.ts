import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { serveGateway } from 'handstamp/gateway'
import { describeWith } from '../services/describe-with.js'
import { startPostgres } from '../services/postgres.js'
import { unpackRelease } from '../services/release.js'
import { startApi } from './support/api.js'
import { temporaryFolder } from './support/gateway.js'
import { createVisitor, outcomeOf } from './support/visitor.js'
import { eventually } from './support/wire.js'

let release, released
beforeAll(async () => {
  release = unpackRelease('0.2.0')
  released = await import(release.sourceOf('gateway'))
})
afterAll(() => release.remove())

/** The same browser, whose requests now reach the gateway at `url`. */
function moved({ cookies, session }, { url }) {
  const visitor = Object.assign(createVisitor(url), { session })
  cookies.forEach((value, name) => visitor.cookies.set(name, value))
  return visitor
}

async function upgradesWhole(storage) {
  const api = await startApi()
  onTestFinished(api.stop)
  async function start(serve) {
    const options = { backend: api.backend, port: 0, adopt: true, logLevel: 'silent' }
    const serving = await serve({ ...options, ...storage })
    onTestFinished(serving.close)
    return serving
  }

  const old = await start(released.serveGateway)
  const browsers = { ann: createVisitor(old.url), bob: createVisitor(old.url) }
  const [adopted, gone] = [createVisitor(old.url), createVisitor(old.url)]
  for (const [name, visitor] of Object.entries({ ...browsers, gone })) await visitor.signIn(name)
  const handedOver = await adopted.post('adopt', { grant: api.logIn('cy') })
  browsers.cy = Object.assign(adopted, { session: (await handedOver.json()).session })

  // Ann has renewed, Bob has been told to wait for decades, and a sign-out is still to be told.
  api.expire()
  expect(await outcomeOf(browsers.ann.call())).toBe('200')
  api.routes['/refresh'] = () => [429, {}, { 'retry-after': '1900000000' }]
  expect(await outcomeOf(browsers.bob.call())).toBe('503 unreachable')
  api.routes['/logout'] = () => [503, {}]
  expect(await outcomeOf(gone.post('sign-out', {}))).toBe('204')
  await old.close()
  api.routes = {}

  const current = await start((options) => serveGateway({ ...options, deviceBinding: true }))
  for (const [id, browser] of Object.entries(browsers)) {
    const visitor = moved(browser, current)
    const shown = await (await visitor.fetch('/_session')).json()
    expect(shown).toMatchObject({ session: browser.session, user: { id }, roles: ['admin'] })
    expect(await (await visitor.call()).json()).toMatchObject({ id })
  }
  const ended = () => api.logins.filter(({ isEnded }) => isEnded).map(({ name }) => name)
  await eventually(() => expect(ended()).toEqual(['gone']))

  // A process of that release still works on the migrated database, beside this one.
  const beside = await start(released.serveGateway)
  const dee = createVisitor(current.url)
  await dee.signIn('dee')
  api.expire()
  expect(await outcomeOf(moved(dee, beside).call())).toBe('200')
  expect(await outcomeOf(moved(dee, beside).post('sign-out', {}))).toBe('204')
  expect([await outcomeOf(dee.call()), ended()]).toEqual(['401 session-ended', ['gone', 'dee']])
}

test('a database that 0.2.0 wrote in SQLite opens whole, with its cookies', () =>
  upgradesWhole({ data: temporaryFolder() }))

describeWith('postgres')('a database that 0.2.0 wrote in PostgreSQL', () => {
  test('opens whole, with its cookies', async () => {
    const postgres = await startPostgres()
    onTestFinished(postgres.stop)
    await upgradesWhole({ database: await postgres.createDatabase(), secret: 's'.repeat(32) })
  })
})
