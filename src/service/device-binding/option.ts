import { z } from 'zod'
import type { Logger } from '../logger.js'
import { MINUTE, parseDuration } from '../settings/duration.js'
import { READERS } from '../settings/env.js'
import { variable } from '../settings/variables.js'

export const DEFAULT_TTL_MS = 10 * MINUTE

/** Chromium signs six times in nine minutes at most, and refreshes two minutes early. */
const MIN_PRACTICAL_TTL_MS = 5 * MINUTE
const MIN_TTL_MS = 4000

const FORM = "true, false or { ttl: '10m' }, which a variable spells on, off or 10m"
const TTL_FORM = 'a duration of 4s or more, such as 10m'

function readVariable(value: string): unknown {
  if (/^\d.*[a-z]$/i.test(value)) return { ttl: value }
  try {
    return READERS.flag(value, '')
  } catch {
    // The schema refuses it, and names all three forms.
    return value
  }
}

const ttl = z
  .string(TTL_FORM)
  .transform(parseDuration)
  .pipe(z.number(TTL_FORM).min(MIN_TTL_MS, TTL_FORM))
  .default(DEFAULT_TTL_MS)

/** It gives `{ ttl }` in milliseconds, or nothing when it is off. */
export const deviceBindingOption = variable(
  readVariable,
  z.preprocess(
    (value) => (typeof value === 'boolean' ? (value ? {} : undefined) : value),
    z.strictObject({ ttl }, FORM).optional(),
  ),
  '[Binds sessions to their devices](device-binding.md): `on`, or how long a copy of the cookies ' +
    'may work, such as `15m`.',
  'off',
)

export function warnOfShortTtl(ttlMs: number, log: Logger): void {
  if (ttlMs >= MIN_PRACTICAL_TTL_MS) return
  log.warn(
    {},
    'The ttl of deviceBinding is under 5m, which is for tests. Chrome signs too rarely for it, ' +
      'so users will be told to try later',
  )
}
