import { attempt } from '../core/attempt.js'
import type { AnyDatabase } from '../service/database/database.js'
import { AuthError } from '../service/errors.js'
import type { Incoming } from '../service/http/message.js'
import { checkedClientOf, clientLimits } from '../service/limits/by-client.js'
import { checkLimits, countAgainst, limit, type Limit } from '../service/limits/limits.js'
import type { Logger } from '../service/logger.js'
import type { Vault } from '../service/secrets/vault.js'
import { MINUTE } from '../service/settings/duration.js'
import { workerCount } from '../service/worker.js'
import type { Settings } from './options.js'
import { namesIn } from './rules/credentials.js'

const WINDOW_MS = 15 * MINUTE
const MAX_FOR_NAME = 10
const MAX_FOR_NAME_IN_ALL = 50
const MAX_FOR_ADDRESS = 100

/** An outage says nothing of the credentials, and must not lock anyone out. */
const REFUSALS = ['invalid-credentials', 'invalid-input', 'session-ended']

function limitsOf(
  ctx: { settings: Settings; log: Logger },
  request: Incoming,
  credentials: unknown,
): Limit[] {
  const { kind } = checkedClientOf(ctx, request)
  const limits = clientLimits(ctx, request, MAX_FOR_ADDRESS, WINDOW_MS, 'sign-in')
  for (const name of namesIn(credentials)) {
    limits.push(...clientLimits(ctx, request, MAX_FOR_NAME, WINDOW_MS, `sign-in as ${name}`))
    // Where an address is missing or could be invented, only the name stops a guesser.
    const max = kind === 'unknown' ? MAX_FOR_NAME : MAX_FOR_NAME_IN_ALL
    if (kind !== 'known') limits.push(limit(max, WINDOW_MS, 'name', name))
  }
  return limits
}

const tooManyAtOnce = () =>
  new AuthError(429, 'rate-limited', 'Too many attempts at once. Try again in a second.', {
    retryAfter: 1,
  })

/** Runs a sign-in, unless too many like it have been refused. Then it throws a 429. */
export type LimitSignIn = <Result>(
  request: Incoming,
  credentials: unknown,
  signIn: () => Promise<Result>,
) => Promise<Result>

export function createLimitSignIn(
  settings: Settings,
  { db, vault, log }: { db: AnyDatabase; vault: Vault; log: Logger },
): LimitSignIn {
  const store = { db, vault, settings, limitsTable: 'gateway_limits' }
  /** The attempts under way, by key. Each may yet fail, so a burst gets no more than a queue. */
  const running = new Map<string, number>()
  const workers = workerCount()
  let tidiedAt = 0

  function addRunning(limits: Limit[], change: 1 | -1): void {
    for (const { key } of limits) {
      const count = (running.get(key) ?? 0) + change
      if (count > 0) running.set(key, count)
      else running.delete(key)
    }
  }

  async function countFailure(limits: Limit[]): Promise<void> {
    await countAgainst(store, limits)
    if (Date.now() - tidiedAt < WINDOW_MS) return
    tidiedAt = Date.now()
    await db.deleteFrom(store.limitsTable).where('expires_at', '<', tidiedAt).execute()
  }

  return async (request, credentials, signIn) => {
    const limits = settings.rateLimits ? limitsOf({ settings, log }, request, credentials) : []
    if (limits.length === 0) return signIn()
    // Each other worker may have as many under way.
    const left = limits.map((it) => ({ ...it, max: it.max - workers * (running.get(it.key) ?? 0) }))
    if (left.some(({ max }) => max <= 0)) throw tooManyAtOnce()

    addRunning(limits, 1)
    try {
      await checkLimits(store, left)
      return await signIn()
    } catch (error) {
      if (REFUSALS.includes(Object(error).code)) await attempt(() => countFailure(limits))
      throw error
    } finally {
      addRunning(limits, -1)
    }
  }
}
