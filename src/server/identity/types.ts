import type { FieldChanges, User } from '../../protocol/index.js'

/** `null` removes a value. An account keeps at least one of username, email and phone. */
export type UserFields<Who extends User = User> = Partial<
  Pick<User, 'username' | 'email' | 'phone' | 'name' | 'roles' | 'emailVerified' | 'disabled'>
> & { picture?: string | null; locale?: string | null; fields?: FieldChanges<Who> }

/** Users, managed from code. Each method checks its input, and throws an `AuthError`. */
export interface Users<Who extends User = User> {
  /** `roles` is `['user']` unless given. Without a password, the user needs another sign-in method. */
  create(user: UserFields<Who> & { password?: string }): Promise<Who>
  get(id: string): Promise<Who | undefined>
  /** By username, email or phone number, however it is typed. */
  find(identifier: string): Promise<Who | undefined>
  /** By a provider's id and its own id for the user, as in `findByProvider('github', 583231)`. */
  findByProvider(provider: string, subject: string | number): Promise<Who | undefined>
  /** The user's id at each linked provider, as in `{ github: '583231' }`. */
  subjectsOf(id: string): Promise<Record<string, string>>
  /** Whoever has `subject` at the provider then signs in as this user. It may be called again. */
  linkProvider(id: string, provider: string, subject: string | number): Promise<void>
  update(id: string, changes: UserFields<Who>): Promise<Who>
  /** Also ends the user's sessions. */
  setPassword(id: string, password: string): Promise<void>
  removeSecondFactor(id: string): Promise<void>
  endSessions(id: string): Promise<void>
  delete(id: string): Promise<void>
}

/** A signed-in user, and their session. */
export interface SessionUser<Who extends User = User> {
  user: Who
  sessionId: string
  /** With `deviceBinding`: when the request's access token expires. None that is made from it lasts longer. */
  tokenExpiresAt?: number
}

/** A request, as hooks and plugins see it. */
export interface RequestInfo {
  /** It is in the reply's `X-Request-Id`, and in each line that the request logs. */
  readonly id: string
  readonly method: string
  /** Under the server's public origin. */
  readonly url: string
  readonly headers: { get(name: string): string | null }
  /** The client's IP address. */
  readonly ip: string | null
  /** The language that the browser likes best, if it names one. */
  readonly locale: string | undefined
}

/** Where an action came from, for the audit log and the limits. */
export interface Source {
  /** The client's IP address. */
  ip?: string | null
  /** The administrator who did it. */
  actorId?: string
}

/** What a third party said of the user, such as the claims of an ID token. */
export type Profile = Record<string, unknown>

/** Where the refresh token goes. */
export type Delivery = 'cookie' | 'body' | 'none'

/** A session. It may do whatever its user may, so it has no scopes. */
export interface SessionCaller<Who extends User = User> extends SessionUser<Who> {
  kind: 'session'
  scopes: readonly string[]
  /** After `requireMember`: the id of the organisation that the request has named. */
  organization?: string
}

/** An API key, or another app's token. */
export interface ScopedCaller<Who extends User = User> {
  kind: 'api-key' | 'app'
  /** Its owner, as they are now. An organisation's key, or an app that acts for itself, has none. */
  user?: Who
  scopes: readonly string[]
  /** The id of the only organisation in which it works. */
  organization?: string
  /** An app's client id. */
  client?: string
  sessionId?: undefined
}

/** Another app's access to a user's account. `access` is what its plugin has noted of it. */
export interface AppSession<Access = unknown> {
  id: string
  userId: string
  /** The client's id. */
  app: string
  access: Access
  /** When it ends at the latest. */
  expiresAt: number
}

/** The same while it is in use, with its user as they are now. */
export interface LiveAppSession<Access = unknown> extends AppSession<Access> {
  user: User
}

/** Who sent a request. */
export type Caller<Who extends User = User> = SessionCaller<Who> | ScopedCaller<Who>
