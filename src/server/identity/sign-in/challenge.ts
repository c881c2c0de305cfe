import type { GrantReply } from '../../../protocol/index.js'
import type { Incoming, Reply } from '../../../service/http/message.js'
import { MINUTE } from '../../../service/settings/duration.js'
import { sourceOf } from '../audit/source.js'
import type { Context, Identified } from '../context.js'
import { apiError, wrongAnswer } from '../errors.js'
import { startSession, type SessionOptions } from '../sessions/start.js'
import { guessAtTicket, issueTicket, takeTicket } from '../tickets/tickets.js'
import { getUser } from '../users/queries.js'
import { authorizeSignIn } from './authorize.js'
import { requireAnswer, secondFactorsOf, type Answers } from './second-factors.js'
import { challengeExpired, checkSetUp, finishSetUp, startSetUp } from './set-up.js'

const CHALLENGE_MS = 5 * MINUTE
/** Long enough to install an authenticator app. */
const SET_UP_MS = 30 * MINUTE

/** Starts a session for an identified user, or throws a `challenge` for their second factor. */
export async function signInOrChallenge(
  ctx: Context,
  request: Incoming,
  identified: Identified,
  options: SessionOptions,
): Promise<Reply<GrantReply>> {
  const verdict = await authorizeSignIn(ctx, request, identified)
  if (verdict.kind === 'authorized') return startSession(ctx, request, verdict, options)

  const { row, method } = identified
  const data = { ...options, way: method, stamp: row.stamp }
  if (verdict.kind === 'needs-set-up') {
    const { type, prompt, details } = await startSetUp(ctx, row)
    const ticket = { userId: row.id, data: { ...data, setUp: details }, ttlMs: SET_UP_MS }
    const token = await issueTicket(ctx, 'challenge', ticket)
    const challenge = { type, token, userId: row.id, ...details }
    throw apiError(401, 'challenge', prompt, { extra: { challenge } })
  }

  const token = await issueTicket(ctx, 'challenge', { userId: row.id, data, ttlMs: CHALLENGE_MS })
  const { type, prompt } = verdict.factors[0]!
  const challenge = { type, token }
  for (const factor of verdict.factors) {
    Object.assign(challenge, await factor.challengeDetails?.(ctx, row))
  }
  throw apiError(401, 'challenge', prompt, { extra: { challenge } })
}

/** The second request of a sign-in: the challenge's token, and the answer to it. */
export async function answerChallenge(
  ctx: Context,
  request: Incoming,
  token: string,
  answers: Answers,
): Promise<Reply<GrantReply>> {
  // This comes first, so that a request with no answer uses up none of the challenge's guesses.
  const { field } = requireAnswer(secondFactorsOf(ctx.features), answers)
  const ticket = await guessAtTicket(ctx, 'challenge', token)
  const row = ticket && (await getUser(ctx, ticket.userId))
  if (!row || row.stamp !== ticket.data.stamp) throw challengeExpired()

  const { way: method, remember, delivery, setUp } = ticket.data
  if (setUp) {
    const columns = await checkSetUp(ctx, setUp, answers)
    // The factor is stored only afterwards, so that a refused sign-in leaves the account as it was.
    const identified = { row: { ...row, ...columns }, method, isMultiFactor: true }
    const verdict = await authorizeSignIn(ctx, request, identified)
    if (verdict.kind !== 'authorized') throw challengeExpired()
    // Enrolling voids every ticket of the user's, and this one with them.
    const enrolled = await finishSetUp(ctx, row, columns, sourceOf(ctx, request))
    return startSession(ctx, request, { ...verdict, row: enrolled }, { remember, delivery })
  }

  const verdict = await authorizeSignIn(ctx, request, { row, method }, answers)
  // The answer was for a factor that this user does not have.
  if (verdict.kind !== 'authorized') throw wrongAnswer(field)
  if (!(await takeTicket(ctx, 'challenge', token))) throw challengeExpired()
  return startSession(ctx, request, verdict, { remember, delivery })
}
