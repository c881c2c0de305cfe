// What the commands that run a service have in common.
import { Option } from 'commander'
import { Refusal } from './refusal.js'
import { VARIABLE, type Assignment } from './workers/protocol.js'

export interface ListenFlags {
  port: string
  host: string
  workers?: string
}

interface Service {
  /** Where it listens. */
  url: string
  /** What to print once it does. */
  banner: string
  close(): Promise<void>
}

/** More is a slip of the hand, such as a port after the wrong flag. */
const MAX_WORKERS = 256

export const portOption = () =>
  new Option('--port <n>', 'the port, or 0 for any free one').env('PORT').default('3000')

export const hostOption = () =>
  new Option('--host <host>', 'the IP address to bind').default('127.0.0.1')

export const workersOption = () =>
  new Option('--workers <n>', 'how many processes answer requests (default: 1)').env(
    'HANDSTAMP_WORKERS',
  )

/** `Number` would take an empty flag for 0. */
const portOf = ({ port }: ListenFlags): number => (port.trim() ? Number(port) : NaN)

/** An empty variable is unset. */
function workersOf({ workers = '' }: ListenFlags): number {
  const count = Number(workers.trim() || 1)
  if (Number.isInteger(count) && count >= 1 && count <= MAX_WORKERS) return count
  throw new Refusal(
    `--workers, or HANDSTAMP_WORKERS, must be a whole number from 1 to ${MAX_WORKERS}.`,
  )
}

/** Gives the function that a signal calls. */
function runUntilStopped(close: () => Promise<void>): () => void {
  const stop = () => void close().then(() => process.exit())
  // With no listener, a full disk or a closed pipe would end the process.
  for (const output of [process.stdout, process.stderr]) output.on('error', () => {})
  // npm passes a Ctrl-C on, so the signal comes twice, and the second must not cut the first short.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop)
  return stop
}

type Start = (port: number) => Promise<Service>

async function runAlone(start: Start, flags: ListenFlags): Promise<void> {
  const { banner, close } = await start(portOf(flags))
  runUntilStopped(close)
  console.log(banner)
}

async function runPrimary(count: number, flags: ListenFlags): Promise<void> {
  const { createPrimary } = await import('./workers/primary.js')
  const primary = await createPrimary(count, portOf(flags), flags.host)
  runUntilStopped(primary.stop)
  await primary.start()
}

async function runWorker(start: Start, assignment: Assignment): Promise<void> {
  const { reportReady } = await import('./workers/worker.js')
  const { url, banner, close } = await start(assignment.port)
  const stop = runUntilStopped(close)
  if (!assignment.url) console.log(banner)
  reportReady(url, stop)
}

/** Runs `start` in this process, or with `--workers` in each of the processes that this one starts. */
export function runService(flags: ListenFlags, start: Start): Promise<void> {
  const assignment = process.send && process.env[VARIABLE]
  if (assignment) return runWorker(start, JSON.parse(assignment))
  const count = workersOf(flags)
  return count === 1 ? runAlone(start, flags) : runPrimary(count, flags)
}
