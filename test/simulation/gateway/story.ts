import { bindingTableOf } from '../../../src/gateway/sessions/binding-table.js'
import { createSessions } from '../../../src/gateway/sessions/index.js'
import { createDeviceBinding } from '../../../src/service/device-binding/binding.js'
import { createCookies } from '../../../src/service/http/cookies.js'
import { createVault as createRealVault } from '../../../src/service/secrets/vault.js'
import { createClock } from '../world/clock.js'
import { createApi, describeBackend } from './world/api.js'
import { signatures, TTL_MS } from './world/browser.js'
import { createDatabase } from './world/database.js'

export const TIMEOUT_MS = 10_000
const DAY_MS = 86_400_000

const cookies = createCookies('install', true)
const macs = createRealVault('the secret of the simulated gateway')

/** A sealed value is a number in a list, so whatever text the database holds is in the clear. */
function createVault() {
  const values = []
  return {
    seal: async (_purpose, value) => `sealed-${values.push(JSON.stringify(value)) - 1}`,
    open: async (_purpose, sealed) => JSON.parse(values[sealed.slice('sealed-'.length)]),
    macs: (_purpose, text) => [`mac-${[...text].reverse().join('')}`],
    peek: (sealed) => JSON.parse(values[sealed.slice('sealed-'.length)]),
  }
}

/** The world of one schedule: gateway processes, their database, the API and the users. */
export function createStory(settings, tell) {
  const clock = createClock(settings.noise)
  const database = createDatabase(clock, tell)
  const api = createApi(clock, settings, tell)
  const vault = createVault()
  const { idleMs = DAY_MS, sessionMs = 30 * DAY_MS } = settings.lifetimes ?? {}
  const log = { warn: (...line) => tell('logged', line) }
  let started = 0

  /** To the clock, a process is a tab: it can be frozen, and its tasks are lost when it ends. */
  function startProcess() {
    const process = { name: `process ${++started}`, parked: [], cutOffUntil: 0, sessions: null }
    const skewMs = clock.between(-200, 200)
    const table = database.connect(process)
    const now = () => clock.real() + skewMs
    process.sessions = createSessions({
      backend: describeBackend(settings),
      url: 'https://app.test',
      timeout: TIMEOUT_MS,
      ...{ idleMs, sessionMs, vault, log },
      table,
      countRenewal() {},
      platform: {
        fetch: (url, init) => api.fetch(process, url, init),
        wallClock: now,
        steadyClock: () => clock.steady,
        setTimer: (run, ms) => clock.after(ms, run, process),
        random: clock.random,
        pageUrl() {},
      },
    })
    const surroundings = { ttlMs: TTL_MS, path: '', table: bindingTableOf(table), cookies, now }
    const binding = createDeviceBinding(
      { ...surroundings, vault: macs, sessionsIn: () => [] },
      signatures,
    )
    process.context = { settings: { sessionMs }, cookies, sessions: process.sessions, binding }
    return process
  }

  return {
    ...{ clock, database, api, vault, idleMs, sessionMs, tell, startProcess },
    processes: Array.from({ length: settings.processes }, startProcess),
    /** Everyone who has been given a cookie. */
    users: [],
    /** With it, users come through `Visit`, each with a browser that may bind its session. */
    hasBinding: settings.hasBinding,
    /** What befalls the browsers' next refreshes. */
    refreshFaults: [],
    /** The cookies that thieves have taken. */
    copies: [],
    /** What requests, sign-ins and sign-outs have been made. */
    tasks: [],
    /** Each `{ kind, from, until }` that befell a `process`, or else the database. */
    harms: [],
  }
}
