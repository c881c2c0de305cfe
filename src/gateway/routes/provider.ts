import { attempt } from '../../core/attempt.js'
import { SessionError } from '../../core/error.js'
import { notFound } from '../../service/errors.js'
import { json, type Reply } from '../../service/http/message.js'
import { logOfRequest } from '../../service/logger.js'
import type { Context } from '../context.js'
import { toRefusal } from '../errors.js'
import { localPath } from '../rules/paths.js'
import { askedAtOf } from '../rules/session-id.js'
import { digestOf } from '../sessions/store.js'
import type { Visit } from '../visit.js'

interface Beginning {
  credentials?: unknown
  remember: boolean
  askedAt: number
  returnTo?: string
}

/** What a cookie holds, sealed, while the browser is away at the provider. */
interface Flow extends Omit<Beginning, 'credentials'> {
  state: unknown
  expiresAt: number
}

const FLOW_PREFIX = 'flow-'
const FLOW_SECONDS = 600
/** That is about ten tabs. With more, a proxy would refuse every request for its Cookie header. */
const MAX_FLOW_BYTES = 6000
const MAX_RETURN_PATH = 700
/** The browser's client shows such a cookie's text as the reason why its sign-in failed. */
const NOTICE_PREFIX = 'handstamp-notice.'

/** Each flow has cookies of its own, named after the `state` that the provider will send back. */
const flowIdOf = (params: URLSearchParams): string =>
  digestOf(params.get('state') ?? '').slice(0, 12)

export async function leaveForProvider(
  ctx: Context,
  visit: Visit,
  { credentials, remember, askedAt, returnTo }: Beginning,
): Promise<Reply> {
  const { settings, sessions, cookies, vault } = ctx
  const redirectUri = `${settings.url}/_session/callback`
  const audiences = settings.apis.flatMap(({ audience }) => audience ?? [])
  const { url, state } = await sessions.ask(
    (http) => settings.backend.redirect!(credentials, http, { redirectUri, audiences }),
    visit.ip,
  )
  const flow: Flow = {
    state,
    remember,
    askedAt,
    returnTo: returnTo && returnTo.length <= MAX_RETURN_PATH ? localPath(returnTo) : undefined,
    expiresAt: Date.now() + FLOW_SECONDS * 1000,
  }
  const id = flowIdOf(new URL(url).searchParams)
  const sealed = await vault.seal('gateway-flow', flow)
  const cleared = cookies.clearOldest(visit.request, FLOW_PREFIX, MAX_FLOW_BYTES - sealed.length)
  for (const cookie of cleared) visit.setCookie(cookie)
  visit.setCookie(cookies.set(FLOW_PREFIX + id, sealed, FLOW_SECONDS, 'Lax'))
  return json({ redirect: url, flow: id })
}

async function takeFlow(
  { cookies, vault }: Context,
  visit: Visit,
  response: URLSearchParams,
): Promise<Flow | undefined> {
  const name = FLOW_PREFIX + flowIdOf(response)
  const sealed = cookies.read(visit.request).get(name)
  if (!sealed) return undefined
  visit.setCookie(cookies.clear(name))
  const flow = await attempt(() => vault.open<Flow>('gateway-flow', sealed))
  return flow && flow.expiresAt > Date.now() ? flow : undefined
}

/** The provider's way back. Whatever happens, the browser goes on to a page of the app. */
export async function finishAtProvider(ctx: Context, visit: Visit): Promise<Reply> {
  const { settings, sessions } = ctx
  const { backend } = settings
  if (!backend.callback) throw notFound('route')
  const response = new URLSearchParams(visit.request.query)
  const flow = await takeFlow(ctx, visit, response)

  try {
    if (!flow) {
      throw new SessionError(
        'invalid-credentials',
        'This sign-in began elsewhere, or too long ago. Try again.',
      )
    }
    // Another tab may have signed in since this one left. Whoever comes back last is the user.
    const latest = await visit.latestId()
    const askedAt = Math.max(flow.askedAt, latest ? askedAtOf(latest) + 1 : 0)
    const beganAt = Date.now()
    const started = await ctx.limitSignIn(visit.request, {}, () =>
      sessions.start((http) => backend.callback!(response, flow.state, http), askedAt, visit.ip),
    )
    await ctx.logouts?.checkSignIn(started.session.id, beganAt)
    await visit.begin(started, flow.remember)
  } catch (error) {
    const { code, message } = toRefusal(error, logOfRequest(ctx.log, visit.request.id))
    const text = new URLSearchParams({ code, message: message.slice(0, 300) })
    visit.setCookie(
      `${NOTICE_PREFIX}${flowIdOf(response)}=${text}; Path=/; SameSite=Lax; Max-Age=60`,
    )
  }
  const location = new URL(settings.url).origin + (flow?.returnTo ?? `${settings.appPath}/`)
  return { status: 303, headers: { location, 'referrer-policy': 'no-referrer' } }
}
