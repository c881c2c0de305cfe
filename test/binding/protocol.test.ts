import { describe, expect, test } from 'vitest'
import { onEachDatabase } from '../server/support/each-database.js'
import { pass, SECRET } from '../server/support/server.js'
import { createDevice, isProofCookie, newKey } from './support/device.js'
import { startGateway, startServer } from './support/services.js'

const SKIPPED = (id) => ({ 'secure-session-skipped': `unreachable;session_identifier="${id}"` })
const withoutProof = (name) => !isProofCookie(name)

function aboutCopies(start) {
  test('a copy of every cookie stops within ttl, changes nothing, and the owner goes on', async () => {
    const { bound, use, render, signOut, signIn, stored, sessions } = await start()
    const owner = await bound()
    const [copy, stripped] = [owner.copy(), owner.copy(withoutProof)]
    expect([await render(copy), await render(stripped)]).toEqual(['works', 'sign in'])
    pass('10m')

    const before = await stored()
    const marked = owner.copy(withoutProof)
    marked.jar.set(`handstamp-signed-out.${owner.session}`, { value: '1', expiresAt: Infinity })
    expect(await render(copy)).toBe('try later')
    expect([await use(copy), await use(copy)]).toEqual(['try later', 'sign in'])
    expect([await render(marked), await use(marked)]).toEqual(['sign in', 'sign in'])
    expect(await render(stripped, SKIPPED(owner.session))).toBe('try later')
    expect((await signOut(owner.copy())).status).toBe(503)
    expect((await signOut(stripped)).status).toBe(204)
    expect(await stored()).toEqual(before)

    // A sign-in ends the sessions in its cookies, but not one that it cannot prove.
    await signIn(owner.copy(withoutProof))
    expect(await sessions()).toHaveLength(2)
    expect([await use(owner), await render(owner)]).toEqual(['works', 'works'])
  })

  test('a copy that was taken before the registration stops too, and cannot register', async () => {
    const { signIn, use, render } = await start()
    const owner = await signIn()
    const early = owner.copy()
    const { path, challenge } = owner.invitation
    const guesses = [...early.jar.values()].flatMap(({ value }) => [
      value,
      `${owner.session}~${value}`,
    ])
    for (const guess of [...guesses, challenge.slice(0, -2), owner.session]) {
      const reply = await early.sendRegistration({ path, challenge: guess }, await newKey())
      expect(reply.outcome).toBe('400 invalid-input')
    }

    await owner.register(owner.invitation)
    expect(await render(owner)).toBe('works')
    // It looks just like a request of the owner's that was under way during the registration.
    expect(await render(early)).toBe('works')
    pass('10m')
    expect([await use(early), await use(early)]).toEqual(['try later', 'sign in'])
    expect(await use(owner)).toBe('works')
  })

  test('a challenge works once, for a few minutes, and no other key can replace the first', async () => {
    const { signIn, sessions } = await start()
    const [owner, late] = [await signIn(), await signIn()]
    const keys = await Promise.all([newKey(), newKey(), newKey()])
    const replies = await Promise.all(
      keys.map((it) => owner.sendRegistration(owner.invitation, it)),
    )
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400, 400])
    const winner = keys[replies.findIndex(({ status }) => status === 200)]
    expect((await owner.sendRegistration(owner.invitation, winner)).status).toBe(400)

    pass('5m')
    expect((await late.sendRegistration(late.invitation, keys[0])).status).toBe(400)
    const stored = (await sessions()).map(({ device_key }) => JSON.parse(device_key))
    expect(stored).toEqual([winner.jwk, null])
  })

  test("only the session's own key refreshes, and a signature that is sent again gains no time", async () => {
    const { bound, render } = await start()
    const [owner, other] = [await bound(), await bound()]
    const thief = Object.assign(owner.copy(withoutProof), { instructions: owner.instructions })
    const strangers = await newKey()
    const embedding = { sign: strangers.signRegistration }
    for (const key of [strangers, embedding, other.key]) {
      const reply = await thief.sendRefresh(await thief.signChallenge(key))
      expect([reply.status, reply.cookies]).toEqual([400, []])
    }
    expect((await thief.sendRefresh(await other.signChallenge())).status).toBe(403)

    // Nor does another session's proof pass for this one's.
    const [name, proof] = [...other.jar].find(([name]) => isProofCookie(name))
    const borrower = owner.copy(withoutProof)
    borrower.jar.set(name.replace(other.session, owner.session), proof)
    expect(await render(borrower)).toBe('try later')

    const signature = await owner.signChallenge()
    pass('4m')
    thief.receive(await thief.sendRefresh(signature))
    const keeper = thief.copy()
    expect(await render(keeper)).toBe('works')
    pass('6m')
    expect(await render(keeper)).toBe('try later')
    expect((await thief.sendRefresh(signature)).status).toBe(403)
  })
}

