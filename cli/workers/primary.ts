// The primary process runs no config file and opens no database. It owns the port, and Node hands
// each connection to the next worker.
import cluster, { type Worker } from 'node:cluster'
import { once } from 'node:events'
import { createServer, type AddressInfo } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { Refusal } from '../refusal.js'
import { send, VARIABLE, type Assignment, type Message } from './protocol.js'
import { askAll } from './relay.js'

const FIRST_WAIT_MS = 100
const LONGEST_WAIT_MS = 30_000
/** A worker that has served for this long ends a series of failures. */
const STEADY_MS = 60_000
/** Far longer than a worker takes to drain, unless it is stuck. */
const STOP_MS = 120_000

interface Started {
  /** Whether it came to serve, or ended first. */
  isServing: Promise<boolean>
  /** How it ended, in words. */
  ended: Promise<string>
}

/** Node closes the port with its last worker, and with 0 a replacement would open another. */
async function freePort(host: string): Promise<number> {
  const server = createServer()
  await once(server.listen(0, host), 'listening').catch(({ code }) => {
    throw new Refusal(`Cannot listen on ${host} (${code}). Check --host.`)
  })
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** In the form of the workers' own log lines. */
function warn(worker: number, msg: string): void {
  const line = { level: 'warn', time: new Date().toISOString(), pid: process.pid, worker, msg }
  console.error(JSON.stringify(line))
}

export async function createPrimary(count: number, wantedPort: number, host: string) {
  const port = wantedPort === 0 ? await freePort(host) : wantedPort
  const living = new Map<Worker, Started>()
  const serving = new Set<Worker>()
  let url: string | undefined
  let stopping: Promise<void> | undefined

  function fork(number: number): Started {
    const assignment: Assignment = { number, count, port, url }
    const worker = cluster.fork({ [VARIABLE]: JSON.stringify(assignment) })
    const ended = new Promise<string>((resolve) => {
      worker.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`))
      // Only a process that could not be created has no `exit` to come.
      worker.on('error', ({ message }) => worker.process.pid ?? resolve(message))
    })
    const isServing = new Promise<boolean>((resolve) => {
      worker.on('message', (message: Message) => {
        if (message?.handstamp === 'ask-all') void askAll([...serving], worker, message.id)
        if (message?.handstamp !== 'ready') return
        url = message.url
        serving.add(worker)
        resolve(true)
      })
      void ended.then(() => {
        living.delete(worker)
        serving.delete(worker)
        resolve(false)
      })
    })
    living.set(worker, { isServing, ended })
    return { isServing, ended }
  }

  async function stopWorkers(): Promise<void> {
    for (const worker of living.keys()) {
      // On Windows, a signal would end a worker without letting it drain.
      if (serving.has(worker)) send(worker, { handstamp: 'stop' })
      else worker.process.kill()
    }
    const deadline = setTimeout(() => {
      for (const worker of living.keys()) worker.process.kill('SIGKILL')
    }, STOP_MS)
    await Promise.all([...living.values()].map(({ ended }) => ended))
    clearTimeout(deadline)
  }
  const stop = () => (stopping ??= stopWorkers())

  /** The worker that could not start has printed why. */
  async function giveUp(): Promise<void> {
    if (stopping) return
    await stop()
    process.exit(1)
  }

  async function keepReplacing(number: number, first: Started): Promise<void> {
    let worker = first
    let waitMs = FIRST_WAIT_MS
    while (true) {
      const hasServed = await worker.isServing
      const servedFrom = performance.now()
      const cause = await worker.ended
      if (stopping) return
      // While others serve, the cause may be an outage that they will outlast.
      if (!hasServed && serving.size === 0) return giveUp()
      if (performance.now() - servedFrom > STEADY_MS) waitMs = FIRST_WAIT_MS
      warn(number, `A worker has ended (${cause}). Another starts in ${waitMs} ms`)
      await sleep(waitMs)
      if (stopping) return
      waitMs = Math.min(2 * waitMs, LONGEST_WAIT_MS)
      worker = fork(number)
    }
  }

  return {
    /**
     * One at a time, so that the first does all that a first start does, and a wrong setting is
     * reported once.
     */
    async start(): Promise<void> {
      for (let number = 1; number <= count && !stopping; number++) {
        const worker = fork(number)
        if (!(await worker.isServing)) return giveUp()
        void keepReplacing(number, worker)
      }
      if (!stopping) console.log(`Running ${count} workers.`)
    },
    stop,
  }
}
