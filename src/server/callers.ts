import type { Membership } from '../protocol/index.js'
import { bearerOf, type Incoming } from '../service/http/message.js'
import type { Context } from './identity/context.js'
import { apiError } from './identity/errors.js'
import type { Feature } from './identity/feature.js'
import { authenticate } from './identity/sessions/authenticate.js'
import type { Caller } from './identity/types.js'

/** All that a check reads of a request. */
export type Headed = Pick<Incoming, 'header'>

const nobody = () =>
  apiError(401, 'unauthenticated', 'Send a live access token or API key, as a Bearer token.')

/** RFC 6750, section 3.1. */
function lacking(scopes: readonly string[]) {
  const challenge = `Bearer error="insufficient_scope", scope="${encodeURI(scopes.join(' ')).replaceAll('%20', ' ')}"`
  const message = `This needs the scope ${scopes.join(' and ')}.`
  return apiError(403, 'insufficient-scope', message, {
    headers: { 'www-authenticate': challenge },
  })
}

const noScopeNamed = () =>
  apiError(403, 'insufficient-scope', 'This route names no scope, so it admits only a session.')

const ORGANIZATION_HEADER = 'handstamp-organization'

const NO_PLUGIN =
  'requireMember needs organizations() from handstamp/plugins in the option plugins.'

/** The route's parameters come first. A request may name one organisation in several ways. */
function namesIn(request: Headed, params: string[]): string[] {
  const names = [...params, request.header(ORGANIZATION_HEADER) ?? '']
  return [...new Set(names.map((name) => name.trim()).filter(Boolean))]
}

/** Every kind of caller. What admits only a session never comes here, so it cannot admit a key. */
export function createCallers(ctx: Context, features: readonly Feature[]) {
  const ofPlugins = features.flatMap((feature) => feature.callers?.(ctx) ?? [])
  const membershipOf = features.find((feature) => feature.members)?.members!(ctx)
  /** The keys and apps whose scopes a check has found to be enough for their request. */
  const withinScopes = new WeakSet<Caller>()

  async function callerOf(request: Headed): Promise<Caller | undefined> {
    const authorization = request.header('authorization')
    const token = bearerOf(authorization)
    if (!token) return undefined
    const session = await authenticate(ctx, authorization)
    if (session) {
      const { user, sessionId, tokenExpiresAt } = session
      const caller: Caller = { kind: 'session', user, sessionId, scopes: [] }
      return tokenExpiresAt === undefined ? caller : { ...caller, tokenExpiresAt }
    }
    for (const holderOf of ofPlugins) {
      const caller = await holderOf(token)
      if (caller) return caller
    }
    return undefined
  }

  async function requireCaller(request: Headed): Promise<Caller> {
    const caller = await callerOf(request)
    if (!caller) throw nobody()
    return caller
  }

  function checkScopes(caller: Caller, scopes: readonly string[]): void {
    if (caller.kind === 'session') return
    if (!scopes.every((scope) => caller.scopes.includes(scope))) throw lacking(scopes)
    withinScopes.add(caller)
  }

  /** `params` are the values of the route's parameter `organization`. */
  async function requireScopes(
    request: Headed,
    scopes: readonly string[],
    params: string[] = [],
  ): Promise<Caller> {
    const caller = await requireCaller(request)
    await admitByScopes(caller, request, scopes, params)
    return caller
  }

  async function admitByScopes(
    caller: Caller,
    request: Headed,
    scopes: readonly string[],
    params: string[],
  ): Promise<void> {
    // What is for one organisation must not pass where another is named, even by this lesser check.
    const names = caller.organization ? namesIn(request, params) : []
    if (names.length > 0) await membershipOf?.(caller, names)
    checkScopes(caller, scopes)
  }

  async function requireMembership(
    caller: Caller,
    request: Headed,
    params: string[],
    permission?: string,
  ): Promise<Membership> {
    if (!membershipOf) throw new TypeError(NO_PLUGIN)
    const names = namesIn(request, params)
    if (names.length === 0) {
      const message = 'Name an organisation in the path, or in the header Handstamp-Organization.'
      throw apiError(400, 'organization-required', message)
    }
    const membership = await membershipOf(caller, names, permission)
    if (permission) checkScopes(caller, [permission])
    if (caller.kind !== 'session' && !withinScopes.has(caller)) throw noScopeNamed()
    return membership
  }

  function requireOrganizations(): void {
    if (!membershipOf) throw new TypeError(NO_PLUGIN)
  }

  return {
    callerOf,
    requireCaller,
    requireScopes,
    admitByScopes,
    requireMembership,
    requireOrganizations,
    isWithinScopes: (caller: unknown): caller is Caller => withinScopes.has(caller as Caller),
  }
}

export type Callers = ReturnType<typeof createCallers>