function aboutOwners(start) {
  test('a browser that cannot bind works as ever', async () => {
    const { signIn, use, render, signOut, sessions } = await start()
    const device = await signIn()
    for (const wait of ['1s', '11m', '1d']) {
      pass(wait)
      expect([await use(device), await render(device.copy(withoutProof))]).toEqual([
        'works',
        'works',
      ])
    }
    await signOut(device)
    expect([await sessions(), [...device.jar.keys()].filter(isProofCookie)]).toEqual([[], []])
  })

  test("a browser that loses the registration's reply keeps its session", async () => {
    const { signIn, use } = await start()
    const device = await signIn()
    expect((await device.sendRegistration(device.invitation, await newKey())).status).toBe(200)
    for (const wait of ['1s', '11m', '1d']) {
      pass(wait)
      expect(await use(device)).toBe('works')
    }
  })

  test('a copy from just after the registration stops, even if the owner never comes back', async () => {
    const { signIn, use } = await start()
    const owner = await signIn()
    await owner.register(owner.invitation)
    const [copy, stripped] = [owner.copy(), owner.copy(withoutProof)]
    pass('10m')
    expect([await use(copy), await use(stripped)]).toEqual(['try later', 'sign in'])
  })

  test('a skipped refresh, a lost one, and a cookie that runs out on its way mean "try later"', async () => {
    const { bound, use, render, signOut, sessions } = await start()
    const device = await bound()
    // The browser's clock has been set back, so it keeps its cookie for too long.
    for (const cookie of device.jar.values()) cookie.expiresAt = Infinity
    pass('10m')
    expect([await use(device), await use(device)]).toEqual(['try later', 'works'])

    pass('1d')
    device.isRefreshDown = true
    expect([await use(device), await render(device)]).toEqual(['try later', 'try later'])
    expect((await signOut(device)).status).toBe(503)
    device.isRefreshDown = false
    expect((await device.sendRefresh(await device.signChallenge())).status).toBe(200)
    const tabs = await Promise.all([render(device), render(device), render(device)])
    expect([...tabs, await use(device)]).toEqual(['works', 'works', 'works', 'works'])

    expect((await signOut(device)).status).toBe(204)
    expect([await sessions(), [...device.jar.keys()].filter(isProofCookie)]).toEqual([[], []])
    expect((await device.sendRefresh()).body).toMatchObject({ continue: false })
  })

  test('a sign-out that was made while the refresh was down is carried out once it is back', async () => {
    const { bound, render, sessions } = await start()
    const device = await bound()
    pass('10m')
    device.isRefreshDown = true
    device.jar.set(`handstamp-signed-out.${device.session}`, { value: '1', expiresAt: Infinity })
    expect([await render(device), (await sessions()).length]).toEqual(['sign in', 1])
    device.isRefreshDown = false
    expect([await render(device), (await sessions()).length]).toEqual(['sign in', 0])
  })

  test('a key that is gone leads to a sign-in, which is bound again', async () => {
    const { bound, signIn, use, render } = await start()
    const device = await bound()
    device.loseKey()
    pass('10m')
    expect([await use(device), await render(device)]).toEqual(['sign in', 'sign in'])

    const lost = device.session
    await signIn(device)
    await device.register(device.invitation)
    pass('10m')
    expect(await use(device)).toBe('works')
    expect((await device.headers()).cookie).not.toContain(lost)
  })

  test('a browser drops the key of a session whose cookie it has lost, once it has a newer one', async () => {
    const { bound, stored } = await start()
    const [older, newer] = [await bound(), await bound()]
    const before = await stored()
    async function refresh({ instructions, session }, ...jars) {
      const cookies = await Promise.all(jars.map((jar) => jar.headers()))
      const cookie = cookies.map((headers) => headers.cookie).join('; ')
      const headers = { cookie, 'sec-secure-session-id': session }
      const { body, status } = await older.post(instructions.refresh_url, headers)
      return body?.continue ?? status
    }
    expect(await refresh(older, newer)).toBe(false)
    expect([await refresh(older, older, newer), await refresh(newer, older)]).toEqual([403, 403])
    expect(await stored()).toEqual(before)
  })

  test('a second process, a new secret, and the option off and on again change nothing', async () => {
    const { signIn, use, another } = await start({ secret: SECRET })
    const [device, unlucky] = [await signIn(), await signIn()]
    const secret = 'the secret that comes after the first one'
    const changed = await another({ secret, previousSecrets: [SECRET] })
    const off = await another({ secret, previousSecrets: [SECRET], deviceBinding: false })
    await Object.assign(device, { service: off }).register(device.invitation)
    await unlucky.sendRegistration(unlucky.invitation, await newKey())

    for (const service of [changed, off, off, changed]) {
      for (const browser of [device, unlucky]) {
        expect(await use(Object.assign(browser, { service }))).toBe('works')
      }
      pass('10m')
    }
    expect([!!device.key, await use(device.copy(withoutProof))]).toEqual([true, 'sign in'])

    const keyless = Object.assign(device.copy(withoutProof), { service: off })
    expect(await use(keyless)).toBe('works')
    const unasked = await signIn(createDevice(off))
    expect([unasked.invitation, [...unasked.jar.keys()].some(isProofCookie)]).toEqual([
      undefined,
      false,
    ])
  })
}

