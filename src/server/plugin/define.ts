import type { z } from 'zod'
import type { AuthEvent, Membership, User } from '../../protocol/index.js'
import type { Migrations } from '../../service/database/migrate.js'
import type { ContentSources } from '../../service/http/headers.js'
import type { Limit } from '../../service/limits/limits.js'
import type { Listener } from '../identity/events/services.js'
import type { Block, Catalogue } from '../identity/mail/types.js'
import type { RateLimit } from '../identity/settings/rate-limits.js'
import type { AppSession, Caller, ScopedCaller, Source } from '../identity/types.js'
import type { Account, Host, Identified, PluginRequest } from './host.js'
import type { CheckedRequest, OAuthExtension } from './oauth.js'
import type { DescribedRoute } from './route.js'
import type { SecondFactor, SignInMethod } from './sign-in.js'

type Awaitable<Value> = Value | Promise<Value>

export interface MailDraft {
  to: string
  subject: string
  /** Paragraphs, a link or a code. They are laid out as text and as HTML, and always stay text. */
  blocks: Block[]
  /** The language of those words. Default: `'en'`. */
  language?: string
  /** The recipient's own language, and the mail's facts, for the app's `renderMail`. */
  locale?: string | null
  data?: object
}

/** What a token of the plugin's own kind stands for. */
interface TokenHolder extends Pick<ScopedCaller, 'kind' | 'scopes' | 'organization' | 'client'> {
  /** The server reads this user, and admits nobody while they are disabled or gone. */
  userId?: string
}

/** What a plugin may bring. Only `id` is required. */
export interface PluginDefinition<
  Id extends string = string,
  Shape extends z.ZodRawShape = z.ZodRawShape,
  Api = unknown,
  Fields extends z.ZodRawShape = z.ZodRawShape,
  Proof extends z.ZodRawShape = z.ZodRawShape,
  Answer = unknown,
  Routes extends DescribedRoute = DescribedRoute,
  Options = z.output<z.ZodObject<Shape>>,
