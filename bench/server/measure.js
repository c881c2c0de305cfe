import { readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { wrk } from './wrk.js'

const ROUNDS = 3
const SECONDS = 3

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]
const sum = (values) => values.reduce((a, b) => a + b)

async function once(load, seconds) {
  const cpu = () => sum(load.map(({ server }) => server.cpuSeconds()))
  const before = cpu()
  const results = await Promise.all(load.map((run) => wrk({ ...run, seconds })))
  const right = sum(results.map(({ right }) => right))
  return {
    right,
    rate: sum(results.map(({ rate }) => rate)),
    p99: Math.max(...results.map(({ p99 }) => p99)),
    cpuMicros: ((cpu() - before) * 1e6) / right,
  }
}

/** Runs the named loads in turns, so that a noisy moment falls on all alike, and gives the medians. */
export async function sideBySide(loads, seconds = SECONDS) {
  const runs = Object.fromEntries(Object.keys(loads).map((name) => [name, []]))
  // The first round only warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [name, load] of Object.entries(loads)) {
      runs[name].push(await once(load, seconds))
    }
  }
  const summary = (all) => {
    const of = (key) => all.slice(1).map((run) => run[key])
    return {
      answered: sum(all.map(({ right }) => right)),
      rate: median(of('rate')),
      p99: median(of('p99')),
      cpuMicros: median(of('cpuMicros')),
      slowest: Math.min(...of('rate')),
      fastest: Math.max(...of('rate')),
    }
  }
  return Object.fromEntries(Object.entries(runs).map(([name, all]) => [name, summary(all)]))
}

const signInOnce = ({ url, file }) =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: readFileSync(file),
  })

/** The latency of a steady stream of `/auth/me`, while `connections` sign in as fast as they can. */
export async function underFlood({ server, me, signIn }, connections) {
  const seconds = 5
  const [{ p99 }, flood] = await Promise.all([
    // It connects when the flood is already at its height.
    sleep(1_500).then(() => wrk({ ...me[0], seconds, connections: 8, pauseMs: 10 })),
    connections && wrk({ ...signIn[0], seconds: seconds + 2, connections }),
  ])
  // The queue is served in order, so once this one is through, the next run starts with it empty.
  while (connections && (await signInOnce(signIn[0])).status === 503) await sleep(200)
  return {
    connections,
    p99,
    signIns: flood ? flood.rate : 0,
    shed: flood ? flood.shed / flood.seconds : 0,
    megabytes: server.peakMegabytes(),
  }
}
