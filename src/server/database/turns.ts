import { Outage } from '../errors.js'

const MAX_WAIT_MS = 15_000
const STUCK = 'A transaction has held SQLite for too long. Inside one, query only through it.'

/** Lends SQLite's one writing connection to one caller at a time, in order. */
function createTurns() {
  const waiting = new Set<() => void>()
  let isTaken = false

  return {
    async take(): Promise<void> {
      if (!isTaken) {
        isTaken = true
        return
      }
      await new Promise<void>((resolve, reject) => {
        const timer = setTimeout(() => {
          waiting.delete(wake)
          reject(new Outage(new Error(STUCK)))
        }, MAX_WAIT_MS)
        function wake() {
          clearTimeout(timer)
          waiting.delete(wake)
          resolve()
        }
        waiting.add(wake)
      })
    },
    release(): void {
      const [next] = waiting
      if (next) next()
      else isTaken = false
    },
  }
}

export type Turns = ReturnType<typeof createTurns>

const byFile = new Map<string, Turns>()

/**
 * SQLite waits for a lock by blocking the thread. So servers in one process, as after a hot reload,
 * must take turns here, or one would block the very transaction that it waits for.
 */
export function turnsAt(file: string): Turns {
  if (!byFile.has(file)) byFile.set(file, createTurns())
  return byFile.get(file)!
}
