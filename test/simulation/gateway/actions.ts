import { responseOf } from '../world/network.js'
import { copyCookies, mustHaveStopped, tryCopy } from './thief.js'
import { BASE_URL } from './world/api.js'
import { createBrowser } from './world/browser.js'
import { DRAIN_MS } from './world/database.js'

const pick = (list, index) => list[index % list.length]

/** Runs `work`, and tells the rules when it begins and how it ends. */
function begin(story, task, work) {
  task.startedAt = story.clock.steady
  story.tasks.push(task)
  story.tell('began', task)
  function settle(outcome) {
    Object.assign(task, outcome, { settledAt: story.clock.steady })
    story.tell('settled', task)
  }
  work(task).then(
    (result) => settle({ result }),
    (error) => settle({ error }),
  )
  return task
}

/** What the gateway's routes do with a cookie, before anything else. */
const withSession = (story, task, work) =>
  begin(story, task, async ({ process, user }) => {
    task.isRegistered = user.browser?.hasRegistered
    const session = await (user.browser
      ? user.browser.visit(process, (visit) => visit.session())
      : process.sessions.find(user.id, user.secret))
    return session ? work(session) : 'no session'
  })

export function request(story, process, user) {
  const task = { type: 'request', process, user, grantsSent: [], isAfterSignOut: user.isSignedOut }

  async function send({ accessToken }) {
    task.grantsSent.push(story.api.grants.get(accessToken))
    story.tell('forwarded', task, accessToken)
    const init = { headers: { authorization: `Bearer ${accessToken}` } }
    // The proxy has no time limit of its own, and answers 502 for a dead API.
    const url = `${BASE_URL}/request`
    return story.api.fetch(process, url, init, task).catch(() => responseOf(url, { status: 502 }))
  }
  const call = { send, replyOf: (reply) => reply, discard() {} }
  return withSession(story, task, async (session) => {
    const { status } = await process.sessions.authorize(session, call)
    return status
  })
}

/** Some browsers cannot bind, some are slow, some lose the reply, and some are robbed meanwhile. */
async function giveBrowser(story, process, user, started) {
  const { clock } = story
  const browser = (user.browser = createBrowser(story, user.name))
  await browser.visit(process, async (visit) => {
    await visit.begin(started, true)
    browser.challenge = visit.invitation['secure-session-registration'].split('"').at(-2)
  })
  if (clock.random() < 0.3) copyCookies(story, user)
  const luck = clock.random()
  if (luck < 0.1) return
  clock.after(clock.between(0, 3000), () => {
    const [reached] = running(story)
    if (reached) void browser.register(reached, luck < 0.3)
  })
}

export function useCopies(story, process, copies) {
  for (const copy of copies) {
    const hasStopped = mustHaveStopped(story, copy)
    begin(story, { type: 'theft', process, hasStopped }, () =>
      tryCopy(story, process, copy, hasStopped),
    )
  }
}

export function signIn(story, process) {
  const name = `user ${story.tasks.length}`
  begin(story, { type: 'sign in', process }, async () => {
    const post = async (http) => (await http.post('/sign-in', { json: { name } })).body
    const { session, secret } = await process.sessions.start(post, story.clock.real(), null)
    const { login } = story.api.grants.get(session.tokens.grant.accessToken)
    // Its lifetimes count from before its row was stored, which a stall may have held up.
    const signedInAt = story.clock.steady - (story.clock.real() - session.tokens.arrived)
    const user = { name, id: session.id, secret, login, signedInAt }
    if (story.hasBinding) await giveBrowser(story, process, user, { session, secret })
    story.users.push(user)
    return session.user
  })
}

export function signOut(story, process, user) {
  if (user.hasLostKey) return
  user.wantsOut = true
  const task = { type: 'sign out', process, user }
  async function end() {
    await (user.browser
      ? user.browser.visit(process, (visit) => visit.signOut())
      : process.sessions.end([user.id], { isAutomatic: false }))
    user.isSignedOut = true
  }
  if (user.browser) begin(story, task, end)
  else withSession(story, task, end)
}

function harm(story, kind, ms, process?) {
  const from = story.clock.steady
  story.harms.push({ kind, process, from, until: from + ms })
  return from + ms
}

/** Another process takes its place, as under a supervisor. */
function replace(story, process) {
  story.processes[story.processes.indexOf(process)] = story.startProcess()
}

const ACTIONS = {
  request: (story, { process, user }) => request(story, process, user),
  'request in every process'(story, { user }) {
    for (const process of running(story)) request(story, process, user)
  },
  'reload user': (story, { process, user }) =>
    withSession(story, { type: 'reload user', process, user }, async (session) => {
      return (await process.sessions.reloadUser(session)).user
    }),
  'sign in': (story, { process }) => signIn(story, process),
  'sign out': (story, { process, user }) => signOut(story, process, user),

  'copy cookies': (story, { user, withProof }) =>
    user.browser && copyCookies(story, user, withProof),
  'use copies': (story, { process }) => useCopies(story, process, story.copies),
  'refreshes fail': (story, { fault, times }) =>
    story.refreshFaults.push(...Array(times).fill(fault)),
  sleep() {},
  'lose key'(_, { user }) {
    if (!user.browser?.instructions || user.wantsOut) return
    user.browser.instructions = undefined
    user.hasLostKey = true
  },

  expire({ api, clock }) {
    for (const grant of api.grants.values())
      grant.expiresAt = Math.min(grant.expiresAt, clock.steady)
  },
  'expire and request'(story, action) {
    ACTIONS.expire(story)
    ACTIONS['request in every process'](story, action)
  },
  'end login': (_, { user }) => Object.assign(user.login, { isEnded: true, isEndedByApi: true }),
  fault: (story, { on, fault, times }) => story.api.faults.push({ on, fault, times }),

  kill(story, { process }) {
    harm(story, 'killed', Infinity, process)
    process.isClosed = true
    replace(story, process)
  },
  // Its callers have all gone away, so only its own care keeps the process alive.
  SIGTERM(story, { process }) {
    const { clock } = story
    process.stoppedAt = clock.steady
    replace(story, process)
    function exit() {
      process.isClosed = true
      process.exitedAt = clock.steady
    }
    // Closing the database lets the queries under way finish.
    void process.sessions.close().then(() => clock.after(25, exit, process))
  },
  freeze(story, { process, ms }) {
    harm(story, 'frozen', ms, process)
    process.isFrozen = true
    story.clock.after(ms, () => {
      process.isFrozen = false
      for (const task of process.parked.splice(0)) story.clock.after(0, () => task.run?.(), process)
    })
  },
  'cut off'(story, { process, ms }) {
    process.cutOffUntil = Math.max(process.cutOffUntil, harm(story, 'cut off', ms, process))
  },

  'database down'(story, { ms }) {
    story.database.downUntil = Math.max(story.database.downUntil, harm(story, 'down', ms))
  },
  'database stalls'(story, { ms }) {
    const until = harm(story, 'stalled', ms + DRAIN_MS) - DRAIN_MS
    story.database.stalledUntil = Math.max(story.database.stalledUntil, until)
  },
  'database loses replies'(story, { times }) {
    story.database.lostReplies += times
    story.hasLostReplies = true
  },
}

const running = ({ processes }) => processes.filter(({ isFrozen }) => !isFrozen)

export function act(story, action) {
  const process = pick(running(story), action.process ?? 0)
  const user = pick(story.users, action.user ?? 0)
  if (process) ACTIONS[action.type](story, { ...action, process, user })
}
