import { createLoopDelay } from './loop-delay.js'

const BUCKETS_MS = [1, 5, 25, 100, 500, 2500, Infinity]

/** One value, read at the time of the scrape. It is a counter if its name ends in `_total`. */
export type Reading = [name: string, help: string, value: number]

/** One metric. A sample is the rest of its line after the name, such as `{event="sign-in"} 3`. */
export interface Family {
  name: string
  type: string
  help: string
  samples: string[]
}

export interface NamedRoute {
  method: string
  path: string
}

interface Tally {
  statuses: Map<number, number>
  buckets: number[]
  totalMs: number
}

const add = <Key>(counts: Map<Key, number>, key: Key) => counts.set(key, (counts.get(key) ?? 0) + 1)

const family = (name: string, type: string, help: string, samples: string[]): Family => ({
  name,
  type,
  help,
  samples,
})

/** Prometheus's text format. */
export function render(families: Family[]): string {
  const lines = families.flatMap(({ name, type, help, samples }) => [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} ${type}`,
    ...samples.map((sample) => name + sample),
  ])
  return `${lines.join('\n')}\n`
}

const single = ([name, help, value]: Reading) =>
  family(name, name.endsWith('_total') ? 'counter' : 'gauge', help, [` ${value}`])

function histogram(labels: string, { buckets, totalMs }: Tally): string[] {
  let count = 0
  const lines = BUCKETS_MS.map((ms, index) => {
    count += buckets[index]!
    return `_bucket{${labels},le="${ms === Infinity ? '+Inf' : ms / 1000}"} ${count}`
  })
  return [...lines, `_sum{${labels}} ${totalMs / 1000}`, `_count{${labels}} ${count}`]
}

/** This process's counts. Every label comes from the code, and none from a request. */
export function createMetrics() {
  const routes = new Map<NamedRoute, Tally>()
  const counters: (() => Family)[] = []

  return {
    loopDelay: createLoopDelay(),

    /**
     * Adds a counter with one label, and gives the function that counts. The `known` values start
     * at zero, so that an alert on their increase sees the first one.
     */
    counter<Value extends string = string>(
      name: string,
      help: string,
      label: string,
      known: readonly Value[] = [],
    ): (value: Value) => void {
      const counts = new Map(known.map((value) => [value, 0]))
      const samples = () => [...counts].map(([value, count]) => `{${label}="${value}"} ${count}`)
      counters.push(() => family(name, 'counter', help, samples()))
      return (value) => void add(counts, value)
    },

    /** Requests are told apart by the identity of `route`, so pass the same object each time. */
    request(route: NamedRoute, status: number, ms: number): void {
      let tally = routes.get(route)
      if (!tally) {
        tally = { statuses: new Map(), buckets: BUCKETS_MS.map(() => 0), totalMs: 0 }
        routes.set(route, tally)
      }
      add(tally.statuses, status)
      tally.buckets[BUCKETS_MS.findIndex((bound) => ms <= bound)]!++
      tally.totalMs += ms
    },

    families(readings: Reading[]): Family[] {
      const tallies = [...routes].map(
        ([{ method, path }, tally]) => [`method="${method}",route="${path}"`, tally] as const,
      )
      const requests = tallies.flatMap(([labels, { statuses }]) =>
        [...statuses].map(([status, count]) => `{${labels},status="${status}"} ${count}`),
      )
      const durations = tallies.flatMap(([labels, tally]) => histogram(labels, tally))
      return [
        family('handstamp_requests_total', 'counter', 'Requests answered.', requests),
        family('handstamp_request_seconds', 'histogram', 'Time to answer.', durations),
        ...counters.map((familyOf) => familyOf()),
        ...readings.map(single),
      ]
    },
  }
}

export type Metrics = ReturnType<typeof createMetrics>
