import { waitAtMost } from '../../service/deadline.js'
import { AuthError } from '../../service/errors.js'
import type { Incoming } from '../../service/http/message.js'
import { SECOND } from '../../service/settings/duration.js'
import { answerOf } from './answer-of.js'
import { record } from './audit/record.js'
import { describeRequest, sourceOf } from './audit/source.js'
import type { Scope, Services } from './services.js'
import type { HookEvent } from './settings/customizing.js'
import type { Users } from './types.js'

// The app's own rules. None is called inside a transaction, so a slow one holds no lock.

export interface HookServices extends Services {
  /** Makes the `users` that a hook gets. It is handed in, since its own code calls the hooks. */
  manageUsers(scope: Scope): Users
}

export interface Attempt extends Pick<
  HookEvent,
  'user' | 'method' | 'profile' | 'actorId' | 'app'
> {
  request: Incoming
}

function eventOf(ctx: HookServices, attempt: Attempt): HookEvent {
  const request = describeRequest(ctx, attempt.request)
  return { ...attempt, request, ip: request.ip, users: ctx.manageUsers(ctx) }
}

/** After this the reply goes out, and the hook carries on. */
const AFTER_MS = 2 * SECOND

/** An `AuthError` with which the app's hook, or a plugin's, has refused a sign-up or a sign-in. */
export class HookRefusal extends AuthError {}

/** Runs `ask`. If it refuses, that is recorded as `event`. */
export async function recordingRefusal(
  ctx: HookServices,
  event: 'sign-up-refused' | 'sign-in-refused',
  { user, request, actorId }: Attempt,
  ask: () => Promise<unknown>,
): Promise<void> {
  try {
    await ask()
  } catch (error) {
    if (!(error instanceof AuthError)) throw error
    const userId = event === 'sign-in-refused' ? user.id : undefined
    await record(ctx, event, { ...sourceOf(ctx, request), userId, actorId, detail: error.code })
    throw new HookRefusal(error.status, error.code, error.message, error.details)
  }
}

async function ask(ctx: HookServices, name: 'beforeSignUp' | 'beforeSignIn', attempt: Attempt) {
  const hook = ctx.settings.hooks[name]
  if (!hook) return
  const event = name === 'beforeSignUp' ? 'sign-up-refused' : 'sign-in-refused'
  await recordingRefusal(ctx, event, attempt, () =>
    answerOf(`hooks.${name}`, () => hook(eventOf(ctx, attempt))),
  )
}

async function tell(ctx: HookServices, name: 'afterSignUp' | 'afterSignIn', attempt: Attempt) {
  const hook = ctx.settings.hooks[name]
  if (!hook) return
  const running = Promise.resolve()
    .then(() => hook(eventOf(ctx, attempt)))
    .catch((error) => {
      const stack = error instanceof Error ? error.stack : String(error)
      ctx.log.error({ hook: name, userId: attempt.user.id, stack }, 'A hook failed')
    })
  await waitAtMost(AFTER_MS, running)
}

export const beforeSignUp = (ctx: HookServices, attempt: Attempt) =>
  ask(ctx, 'beforeSignUp', attempt)
export const beforeSignIn = (ctx: HookServices, attempt: Attempt) =>
  ask(ctx, 'beforeSignIn', attempt)
export const afterSignUp = (ctx: HookServices, attempt: Attempt) =>
  tell(ctx, 'afterSignUp', attempt)
export const afterSignIn = (ctx: HookServices, attempt: Attempt) =>
  tell(ctx, 'afterSignIn', attempt)