function aboutTheWire(start) {
  test('takes RS256 and quoted headers from any origin, and refuses what is malformed', async () => {
    const { signIn, use } = await start()
    const device = await signIn(undefined, { remember: false })
    const { path, challenge } = device.invitation
    expect([...device.jar.values()].map(({ expiresAt }) => expiresAt)).toEqual([Infinity, Infinity])

    const [key, other] = [await newKey('RS256'), await newKey('RS256')]
    const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url')
    const malformed = [
      '',
      'a.b.c',
      `${encode({ alg: 'none', typ: 'dbsc+jwt' })}.${encode({ jti: challenge })}.`,
      await key.sign(challenge),
      await key.sign(7),
      await key.signRegistration(challenge, { typ: 'JWT' }),
      await key.signRegistration(challenge, { jwk: other.jwk }),
      await (await newKey('ES384')).signRegistration(challenge),
    ]
    for (const jwt of malformed) {
      const reply = await device.post(path, { 'secure-session-response': jwt })
      expect(reply.outcome).toBe('400 invalid-input')
    }

    const { body } = await device.register(device.invitation, key)
    for (const id of ['', 'x'.repeat(65), '%00']) {
      const reply = await device.post(body.refresh_url, { 'sec-secure-session-id': id })
      expect(reply.outcome).toBe('400 invalid-input')
    }
    pass('10m')
    const reply = await device.post(body.refresh_url, {
      origin: 'null',
      'sec-secure-session-id': `"${device.session}"`,
      'secure-session-response': `"${await device.signChallenge()}"`,
    })
    device.receive(reply)
    expect(reply.headers.get('cache-control')).toBe('no-store')
    expect(await use(device.loseKey())).toBe('works')
  })
}

describe.each([
  ['the gateway', startGateway],
  ['the auth server', startServer],
])('%s', (_, startService) =>
  onEachDatabase((_, newStore) => {
    const start = async (options) => startService(await newStore(), options)
    aboutCopies(start)
    aboutOwners(start)
    aboutTheWire(start)
  }),
)
