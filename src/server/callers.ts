import type { Membership } from '../protocol/index.js'
import { bearerOf } from '../service/http/message.js'
import type { Context } from './identity/context.js'
import { apiError } from './identity/errors.js'
import { oauthPartsOf, type Feature, type Headed } from './identity/feature.js'
import { authenticate } from './identity/sessions/authenticate.js'
import type { Caller } from './identity/types.js'

/** RFC 6750, section 3. No value holds a quote or a backslash once it is escaped as in a URL. */
function challengeWith(parameters: Record<string, string>) {
  const escaped = (value: string) => value.replace(/[^ !#-[\]-~]+/g, encodeURIComponent)
  const pairs = Object.entries(parameters).map(([name, value]) => `${name}="${escaped(value)}"`)
  return { headers: { 'www-authenticate': `Bearer ${pairs.join(', ')}`.trim() } }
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
  const provider = oauthPartsOf(ctx)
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
      const caller = await holderOf(token, request)
      if (caller) return caller
    }
    return undefined
  }

  async function nobody(request: Headed, scopes: readonly string[]) {
    const parameters = await provider?.challenge(request, { scopes })
    const message = 'Send a live access token or API key, as a Bearer token.'
    return apiError(401, 'unauthenticated', message, challengeWith(parameters ?? {}))
  }

  /** `scopes` only go into the refusal, which tells an app what to ask for. */
  async function requireCaller(request: Headed, scopes: readonly string[]): Promise<Caller> {
    const caller = await callerOf(request)
    if (!caller) throw await nobody(request, scopes)
    return caller
  }

  async function lacking(caller: Caller, request: Headed, scopes: readonly string[]) {
    const parameters = await provider?.challenge(request, { scopes, caller })
    const challenge = { error: 'insufficient_scope', scope: scopes.join(' '), ...parameters }
    const message = `This needs the scope ${scopes.join(' and ')}.`
    return apiError(403, 'insufficient-scope', message, challengeWith(challenge))
  }

  function hasScopes(caller: Caller, scopes: readonly string[]): boolean {
    if (caller.kind === 'session') return true
    if (!scopes.every((scope) => caller.scopes.includes(scope))) return false
    withinScopes.add(caller)
    return true
  }

  /** `params` are the values of the route's parameter `organization`. */
  async function requireScopes(
    request: Headed,
    scopes: readonly string[],
    params: string[] = [],
  ): Promise<Caller> {
    const caller = await requireCaller(request, scopes)
    await admitByScopes(caller, request, scopes, params)
    return caller
  }

  async function admitByScopes(
    caller: Caller | undefined,
    request: Headed,
    scopes: readonly string[],
    params: string[],
  ): Promise<void> {
    if (!caller) throw await nobody(request, scopes)
    // What is for one organisation must not pass where another is named, even by this lesser check.
    const names = caller.organization ? namesIn(request, params) : []
    if (names.length > 0) await membershipOf?.(caller, names)
    if (!hasScopes(caller, scopes)) throw await lacking(caller, request, scopes)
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
    if (permission && !hasScopes(caller, [permission]))
      throw await lacking(caller, request, [permission])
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
