import type { z } from 'zod'
import type { Membership, User } from '../../protocol/index.js'
import type { Migrations } from '../../service/database/migrate.js'
import type { ContentSources } from '../../service/http/headers.js'
import type { Incoming } from '../../service/http/message.js'
import type { Limit } from '../../service/limits/limits.js'
import type { Context } from './context.js'
import type { Listener } from './events/services.js'
import type { Route } from './route.js'
import type { RateLimit } from './settings/rate-limits.js'
import type { Settings } from './settings/settings.js'
import type { Confirmation, SignInMethod } from './sign-in/services.js'
import type { Caller, ScopedCaller } from './types.js'
import type { UpkeepHooks } from './upkeep/services.js'

/** All that a check reads of a request. */
export type Headed = Pick<Incoming, 'header' | 'path'>

/** `plugin/oauth.ts` describes each member. */
export interface OAuthParts {
  metadata(): { grant_types_supported: string[] }
  keys(): Promise<{ kid: string }[]>
  token(request: Incoming): Promise<object | undefined>
  revoke(request: Incoming, token: string): Promise<boolean>
  challenge(
    request: Headed,
    need: { scopes: readonly string[]; caller?: Caller },
  ): Promise<Record<string, string>>
}

/**
 * One part of the server: a folder of `features/`, or a plugin as `host/` has adapted it. Its hooks
 * apply while it is off too, since its data remains. `Options` is what it adds to `AuthOptions`.
 *
 * Every feature's files are loaded at start, so it imports a library with `await import()`, at the
 * place where it is used. Then a feature that is off loads none.
 */
export interface Feature<Options = object> extends UpkeepHooks {
  /** It comes from the option `plugins`, so its migrations and its `config` stand apart. */
  isListed?: true
  /** A schema for each option. Wrap one in `variable()` to give it a `HANDSTAMP_*` variable. */
  options?: { [Name in keyof Options]-?: z.ZodType }
  /** Finds an option that does not fit the others. `need` ends the sentence "It must be …". */
  checkOptions?(settings: Settings): { option: string; need: string } | undefined
  limits?: Record<string, RateLimit>
  routes?: Route[] | ((ctx: Context) => Route[])
  /** It runs before every route's handler, and may refuse. */
  beforeRoute?(
    ctx: Context,
    request: Incoming,
    call: { route: string; input: unknown; caller?: Caller },
  ): unknown
  /** It may refuse, or give the visitor's own limits back with a lower `max`. */
  beforePassword?(
    ctx: Context,
    request: Incoming,
    attempt: { identifier: string; limits: Limit[] },
  ): Limit[] | void | Promise<Limit[] | void>
  contentSources?(ctx: Context): ContentSources
  /** Gives the function that says who holds a Bearer token of its own kind. */
  callers?(ctx: Context): (token: string, request: Headed) => Promise<ScopedCaller | undefined>
  oauth?(ctx: Context): OAuthParts
  members?(
    ctx: Context,
  ): (caller: Caller, names: string[], permission?: string) => Promise<Membership>
  claims?(ctx: Context, user: User): object | Promise<object>
  /** The types of event that it emits. */
  events?: readonly string[]
  listeners?(ctx: Context): Record<string, Listener>
  api?(ctx: Context): unknown
  /**
   * They run whether the feature is on or off, after those of the features before it. They may only
   * add to the schema, since an older version must still run on the result.
   */
  migrations?: Migrations
  /** The tables and sequences that it owns. On PostgreSQL they are closed to other roles. */
  tables?: string[]
  /** What it adds to the reply of `GET /auth/config`, whether it is on or off. */
  config?(ctx: Context): object
}

/** What the listed OAuth provider, if there is one, adds to the server's own routes. */
export function oauthPartsOf(ctx: Context): OAuthParts | undefined {
  const features: readonly Feature[] = ctx.features
  return features.find((feature) => feature.oauth)?.oauth!(ctx)
}

/** The checked values of a feature's own options. */
export function optionsOf<Shape extends z.ZodRawShape>(settings: Settings, shape: Shape) {
  const all: Record<string, unknown> = settings
  const own = Object.keys(shape).map((name) => [name, all[name]])
  return Object.fromEntries(own) as z.output<z.ZodObject<Shape>>
}

// These do nothing at run time. They let the compiler type each function's input from the fields.

export const defineSignInMethod = <Fields extends z.ZodRawShape>(
  method: SignInMethod<Fields, Context>,
) => method as SignInMethod

export const defineConfirmation = <Fields extends z.ZodRawShape>(
  confirmation: Confirmation<Fields, Context>,
) => confirmation as Confirmation

/** Joins the fields that several features add to one body. */
export const joinFields = (parts: { fields: z.ZodRawShape }[]): z.ZodRawShape =>
  Object.assign({}, ...parts.map(({ fields }) => fields))
