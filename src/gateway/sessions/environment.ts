import type { Backend, Http } from '../../core/backend.js'
import { createHttp, type HttpSettings } from '../../core/calls/http.js'
import { createContext, type Context } from '../../core/context.js'
import { createEmitter } from '../../core/emitter.js'
import type { Platform } from '../../core/platform/platform.js'
import type { SessionRecord } from '../../core/rules/record.js'
import { originOf } from '../../core/rules/url.js'
import type { Chore } from '../../service/database/lease.js'
import type { Logger } from '../../service/logger.js'
import type { Vault } from '../../service/secrets/vault.js'
import type { SessionTable } from './table.js'

/** All that sessions need from outside. The simulation supplies its own. */
export interface Surroundings {
  backend: Backend
  /** The app's public URL. */
  url: string
  timeout: number
  idleMs: number
  sessionMs: number
  platform: Platform
  table: SessionTable
  vault: Pick<Vault, 'seal' | 'open' | 'macs'>
  log: Logger
  /** Sweeps unless another process is sweeping, and says whether it did. Without it, all sweep. */
  sweepAlone?(sweep: Chore): Promise<boolean>
  countRenewal(outcome: 'renewed' | 'ended' | 'failed'): void
}

/** The client's IP address, if a request is behind the call. */
export type ClientIp = string | null | undefined

export interface Environment extends Surroundings {
  /** The core's clocks, timers and time limits. */
  context: Context
  /** The same, for calls that are made on behalf of one client. */
  contextFor(ip: ClientIp): Context
  /** The `http` that the backend's functions get: the very one that they get in a browser. */
  httpOf(context: Context, settings: HttpSettings): Http
  /** Notes work that outlives its request, so that a stop can wait for it. */
  track<Result>(work: Promise<Result>): Promise<Result>
  /** Begins to stop, and resolves once all such work is done. */
  stop(): Promise<void>
  isStopping(): boolean
}

export function createEnvironment(surroundings: Surroundings): Environment {
  const { backend, timeout, platform } = surroundings
  const context = createContext({ backend, timeout }, platform)
  const noRecord = { changes: createEmitter<SessionRecord>() }
  const tracked = new Set<Promise<unknown>>()
  let isStopping = false

  function forwardingFor(ip: string): typeof fetch {
    return (input, init) => {
      const url = input instanceof Request ? input.url : String(input)
      const isApi = originOf(url) === originOf(context.knownBaseUrl() ?? '')
      const headers = new Headers(init?.headers ?? (input as Request).headers)
      if (isApi) headers.set('x-forwarded-for', ip)
      return platform.fetch(input, { ...init, headers })
    }
  }

  return {
    ...surroundings,
    context,
    contextFor: (ip) => (ip ? { ...context, fetch: forwardingFor(ip) } : context),
    httpOf: (context, settings) => createHttp(context, noRecord, settings),
    track(work) {
      const untrack = () => tracked.delete(work)
      tracked.add(work)
      work.then(untrack, untrack)
      return work
    },
    isStopping: () => isStopping,
    async stop() {
      isStopping = true
      while (tracked.size > 0) await Promise.allSettled(tracked)
    },
  }
}
