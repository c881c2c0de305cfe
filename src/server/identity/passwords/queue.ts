import { availableParallelism } from 'node:os'
import { networkOf } from '../../../service/http/client-ip.js'
import { workerCount } from '../../../service/worker.js'
import { apiError } from '../errors.js'

const SPARE_CORES = Math.floor((availableParallelism() - 1) / workerCount())
/** One core and one of Node's four worker threads stay free for everything else. */
const RUNNING = Math.min(Math.max(SPARE_CORES, 1), 3)
/** A few seconds of work: any longer, and the client has given up by its turn. */
const WAITING = 128 * RUNNING

const BUSY = apiError(
  503,
  'busy',
  'The server is checking too many passwords. Try again shortly.',
  { retryAfter: 2 },
)

interface Waiter {
  resolve(): void
  reject(error: Error): void
}

/**
 * Bounds the memory and the cores that a flood of passwords can take. Networks are served in turn,
 * so a flood from one delays the others by a hash or two.
 */
export function createHashQueue(maxRunning = RUNNING, maxWaiting = WAITING) {
  /** The waiters of each network, in the order in which the networks are next served. */
  const lanes = new Map<string, Waiter[]>()
  let running = 0
  let waiting = 0

  /** When it is full, the lane that gives up a place. Throws if that would be the caller's own. */
  function laneToShorten(network: string): Waiter[] | undefined {
    if (waiting < maxWaiting) return undefined
    const longest = [...lanes.values()].reduce((a, b) => (b.length > a.length ? b : a))
    const ownLength = lanes.get(network)?.length ?? 0
    if (longest.length <= ownLength + 1) throw BUSY
    return longest
  }

  function wait(network: string): Promise<void> {
    const longest = laneToShorten(network)
    if (longest) longest.pop()!.reject(BUSY)
    else waiting++
    if (!lanes.has(network)) lanes.set(network, [])
    return new Promise((resolve, reject) => lanes.get(network)!.push({ resolve, reject }))
  }

  function startNext(): void {
    const [next] = lanes
    if (!next) {
      running--
      return
    }
    const [network, lane] = next
    waiting--
    lane.shift()!.resolve()
    lanes.delete(network)
    if (lane.length > 0) lanes.set(network, lane)
  }

  return {
    size: () => running + waiting,
    /** Lets a request that would be refused anyway skip its queries. */
    refuseIfFull: (ip: string | null) => void laneToShorten(networkOf(ip)),

    async run<Result>(ip: string | null, work: () => Promise<Result>): Promise<Result> {
      if (running < maxRunning) running++
      else await wait(networkOf(ip))
      try {
        return await work()
      } finally {
        startNext()
      }
    },
  }
}

export type HashQueue = ReturnType<typeof createHashQueue>
