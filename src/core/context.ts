import { attempt } from './attempt.js'
import type { Backend } from './backend.js'
import { SessionError } from './error.js'
import type { Platform } from './platform/platform.js'
import { baseUrlOf, originOf } from './rules/url.js'
import { createSignal, type Signal } from './signal.js'
import type { SessionEvent, SessionOptions } from './types.js'

/** One session's options with their defaults, and its view of the world. */
export interface Context extends Omit<SessionOptions, 'fetch'>, Platform {
  backend: Backend
  name: string
  timeout: number
  events: Signal<SessionEvent>
  dispose(): void
  isDisposed(): boolean
  /** Runs `work` after `ms`, unless the session is disposed. Returns the function that cancels. */
  inBackground(work: () => void, ms: number): () => void
  /** Ms that never run backwards, and that go on while the device sleeps. */
  now(): number
  newId(): string
  /** Whether `url` may receive the token. */
  isTrusted(url: string): boolean
  /** Settles as `work` does, or rejects after `ms`. */
  within<Value>(work: Value | Promise<Value>, ms?: number): Promise<Value>
  /** Resolves after `ms`, or sooner if one of `ends` settles. */
  pause(ms: number, ...ends: unknown[]): Promise<unknown>
}

/** The two clocks drift apart by less than this between readings, unless one of them jumps. */
const JITTER_MS = 100

export function createContext(options: SessionOptions, platform: Platform): Context {
  const { backend, name = 'handstamp', timeout = 10_000, origins = [] } = options
  const { wallClock, steadyClock, setTimer, random, pageUrl } = platform
  if (typeof backend.baseURL !== 'function') baseUrlOf(backend)

  let offset = Infinity
  let slept = 0
  let isDisposed = false
  const disposal = createSignal()

  const within: Context['within'] = (work, ms = timeout) =>
    new Promise((resolve, reject) => {
      const cancel = setTimer(
        () => reject(new SessionError('unreachable', 'The server did not answer in time.')),
        ms,
      )
      void Promise.resolve(work).then(resolve, reject).then(cancel)
    })

  return {
    ...options,
    ...platform,
    name,
    timeout,
    fetch: options.fetch ?? platform.fetch,
    events: createSignal(),
    newId: () => random().toString(36).slice(2),

    now() {
      const steady = steadyClock()
      const jump = wallClock() - steady - offset
      offset = wallClock() - steady
      if (jump > JITTER_MS) slept += jump
      return steady + slept
    },

    isTrusted(url) {
      const page = pageUrl()
      const origin = originOf(url, page)
      return [baseUrlOf(backend), ...origins].some((own) => originOf(own, page) === origin)
    },

    isDisposed: () => isDisposed,
    dispose() {
      isDisposed = true
      disposal.emit()
    },

    inBackground(work, ms) {
      const stopTimer = setTimer(() => (cancel(), work()), ms, true)
      const cancel = () => (stopTimer(), stopListening())
      const stopListening = disposal.listen(cancel)
      if (isDisposed) cancel()
      return cancel
    },

    within,
    pause: (ms, ...ends) => attempt(() => within(Promise.race(ends), ms)),
  }
}
