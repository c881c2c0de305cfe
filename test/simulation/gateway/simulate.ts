import { createTally } from '../tally.js'
import { settled } from '../world/clock.js'
import { act, request, signIn, signOut, useCopies } from './actions.js'
import { RULES } from './rules/index.js'
import { createStory, TIMEOUT_MS } from './story.js'
import { mustHaveStopped } from './thief.js'

const MAX_STEPS = 100_000

/** Runs one schedule, and throws at the first broken rule. `only` picks one rule to check. */
export async function simulate({ actions, ...settings }, options = {}) {
  const { trace, only, tally = createTally() } = options
  let broken
  let steps = 0
  const listeners = {}
  function tell(event, ...details) {
    trace?.(story.clock.steady, event, ...details)
    listeners[event] ??= rules.flatMap((rule) => rule[event] ?? [])
    for (const listener of listeners[event]) listener(...details)
  }
  const story = createStory(settings, tell)
  const { clock, database, api, processes, users, harms } = story
  const rules = Object.entries(only ? { [only]: RULES[only] } : RULES).map(([number, rule]) =>
    rule(story, (claim, holds, excuses) => {
      if (tally.judge(number, claim, holds, excuses)) return
      broken ??= `Rule ${number} at ${clock.steady} ms: it is not so that ${claim}.`
    }),
  )

  async function afterStep() {
    await settled()
    if (++steps > MAX_STEPS) broken ??= 'Rule 3: something loops.'
    if (broken) throw new Error(broken)
  }
  const wait = (ms) => afterStep().then(() => clock.advance(ms, afterStep))

  for (let n = 0; n < settings.users; n++) signIn(story, processes[0])
  await wait(1000)
  for (const action of actions) {
    tell('acts', action)
    act(story, action)
    await wait(action.wait)
  }

  // Then every fault ends, and the rules can ask for what must hold once things are calm.
  api.faults.length = 0
  story.refreshFaults.length = 0
  database.lostReplies = 0
  const lastHarm = Math.max(clock.steady, ...harms.map(({ until }) => until).filter(isFinite))
  await wait(lastHarm - clock.steady + 8 * TIMEOUT_MS)
  // A browser repeats a sign-out until it is answered.
  for (const user of users) if (user.wantsOut) signOut(story, processes[0], user)
  await wait(1000)
  const last = processes.flatMap((process) => users.map((user) => request(story, process, user)))
  await wait(2 * TIMEOUT_MS)
  tell('finished', last)

  if (story.copies.length > 0) {
    // A use is stored once in a minute at most, so this waits until the next one would be.
    await wait(7 * TIMEOUT_MS)
    const stopped = story.copies.filter((copy) => mustHaveStopped(story, copy))
    tell('copiesAreTried')
    useCopies(story, processes[0], stopped)
    await wait(2000)
    tell('copiesWereTried', stopped)
  }

  // The sweep takes up what a killed process has left undone, and the sessions that have run out.
  await wait(Math.min(story.idleMs, story.sessionMs, 3_600_000) + TIMEOUT_MS)
  tell('idled')
  await afterStep()
}
