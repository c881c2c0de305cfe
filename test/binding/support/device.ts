// A browser's side of Device Bound Session Credentials, as Chromium's net/device_bound_sessions has it.
import { exportJWK, generateKeyPair, SignJWT } from 'jose'
import { read } from '../../server/support/browser.js'

export async function newKey(alg = 'ES256') {
  const { privateKey, publicKey } = await generateKeyPair(alg)
  const jwk = await exportJWK(publicKey)
  const sign = (jti, header) =>
    new SignJWT({ jti }).setProtectedHeader({ alg, typ: 'dbsc+jwt', ...header }).sign(privateKey)
  return { jwk, sign, signRegistration: (jti, header) => sign(jti, { jwk, ...header }) }
}

export function invitationIn(reply) {
  const header = reply.headers.get('secure-session-registration')
  const [, path, challenge] = header?.match(/^\(ES256 RS256\);path="(.+)";challenge="(.+)"$/) ?? []
  return path && { path, challenge }
}

/** `service` has `url` and `fetch`. A test can replace it, to reach another process. */
export function createDevice(service, jar = new Map()) {
  const cookieHeader = () =>
    [...jar]
      .filter(([, { expiresAt }]) => expiresAt > Date.now())
      .map(([name, { value }]) => `${name}=${value}`)
      .join('; ')

  const device = {
    service,
    jar,
    key: undefined,
    /** What the registration's reply said. */
    instructions: undefined,
    /** Set it, and each refresh fails on its way. */
    isRefreshDown: false,

    /** One request, with the cookies as they are. Its reply changes nothing here. */
    async send(path, { body, headers, method = body ? 'POST' : 'GET' } = {}) {
      const isJson = body && !(body instanceof URLSearchParams)
      const request = new Request(new URL(path, service.url), {
        method,
        body: isJson ? JSON.stringify(body) : body,
        headers: {
          cookie: cookieHeader(),
          ...(isJson && { 'content-type': 'application/json' }),
          ...headers,
        },
      })
      return read(await device.service.fetch(request, { address: '192.0.2.1' }))
    },

    receive(reply) {
      for (const line of reply.cookies) {
        const [, name, value] = line.match(/^([^=]+)=([^;]*)/)
        const seconds = Number(line.match(/Max-Age=(\d+)/)?.[1] ?? Infinity)
        if (seconds > 0) jar.set(name, { value, expiresAt: Date.now() + seconds * 1000 })
        else jar.delete(name)
      }
      return reply
    },

    /** The browser's own requests. They carry no cookie, as after a link from another site. */
    post: (path, headers) =>
      device.send(path, { method: 'POST', headers: { cookie: '', ...headers } }),

    async sendRegistration({ path, challenge }, key) {
      return device.post(path, { 'secure-session-response': await key.signRegistration(challenge) })
    },

    async register(invitation, key = undefined) {
      key ??= await newKey()
      const reply = await device.sendRegistration(invitation, key)
      if (reply.status !== 200) throw new Error(`The registration failed: ${reply.text}`)
      return Object.assign(device, { key, instructions: reply.body }).receive(reply)
    },

    sendRefresh(signature) {
      const { refresh_url, session_identifier } = device.instructions
      const signed = signature && { 'secure-session-response': signature }
      return device.post(refresh_url, { 'sec-secure-session-id': session_identifier, ...signed })
    },

    async signChallenge(key = device.key) {
      const { headers } = await device.sendRefresh()
      const challenge = headers.get('secure-session-challenge')?.match(/^"(.+)";id=/)[1]
      return challenge && key.sign(challenge)
    },

    /** Gives the header that says why, if the key stays and the cookie has not come. */
    async refresh() {
      const id = device.instructions.session_identifier
      const skipped = { 'secure-session-skipped': `unreachable;session_identifier="${id}"` }
      if (device.isRefreshDown) return skipped
      const reply = device.receive(await device.sendRefresh(await device.signChallenge()))
      if (reply.status >= 500) return skipped
      if (reply.status !== 200 || reply.body?.continue === false) device.loseKey()
    },

    loseKey: () => Object.assign(device, { key: undefined, instructions: undefined }),

    /** The headers of a page's request. The browser refreshes first, if its cookie is missing. */
    async headers() {
      const name = device.instructions?.credentials[0].name
      const skipped = name && !cookieHeader().includes(name) && (await device.refresh())
      return { cookie: cookieHeader(), ...skipped }
    },

    async fetch(path, { headers, ...init } = {}) {
      const all = { ...(await device.headers()), ...headers }
      return device.receive(await device.send(path, { ...init, headers: all }))
    },

    /** Another machine with these cookies, and no key. It lets none of them expire. */
    copy(isTaken = () => true) {
      const taken = [...jar].filter(([name]) => isTaken(name))
      const kept = taken.map(([name, { value }]) => [name, { value, expiresAt: Infinity }])
      return createDevice(device.service, new Map(kept))
    },
  }
  return device
}

export const isProofCookie = (name) => name.includes('_device-')
