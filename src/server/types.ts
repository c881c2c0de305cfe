import type { IncomingMessage } from 'node:http'
import type { MiddlewareHandler } from 'hono'
import type { Membership, User } from '../protocol/index.js'
import type { AnyDatabase } from '../service/database/database.js'
import type { Migrations } from '../service/database/migrate.js'
import type { Connection } from '../service/http/fetch.js'
import type { NodeMiddleware } from '../service/http/node.js'
import type { ResealResult } from '../service/secrets/reseal.js'
import type { AppMail } from './app-mail.js'
import type { Events } from './events.js'
import type { UserTransfer } from './features/import/types.js'
import type { Access } from './identity/route.js'
import type { Caller, SessionUser, Users } from './identity/types.js'
import type { RequestSession, SessionOfOptions } from './session-of.js'

/** For `new Hono<AuthEnv>()`: `requireUser` sets `c.var.user`, `sessionId` and `caller`. */
export interface AuthEnv<Who extends User = User> {
  Variables: SessionUser<Who> & { caller: Caller<Who> }
}

/** `requireScope` sets `c.var.caller`, which need not have a user. */
export interface CallerEnv<Who extends User = User> {
  Variables: { caller: Caller<Who> }
}

/** `requireMember` sets `c.var.organization` too. Use its `id` in every query. */
export interface MemberEnv<Who extends User = User> {
  Variables: { caller: Caller<Who>; organization: Membership }
}

/** The permissions that the listed `organizations()` knows. */
export type PermissionIn<Apis> = Apis extends {
  organizations: { permissions: readonly (infer Name extends string)[] }
}
  ? Name
  : string

/**
 * Nothing, which admits every user, or the roles of which any one admits. An empty list admits
 * nobody, so give a list as it is: spread, an empty one would be nothing.
 */
export type Roles = string[] | [list: readonly string[]]

export interface StartSessionOptions {
  /** `false`: the cookie goes when the browser closes. Default: `true`. */
  remember?: boolean
  /**
   * Where the refresh token goes: in a `'cookie'` (the default), or in the `'body'`, for
   * `/oauth/token`. With `'none'` the session lasts as long as its one access token.
   */
  refresh?: 'cookie' | 'body' | 'none'
  /** For the IP address in the device list and the audit log. */
  connection?: Connection
}

/** `Who` is the type of its users, with the app's own fields. `Apis` are its plugins'. */
export interface AuthServer<Who extends User = User, Apis = object> {
  /** The public URL, with no last slash. */
  readonly url: string
  /** Where its routes are below `url`: `'/auth'`, unless the option says otherwise. */
  readonly basePath: string
  /** Every origin that may call from a browser. */
  readonly origins: readonly string[]
  /** Every route that it answers, its plugins' too. A `{parameter}` stands for one segment. */
  readonly routeTable: readonly { method: string; path: string; access: Access }[]
  /** Each listed plugin's `api`, by its id. */
  readonly plugins: Apis
  /** Answers the server's routes, and 404 for any other. It never rejects. */
  fetch(request: Request, connection?: Connection): Promise<Response>
  /** Hono middleware that answers the server's routes, and passes the rest on. */
  readonly routes: MiddlewareHandler
  /** Hono middleware: 401 without a live session, and 403 without any one of `roles`. */
  requireUser(...roles: Roles): MiddlewareHandler<AuthEnv<Who>>
  /** Hono middleware: it admits a session, or a key or an app's token that has all of `scopes`. */
  requireScope(...scopes: Roles): MiddlewareHandler<CallerEnv<Who>>
  /**
   * Hono middleware: it admits a member of the organisation in the route's `:organization` or the
   * header `Handstamp-Organization`. A key or an app needs `permission` among its scopes too.
   */
  requireMember(permission?: PermissionIn<Apis>): MiddlewareHandler<MemberEnv<Who>>
  /** Hono middleware for an app's own pages: a strict CSP, and the other security headers. */
  readonly securityHeaders: MiddlewareHandler
  /** The same for Express. The checks set `res.locals.caller`, `user` and `sessionId`. */
  readonly express: {
    routes: NodeMiddleware
    requireUser(...roles: Roles): NodeMiddleware
    requireScope(...scopes: Roles): NodeMiddleware
    /** It sets `res.locals.organization` too. */
    requireMember(permission?: PermissionIn<Apis>): NodeMiddleware
  }
  /** For any other framework: who holds this `Authorization` header, if their session is live. */
  authenticate(authorization: string | null | undefined): Promise<SessionUser<Who> | undefined>
  /** Who holds a request's Bearer token: a session, a key or an app. Check its `kind` and `scopes`. */
  callerOf(request: Request | IncomingMessage): Promise<Caller<Who> | undefined>
  /** The check of `requireScope` for any framework. It rejects and takes `param` as `membershipOf`. */
  checkScopes(
    caller: Caller<Who> | undefined,
    request: Request | IncomingMessage,
    need: { scopes: readonly string[]; param?: string | string[] },
  ): Promise<void>
  /**
   * The check of `requireMember` for any framework, which rejects with an `AuthError`. `param` is
   * the route's own name for the organisation, if it has one.
   */
  membershipOf(
    caller: Caller<Who>,
    request: Request | IncomingMessage,
    need?: { param?: string | string[]; permission?: PermissionIn<Apis> },
  ): Promise<Membership>
  /**
   * Who a request comes from, by its Bearer token or else its cookies, or `undefined` for a guest.
   * It sets no cookie and spends no token. The result's `fetch` reaches paths that are not this
   * server's through `app`, which by default calls the public URL. During an outage it rejects, and
   * so it does while a bound session's browser cannot refresh.
   */
  sessionOf(request: Request, options?: SessionOfOptions): Promise<RequestSession<Who> | undefined>
  /** The reply for an error of an app's route: an `AuthError`'s own, 503 in an outage, or 500. */
  errorResponse(error: unknown): Response

  /**
   * Signs in a user whom your own route has identified, and gives the reply of `/auth/sign-in`:
   * tokens, or the `challenge` for a second factor, or the refusal of a disabled user.
   */
  startSession(request: Request, userId: string, options?: StartSessionOptions): Promise<Response>
  /** True the first time that any process sees `nonce` within `ttl`, such as `'5m'`. */
  claimNonce(nonce: string, ttl: string): Promise<boolean>
  readonly events: Events<Who>
  readonly mail: AppMail
  readonly users: Users<Who> & UserTransfer
  /** Runs in the transaction that deletes the user, as `db` and `users` then do. A throw undoes it. */
  onUserDeleted(hook: (user: Who, db: AnyDatabase) => unknown): void

  /** The server's own tables start with `auth_`. PostgreSQL's `bigint` arrives as a number. */
  readonly db: AnyDatabase
  readonly dialect: 'sqlite' | 'postgres'
  /** Runs the steps that `scope` has not had yet. Processes may call it at the same time. */
  migrate(scope: string, migrations: Migrations): Promise<void>
  /** Adds a signing key, used from now or `after` a duration. Nobody is signed out. */
  rotateKey(options?: { after?: string }): Promise<void>
  /** Moves what is stored from `previousSecrets` to `secret`, which every process must be using. */
  reseal(): Promise<ResealResult>
  /** Gives mail and events that are being sent up to 8 seconds, and closes the database within one more. */
  close(): Promise<void>
}
