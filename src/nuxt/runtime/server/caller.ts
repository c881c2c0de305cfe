import { createError, type H3Event } from 'h3'
import type { AuthServer, Caller } from 'handstamp/server'
import type { AppCaller, AppPermission, Membership } from '../types.js'
import { guardLaterParams, organizationParamsOf } from './organization-param.js'
import { headOf } from './request.js'
import { askService, isShared, keepPrivate, sessionOf, signInFirst } from './session.js'

/** A request keeps its caller, so that `requireMember` knows that `requireScope` has admitted it. */
const holders = new WeakMap<H3Event, Caller>()

async function holderOfToken(event: H3Event): Promise<Caller | undefined> {
  if (!event.headers.has('authorization') || isShared(event)) return undefined
  const caller =
    holders.get(event) ??
    (await askService(event, (service) => service.auth!.callerOf(headOf(event, service))))
  if (caller && caller.kind !== 'session') holders.set(event, caller)
  if (caller) keepPrivate(event, caller.kind === 'session' ? caller.user.roles : undefined)
  return caller
}

/**
 * Who the request comes from: a session, an API key or another app. Check its `kind` and `scopes`.
 * It gives `undefined` for a guest, as `sessionOf` does, and throws a 503 during an outage.
 *
 * @example
 * export default defineEventHandler(async (event) => (await callerOf(event))?.kind ?? 'guest')
 */
export async function callerOf(event: H3Event): Promise<AppCaller | undefined> {
  // A key keeps to its scopes, even in a browser whose cookies would allow more.
  const holder = await holderOfToken(event)
  if (holder) return holder as AppCaller
  const found = await sessionOf(event)
  if (!found) return undefined
  return { kind: 'session', user: found.user, sessionId: found.session, scopes: [] } as AppCaller
}

async function requireCaller(event: H3Event, scopes: readonly string[]): Promise<AppCaller> {
  const caller = await callerOf(event)
  if (caller) return caller
  // This refusal is asked for only for its `WWW-Authenticate`, which tells an app where to get a token.
  await check(event, (auth, request) => auth.checkScopes(undefined, request, { scopes })).catch(
    () => {},
  )
  throw signInFirst(event)
}

/** Runs one of the auth server's checks. Its refusal becomes Nitro's, with the problem as `data`. */
async function check<Result>(
  event: H3Event,
  run: (auth: AuthServer, request: Request) => Promise<Result>,
): Promise<Result> {
  const service = await askService(event, async (service) => service)
  try {
    return await run(service.auth!, headOf(event, service))
  } catch (error) {
    const reply = service.auth!.errorResponse(error)
    for (const name of ['www-authenticate', 'retry-after']) {
      const value = reply.headers.get(name)
      if (value) event.node.res.setHeader(name, value)
    }
    const problem = (await reply.json()) as { detail: string }
    throw createError({ status: reply.status, message: problem.detail, data: problem })
  }
}

/**
 * Admits a session, or a key or an app's token that has all of `scopes`. It throws a 401 for a
 * guest, a 403 for a token that lacks one, and a 404 for the key of another organisation.
 *
 * @example
 * const { user } = await requireScope(event, 'orders:read')
 */
export async function requireScope(
  event: H3Event,
  ...scopes: string[] | [list: readonly string[]]
): Promise<AppCaller> {
  const caller = await requireCaller(event, scopes.flat())
  const param = organizationParamsOf(event)
  const need = { scopes: scopes.flat(), param }
  await check(event, (auth, request) => auth.checkScopes(caller, request, need))
  if (caller.organization) guardLaterParams(event, [caller.organization, ...param])
  return caller
}

/**
 * Admits a member of the organisation in the route's `[organization]`, or in the header
 * `Handstamp-Organization`. A key or an app needs `permission` among its scopes too.
 *
 * @example
 * const { organization } = await requireMember(event, 'orders:read')
 */
export async function requireMember(
  event: H3Event,
  permission?: AppPermission,
): Promise<{ caller: AppCaller; organization: Membership }> {
  const caller = await requireCaller(event, permission ? [permission] : [])
  const param = organizationParamsOf(event)
  const organization = await check(event, (auth, request) =>
    auth.membershipOf(caller, request, { param, permission }),
  )
  guardLaterParams(event, [organization.id, organization.slug, ...param])
  return { caller: { ...caller, organization: organization.id }, organization }
}
