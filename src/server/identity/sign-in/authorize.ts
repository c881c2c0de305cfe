import { AuthError } from '../../../service/errors.js'
import type { Incoming } from '../../../service/http/message.js'
import { record } from '../audit/record.js'
import { sourceOf } from '../audit/source.js'
import type { UserRow } from '../database/tables.js'
import { apiError, wrongAnswer } from '../errors.js'
import { acceptedFactors, answeredFactor, type Answers } from '../factors/answers.js'
import { mustHaveSecondFactor } from '../factors/enrolment.js'
import type { SecondFactor } from '../factors/services.js'
import { beforeSignIn, recordingRefusal } from '../hooks.js'
import type { Profile } from '../types.js'
import { toUser } from '../users/queries.js'
import type { Identified, SignInServices } from './services.js'

/** Permission to open a session. Only `authorizeSignIn` gives one. */
export interface Authorized {
  kind: 'authorized'
  row: UserRow
  method: string
  profile?: Profile
  /** A plugin has let the user in without their second factor. */
  isFactorWaived?: boolean
}

type Verdict =
  Authorized | { kind: 'needs-second-factor'; factors: SecondFactor[] } | { kind: 'needs-set-up' }

async function isWaivedByPlugin(ctx: SignInServices, request: Incoming, row: UserRow) {
  for (const feature of ctx.features) {
    if (await feature.waivesSecondFactor?.(ctx, request, row)) return true
  }
  return false
}

async function refuses(ask: () => Promise<void>): Promise<boolean> {
  try {
    await ask()
    return false
  } catch (error) {
    if (error instanceof AuthError) return true
    throw error
  }
}

/**
 * Decides whether an identified user may have a session. Every sign-in method, the password grant
 * and the app's own `auth.startSession` pass through here, so none can admit a disabled user or
 * skip the second factor. It throws for a disabled user, a wrong answer to the second factor,
 * and a refusal by a plugin's `beforeSignIn` or the app's.
 */
export async function authorizeSignIn(
  ctx: SignInServices,
  request: Incoming,
  identified: Identified,
  answers: Answers = {},
): Promise<Verdict> {
  const { row, method, profile, actorId, app } = identified
  const recordFailure = (detail: string) =>
    record(ctx, 'sign-in-failed', { ...sourceOf(ctx, request), userId: row.id, detail })

  if (row.disabled) {
    await recordFailure('disabled')
    throw apiError(403, 'account-disabled', 'This account is disabled.')
  }

  const needsNoFactor = identified.isMultiFactor || actorId !== undefined || app !== undefined
  const factors = needsNoFactor ? [] : await acceptedFactors(ctx, row)
  const hasOnlyOneFactor = !needsNoFactor && factors.length === 0
  if (hasOnlyOneFactor && mustHaveSecondFactor(ctx, row)) return { kind: 'needs-set-up' }
  const factor = answeredFactor(factors, answers)
  const lacksAnswer = factors.length > 0 && !factor
  if (lacksAnswer && !(await isWaivedByPlugin(ctx, request, row))) {
    return { kind: 'needs-second-factor', factors }
  }
  if (factor) {
    const isRight = await factor.verify(ctx, row, answers[factor.field])
    if (!isRight) {
      await recordFailure('second factor')
      throw wrongAnswer(factor.field)
    }
  }

  const user = toUser(ctx, row)
  if (identified.isEnrolling) user.secondFactor = true
  const attempt = { user, method, profile, actorId, app, request }
  const isMultiFactor = identified.isMultiFactor || Boolean(factor)
  async function askPlugins() {
    for (const feature of ctx.features) {
      await feature.beforeSignIn?.(ctx, request, { ...identified, isMultiFactor })
    }
  }
  if (!lacksAnswer) await recordingRefusal(ctx, 'sign-in-refused', attempt, askPlugins)
  // A waiver must not shut out someone whom a plugin would admit with their second factor.
  else if (await refuses(askPlugins)) return { kind: 'needs-second-factor', factors }
  await beforeSignIn(ctx, attempt)
  return { kind: 'authorized', row, method, profile, isFactorWaived: lacksAnswer }
}
