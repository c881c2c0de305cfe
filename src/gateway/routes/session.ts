import { z } from 'zod'
import { withDeadline } from '../../service/deadline.js'
import { featureOff } from '../../service/errors.js'
import { readInput } from '../../service/http/input.js'
import { json, NO_CONTENT, type Reply } from '../../service/http/message.js'
import type { Context } from '../context.js'
import { sessionEnded } from '../errors.js'
import { inTime } from '../proxy/uploads.js'
import { isSessionId } from '../rules/session-id.js'
import type { Session } from '../sessions/store.js'
import type { Visit } from '../visit.js'
import { listApis } from './apis.js'
import { receiveLogout } from './backchannel-logout.js'
import { bindingRoutes } from './binding.js'
import { hideEndSessionUrl, leaveToEndSession } from './end-session.js'
import { finishAtProvider, leaveForProvider } from './provider.js'
import type { Route } from './route.js'

/** The largest time that fits into a session's id. It is in the year 2120. */
const MAX_ASKED_AT = 4.7e12

/** Servers take no larger header. */
const MAX_TOKEN = 16_000

const beginning = {
  remember: z.boolean().default(true),
  askedAt: z.number().min(0).max(MAX_ASKED_AT).default(Date.now),
}
const signInInput = z.object({
  ...beginning,
  credentials: z.unknown().optional(),
  returnTo: z.string().optional(),
})
const signOutInput = z.object({
  session: z.string().refine(isSessionId, 'This is no session id.').nullish(),
})

// What a browser says of the user or of the lifetime is dropped here.
const token = z
  .string()
  .max(MAX_TOKEN)
  .regex(/^[\x20-\x7e]*$/, 'A token is plain ASCII')
  .nullish()
  .transform((text) => text || undefined)
const grant = z
  .object({ accessToken: token, refreshToken: token, extra: z.unknown().optional() })
  .refine(({ accessToken, refreshToken }) => accessToken || refreshToken, 'It holds no token.')
const adoptInput = z.object({ ...beginning, grant })

const bodyOf = <Input>({ settings }: Context, schema: z.ZodType<Input>, { request }: Visit) =>
  inTime(readInput({ method: 'POST' }, schema, request), settings.stallMs)

const describe = ({ id, user, roles }: Session): Reply => json({ session: id, user, roles })

async function show({ sessions }: Context, visit: Visit): Promise<Reply> {
  const session = await visit.session()
  if (!session) throw sessionEnded('Nobody is signed in.')
  const reloads = new URLSearchParams(visit.request.query).has('reload')
  return describe(reloads ? await sessions.reloadUser(session, visit.ip) : session)
}

async function signIn(ctx: Context, visit: Visit): Promise<Reply> {
  const { backend } = ctx.settings
  const input = await bodyOf(ctx, signInInput, visit)
  if (backend.redirect) return leaveForProvider(ctx, visit, input)

  const { credentials, remember, askedAt } = input
  const started = await ctx.limitSignIn(visit.request, credentials, () =>
    ctx.sessions.start(
      (http) => backend.signIn(credentials, http, { remember }),
      askedAt,
      visit.ip,
    ),
  )
  await visit.begin(started, remember)
  return describe(started.session)
}

async function adopt(ctx: Context, visit: Visit): Promise<Reply> {
  const { settings, sessions, log } = ctx
  if (!settings.adopt) throw featureOff('Handing tokens over', 'The option adopt')
  const { grant, remember, askedAt } = await bodyOf(ctx, adoptInput, visit)
  const started = await ctx.limitSignIn(visit.request, {}, () =>
    sessions.adopt(grant, askedAt, visit.ip, visit.proofs?.admit),
  )
  if (!started.session.user) {
    log.warn({}, 'A session that was handed over has no user or roles. Give the backend a user()')
  }
  await visit.begin(started, remember)
  return describe(started.session)
}

async function signOut(ctx: Context, visit: Visit): Promise<Reply> {
  const { settings } = ctx
  const { session } = await bodyOf(ctx, signOutInput, visit)
  const [telling] = await visit.signOut(session ?? undefined)
  // The session is over. A slow backend is not worth the browser's whole time limit.
  const told = telling && (await withDeadline(telling, settings.timeout / 2, () => undefined))
  if (told?.result === undefined) return NO_CONTENT
  if (!told.secretUrl) return json({ result: told.result })
  const endSessionUrl = await hideEndSessionUrl(ctx, visit, told.secretUrl)
  return json({ result: { ...told.result, endSessionUrl } })
}

/** Tells `handstamp/ui` what the backend's sign-in takes. */
async function describeSignIn({ settings: { backend } }: Context): Promise<Reply> {
  const { fields, secondStep } = backend.signInForm ?? {}
  return json({ fields, secondStep, redirects: Boolean(backend.redirect) })
}

export const sessionRoutes: Route[] = [
  { method: 'GET', path: '/_session', handle: show },
  { method: 'GET', path: '/_session/form', handle: describeSignIn },
  { method: 'GET', path: '/_session/apis', handle: listApis },
  { method: 'POST', path: '/_session/sign-in', handle: signIn },
  { method: 'POST', path: '/_session/sign-out', handle: signOut },
  { method: 'POST', path: '/_session/adopt', handle: adopt },
  { method: 'GET', path: '/_session/callback', handle: finishAtProvider },
  { method: 'GET', path: '/_session/end', handle: leaveToEndSession },
  { method: 'POST', path: '/_session/backchannel-logout', handle: receiveLogout },
  ...bindingRoutes,
]
