// A browser that binds its session, as Chromium does, and a thief with a copy of its cookies.
import { Visit } from '../../../../src/gateway/visit.js'
import { AuthError } from '../../../../src/service/errors.js'

export const TTL_MS = 60_000
/** Chromium gives a refresh up after this long, and deletes its key at the fifth challenge. */
const PATIENCE_MS = 20_000
const MAX_CHALLENGES = 5

/** A signature is the name of its key, and the challenge. */
export const signatures = {
  challengeOf: (jwt) => jwt.split('|')[1],
  keyOf: async (jwt) => jwt.split('|')[0],
  isSignedBy: async (jwt, key) => jwt.split('|')[0] === key,
}

const incoming = (headers) => ({ header: (name) => headers[name] })

/** With `keepsAll`, it lets no cookie run out and clears none, as a thief would. */
export function createJar(clock, cookies = new Map(), keepsAll = false) {
  const living = () => [...cookies].filter(([, { until }]) => keepsAll || until > clock.steady)
  return {
    has: (name) => living().some((entry) => entry[0] === name),
    values: () => living().map(([, { value }]) => value),
    header: () =>
      living()
        .map(([name, { value }]) => `${name}=${value}`)
        .join('; '),
    copy: (isTaken) => createJar(clock, new Map(living().filter(([name]) => isTaken(name))), true),
    receive(lines = []) {
      for (const line of lines) {
        const [, name, value] = line.match(/^([^=]+)=([^;]*)/)
        const seconds = Number(line.match(/Max-Age=(\d+)/)?.[1] ?? Infinity)
        if (value || !keepsAll) cookies.set(name, { value, until: clock.steady + seconds * 1000 })
      }
    },
  }
}

/** Sends a request with the jar's cookies, and takes in those of its reply. */
export async function visitWith(process, jar, work, headers = {}) {
  const visit = new Visit(process.context, incoming({ cookie: jar.header(), ...headers }))
  try {
    return await work(visit)
  } finally {
    jar.receive(visit.cookieLines(Infinity))
  }
}

/** The reply of one of the two endpoints. Its status is 503 for an outage, or for no reply in time. */
export function post({ clock }, process, endpoint, headers) {
  const replying = process.context.binding[endpoint](incoming(headers)).catch((error) => ({
    status: error instanceof AuthError ? error.status : 503,
  }))
  const timeUp = new Promise((resolve) => clock.after(PATIENCE_MS, () => resolve({ status: 503 })))
  return Promise.race([replying, timeUp])
}

/** Signs with `key` until the answer is no challenge. Gives that answer, and the last signature. */
export async function signForCookie(story, process, id, key) {
  let signature
  for (let challenges = 0; challenges < MAX_CHALLENGES; challenges++) {
    const headers = { 'sec-secure-session-id': id, 'secure-session-response': signature }
    const reply = await post(story, process, 'refresh', headers)
    if (reply.status !== 403) return { ...reply, signature }
    signature = `${key}|${reply.headers['secure-session-challenge'].split('"')[1]}`
  }
  return { status: 400 }
}

export function createBrowser(story, name) {
  const { clock, refreshFaults } = story
  const jar = createJar(clock)
  const browser = { jar, instructions: undefined, register, visit }

  async function register(process, isReplyLost) {
    const headers = { 'secure-session-response': `key of ${name}|${browser.challenge}` }
    const reply = await post(story, process, 'register', headers)
    if (reply.status !== 200 || isReplyLost) return
    jar.receive(reply.cookies)
    Object.assign(browser, { instructions: JSON.parse(reply.body), hasRegistered: true })
  }

  /** Says whether the refresh was skipped, and the key kept. */
  async function refresh(process, id) {
    const fault = refreshFaults.shift()
    if (fault === 'skipped') return true
    const reply = await signForCookie(story, process, id, `key of ${name}`)
    if (reply.status === 503 || fault === 'reply lost') return true
    jar.receive(reply.cookies)
    browser.signature = reply.signature
    if (reply.cookies) return false
    browser.instructions = undefined
    story.tell('keyDeleted', id)
  }

  async function visit(process, work) {
    const { session_identifier: id, credentials } = browser.instructions ?? {}
    const isSkipped = id && !jar.has(credentials[0].name) && (await refresh(process, id))
    const skipped = { 'secure-session-skipped': `unreachable;session_identifier="${id}"` }
    return visitWith(process, jar, work, isSkipped ? skipped : {})
  }

  return browser
}