> {
  /** Letters, digits and dashes. Its data is stored under this name, so never change it. */
  id: Id
  /** The ids of the plugins that it builds on. The server does not start unless they are listed before it. */
  after?: readonly string[]
  /** Further options of the server, as zod schemas. `host.options` has their values. */
  options?: Shape
  /** Finds an option that does not fit the others. `need` ends the sentence "It must be …". */
  checkOptions?(
    host: Pick<Host<Options>, 'options' | 'settings'>,
  ): { option: string; need: string } | undefined
  /** The tables that these create are the plugin's. A row goes with the user in its `user_id`. */
  migrations?: Migrations
  /** Its rate limits, which the option `rateLimits` can tune by name. */
  limits?: Record<string, RateLimit>
  routes?(host: Host<Options>): Routes[]
  /** It appears as `auth.plugins.<id>`. */
  api?(host: Host<Options>): Api
  /** What anyone may know of its settings. It appears in `GET /auth/config`, as `plugins.<id>`. */
  config?(host: Host<Options>): object
  /** What its screens load from other sites. `auth.securityHeaders` adds these to its CSP. */
  contentSources?(host: Host<Options>): ContentSources
  /** For each kind that it queues: drafts the mail when its turn comes, or gives nothing. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  mail?: Record<string, (host: Host<Options>, job: any) => Awaitable<MailDraft | undefined>>
  /** The sentence of each notice that it sends, such as "A badge was added". */
  notices?: Record<string, Catalogue<string>>
  /** The types of event that it emits, such as `'note.added'`. */
  events?: readonly string[]
  /** Each gets its events after their commit, at least once. Waiting events follow its name. */
  listeners?(host: Host<Options>): Record<string, Listener>
  /** Further claims for each access token. */
  claims?(host: Host<Options>, user: User): Awaitable<object>
  signInMethod?: SignInMethod<Options, Fields, Proof>
  secondFactor?: SecondFactor<Options, Answer>
  /** Gives the function that says who holds a Bearer token, or `undefined` if it is not its own. */
  callers?(
    host: Host<Options>,
  ): (token: string, request: CheckedRequest) => Promise<TokenHolder | undefined>
  /** It opens the server's own OAuth routes to other apps. Only one plugin may have this. */
  oauth?(host: Host<Options>): OAuthExtension
  /**
   * Gives the function behind `auth.requireMember`, which throws to refuse. `names` are the one or
   * two texts by which the request has named an organisation. Only one plugin may have this.
   */
  members?(
    host: Host<Options>,
  ): (caller: Caller, names: string[], permission?: string) => Promise<Membership>
  /** The rules of `host.sessions.actAs`. */
  acting?: {
    /** It is asked at each request of such a session, which ends when no plugin allows it. */
    allows(host: Host<Options>, who: { user: User; actor: User }): Awaitable<boolean>
    onEnded?(
      host: Host<Options>,
      ended: { userId: string; actorId: string; at: number },
      source: Source,
    ): unknown
  }

  /** It runs before the handler of every route, such as `'POST /auth/sign-up'`, and may refuse. */
  beforeRoute?(
    host: Host<Options>,
    request: PluginRequest,
    call: { route: string; input: unknown; caller?: Caller },
  ): unknown
  /**
   * It runs before the password of a sign-in or a password grant is checked, and may refuse.
   * `limits` count this visitor's own failures. Give them back with a lower `max` to tighten them.
   */
  beforePassword?(
    host: Host<Options>,
    request: PluginRequest,
    attempt: { identifier: string; limits: Limit[] },
  ): Awaitable<Limit[] | void>
  /**
   * Whether this sign-in may go without the user's second factor. It then does not count as
   * `isMultiFactor`, and its session is not recent.
   */
  waivesSecondFactor?(
    host: Host<Options>,
    request: PluginRequest,
    user: Account,
  ): Awaitable<boolean>
  /** The user has passed every factor, by any method. Throw an `AuthError` to refuse the session. */
  beforeSignIn?(
    host: Host<Options>,
    request: PluginRequest,
    who: Identified & { actorId?: string; app?: string },
  ): unknown
  /** What `onCredentialsDropped` would remove, by name, so that the user can be warned first. */
  credentialsAtStake?(
    host: Host<Options>,
    user: Account,
  ): Awaitable<Record<string, boolean | string[]>>
  /** Whether the owner of the user's unproved phone number could get in, and so take the account. */
  canClaimByPhone?(host: Host<Options>, user: Account): Awaitable<boolean>

  // These run in the transaction of their change, which a throw undoes.

  /** The owner of an email or a number has taken the account over. Remove its creator's ways in. */
  onCredentialsDropped?(host: Host<Options>, user: Account, source: Source): unknown
  /** The email or the phone number has changed. Void whatever was sent to the old one. */
  onContactChanged?(
    host: Host<Options>,
    user: Account,
    change: { old: Account; source: Source },
  ): unknown
  /** Any event has been emitted, by the server or by a plugin. */
  onEvent?(host: Host<Options>, event: AuthEvent): unknown
  /** Another app's access has ended, or the user has signed out of the session that allowed it. */
  onAppSignedOut?(host: Host<Options>, session: AppSession): unknown
  /** The user is about to be deleted. */
  onUserDeleted?(host: Host<Options>, user: Account, source: Source): unknown

  /** It runs about every hour, to clear old rows away. */
  sweep?(host: Host<Options>): unknown
}

/** An entry of the option `plugins`. `Input` is what it adds to the server's options. */
export interface Plugin<
  Id extends string = string,
  Input = object,
  Api = unknown,
  Calls = unknown,
> {
  readonly id: Id
  /** Only the compiler sees this. */
  readonly '~types'?: { options: Input; api: Api; calls: Calls }
}

/**
 * Makes a plugin for the option `plugins`.
 *
 * @example
 * export const counter = () =>
 *   definePlugin({ id: 'counter', api: (host) => ({ has: (id: string) => host.users.get(id) }) })
 */
export function definePlugin<
  const Id extends string,
  Shape extends z.ZodRawShape = Record<never, never>,
  Api = undefined,
  Fields extends z.ZodRawShape = z.ZodRawShape,
  Proof extends z.ZodRawShape = z.ZodRawShape,
  Answer = unknown,
  Routes extends DescribedRoute = never,
>(
  definition: PluginDefinition<Id, Shape, Api, Fields, Proof, Answer, Routes>,
): Plugin<
  Id,
  keyof Shape extends never ? object : z.input<z.ZodObject<Shape>>,
  Api,
  NonNullable<Routes['~call']>
> {
  return definition
}
