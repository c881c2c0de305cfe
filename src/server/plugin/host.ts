import type { JWK, JWTPayload } from 'jose'
import type { SelectQueryBuilder } from 'kysely'
import type {
  AuditEntry,
  FailedDelivery,
  GrantReply,
  SecondFactors,
  User,
} from '../../protocol/index.js'
import type { AnyDatabase } from '../../service/database/database.js'
import type { Limit } from '../../service/limits/limits.js'
import type { Logger } from '../../service/logger.js'
import type { Catalogue } from '../identity/mail/types.js'
import type { IdentityOptions } from '../identity/settings/options.js'
import type {
  AppSession,
  LiveAppSession,
  Profile,
  RequestInfo,
  SessionCaller,
  Source,
  UserFields,
} from '../identity/types.js'

// A duration is text such as '15m'. A `source` says where an action came from: give the request.

/** A user, as `host.users` has read them. JSON leaves out what a `User` lacks. */
export interface Account extends User {
  /** It rises when a credential changes, which voids a sign-in that began with this account. */
  readonly version: number
  /** The user typed it, and nobody has shown that it is theirs. */
  readonly isEmailUnproved: boolean
  readonly isPhoneUnproved: boolean
  /** Someone removed the picture, so a third party's should not take its place. */
  readonly isPictureRemoved: boolean
}

export interface PluginRequest extends RequestInfo {
  /** For a route with no `input`. It rejects past the route's `maxBody`. */
  text(): Promise<string>
  /** A member of the body that the route's `input` need not name, as a form's part adds. It is unchecked. */
  field(name: string): unknown
  /** The plugin's own HttpOnly cookies. What is set goes out with the reply, unless it throws. */
  readonly cookies: {
    get(name: string): string | undefined
    /** Those whose names begin with `start`. */
    list(start: string): [name: string, value: string][]
    /** Both hold only letters, digits, dots, dashes and underscores, as a sealed value does. */
    set(name: string, value: string, options?: { ttl?: string; sameSite?: 'Lax' }): void
    clear(name: string): void
    /** Clears the oldest whose names begin with `start`, until the rest fit in `maxBytes`. */
    clearOldest(start: string, maxBytes: number): void
  }
}

/** Who a sign-in method has found the user to be. This alone does not sign them in. */
export interface Identified {
  /** Read it before you use the proof up, so that a new password in between voids the sign-in. */
  user: Account
  /** What the audit log and the hooks call the method. */
  method: string
  /** It has proved two factors, so no second one is asked for. */
  isMultiFactor?: boolean
  profile?: Profile
}

interface HostUsers<Options> {
  get(id: string): Promise<Account | undefined>
  /** Those of up to 1,000 users who exist, by their ids. */
  getMany(ids: string[]): Promise<Map<string, Account>>
  /** By username, email or phone number, however it is typed. */
  find(identifier: string): Promise<Account | undefined>
  /** Whether a new account could not have this identifier. */
  isTaken(identifier: string): Promise<boolean>
  /** One text for all spellings of an identifier, by which to compare or count them. */
  keyOf(identifier: string): string
  /** A transaction that changes what a user owns starts with this, so that they run one at a time. */
  lock(id: string): Promise<Account | undefined>
  /** The same, and it throws a 401 if the caller's session has ended while the request waited. */
  lockCaller(caller: SessionCaller): Promise<Account>
  /**
   * Creates a user who is signing up, through the app's hooks. `finish` runs in the same
   * transaction. While sign-up is closed it throws `sign-up-closed`, unless they are `invited`.
   * Of `user.fields`, it takes only those that users may edit.
   */
  signUp<Result>(
    request: PluginRequest,
    signUp: {
      user: UserFields & { password?: string }
      method: string
      profile?: Profile
      invited?: boolean
    },
    finish: (host: Host<Options>, user: Account) => Result | Promise<Result>,
  ): Promise<Result>
  isSignUpOpen(): Promise<boolean>
  update(id: string, changes: UserFields, source: Source): Promise<Account>
  delete(id: string, source: Source): Promise<void>
}

interface HostCredentials<Options> {
  /**
   * For a right link or code that was sent to the user's `contact`. It calls `spend` in a
   * transaction, and gives `undefined` if that says that the proof is gone. Otherwise it confirms
   * the contact. Where that is a first proof in a new browser, it takes the account from whoever
   * created it, or asks for its `password` if `takeOver` is `false`. Call it outside a transaction.
   */
  prove(
    request: PluginRequest,
    proof: Pick<Identified, 'user' | 'method'> & {
      contact: 'email' | 'phone'
      password?: string
      takeOver?: boolean
    },
    spend: (host: Host<Options>, locked: Account) => Promise<boolean>,
  ): Promise<Account | undefined>
  /** Before a credential is added. It throws while a link or a code could give the account away. */
  requireProvedContact(userId: string): Promise<void>
  /** Whether the user could sign in without this plugin. */
  hasOtherSignInMethod(user: Account): Promise<boolean>
  /**
   * In the transaction that removes a way to sign in. It throws if that was the user's last, and
   * voids their sign-ins that wait for a second factor.
   */
  afterRemoval(userId: string): Promise<void>
  factorsOf(userId: string): Promise<SecondFactors>
  /** Whether one of the user's roles must have a second factor. */
  mustHaveFactor(user: User): boolean
  /** In the transaction that removes a factor. It throws if the user must have one, and has none. */
  keepRequiredFactor(userId: string): Promise<void>
  /** In the transaction that turns a factor on or off. It tells the user, and ends their other sessions. */
  afterFactorChange(caller: SessionCaller, change: 'on' | 'off', source: Source): Promise<Account>
}

/**
 * Other apps' access to users' accounts. Each is a session that opens none of the site's own routes,
 * and ends wherever the user's sessions do. `Access` is any JSON that says what it may do.
 */
export interface Apps<Access = unknown, Options = Record<string, unknown>> {
  /**
   * Asks the sign-in hooks, and stores the access, which the app must `start` in time. Unless it
   * `outlivesSignOut`, it ends with the caller's session. `onAllow` runs in its transaction.
   */
  allow(
    request: PluginRequest,
    allowing: {
      caller: SessionCaller
      app: string
      access: Access
      outlivesSignOut: boolean
      startWithin: string
    },
    onAllow: (host: Host<Options>, locked: Account, session: AppSession<Access>) => unknown,
  ): Promise<AppSession<Access>>
  /** It works once. */
  start(id: string): Promise<{ session: LiveAppSession<Access>; refreshToken: string } | undefined>
  /** Use it, and `find`, outside transactions. */
  get(id: string): Promise<LiveAppSession<Access> | undefined>
  /**
   * The access that a refresh token is for. `renew` gives the next token, as at `/auth/refresh`. For
   * one that is not `isCurrent`, it ends the access.
   */
  find(refreshToken: string): Promise<
    | {
        session: LiveAppSession<Access>
        isCurrent: boolean
        renew(source: Source): Promise<string | undefined>
      }
    | undefined
  >
  /** `usedAt` is the last renewal. */
  list(userId: string): Promise<(AppSession<Access> & { usedAt: number })[]>
  update(id: string, access: Access): Promise<void>
  /** Ends one without `onAppSignedOut`, as when the app itself asks. It says whether it was there. */
  drop(id: string): Promise<boolean>
  endOf(userId: string, app: string): Promise<void>
}

interface HostSessions<Options> {
  /** A live session. */
  get(id: string): Promise<SessionCaller | undefined>
  /** A user's live sessions. `method` is `null` for one that is older than its record. */
  list(userId: string): Promise<{ id: string; method: string | null }[]>
  end(id: string, source: Source): Promise<void>
  /** Ends those sessions of up to 1,000 users that began with the method `only`, or with any but `except`. */
  endOf(
    userIds: string[],
    which: ({ only: string } | { except: string }) & { keep?: string },
    source: Source,
  ): Promise<void>
  /** Throws a 403 unless the caller has proved who they are within `recentTtl`. */
  requireRecent(caller: SessionCaller): Promise<void>
  /** When the caller signed in, or has since confirmed who they are, in milliseconds. */
  provedAt(caller: SessionCaller): Promise<number>
  /**
   * Does what `POST /auth/sign-in` does once it knows the user: it refuses a disabled one, throws
   * the `challenge` for a second factor, asks the hooks, and sets the cookie.
   */
  signIn(
    request: PluginRequest,
    who: Identified,
    options?: { remember?: boolean },
  ): Promise<GrantReply>
  /**
   * Opens a session as `user` beside the caller's own, which the plugin's `acting` must allow.
   * `onStart` runs in its transaction, and may refuse.
   */
  actAs(
    request: PluginRequest,
    acting: Pick<Identified, 'user' | 'method'> & { caller: SessionCaller; ttl: string },
    onStart: (host: Host<Options>, locked: Account) => unknown,
  ): Promise<GrantReply>
  stopActing(request: PluginRequest, caller: SessionCaller): Promise<void>
  ofApps<Access>(): Apps<Access, Options>
}

/**
 * Secrets of one kind that expire. Only a hash of a token is stored, and `Data` is sealed. A new
 * password voids all of a user's.
 */
export interface Tickets<Data> {
  /** Gives the token, which is random unless you name it. A ticket with the same one is replaced. */
  issue(ticket: { userId: string | null; data: Data; ttl: string; token?: string }): Promise<string>
  peek(token: string): Promise<{ userId: string; data: Data } | undefined>
  /** Of any number of requests and processes, exactly one gets it. */
  take(token: string): Promise<{ userId: string; data: Data } | undefined>
  /** Like `peek`, for checking a code against it. It works five times. */
  guess(token: string): Promise<{ userId: string; data: Data } | undefined>
  /** Takes back the count of a guess that was right. */
  forgive(token: string): Promise<void>
  dropAll(userId: string): Promise<void>
}

interface HostTickets<Options> {
  of<Data>(kind: string): Tickets<Data>
  /** True the first time that any process sees `nonce` within `ttl`. */
  claimNonce(nonce: string, ttl: string): Promise<boolean>
  /**
   * Runs `write` in a transaction. For 15 minutes, the same `input` with its `idempotencyKey` gets
   * the same result again, so that a client whose reply was lost can repeat the request.
   */
  once<Result>(
    name: string,
    call: { caller: SessionCaller; input: { idempotencyKey?: string } },
    write: (host: Host<Options>) => Promise<Result>,
  ): Promise<Result>
  /** For when a kept result holds something that is no longer true. */
  forgetResults(userId: string): Promise<void>
}

interface HostLimits {
  /** One of the plugin's `limits`, counted for whatever `key` stands for. */
  of(name: string, ...key: string[]): Limit
  /** The same, counted for the client's IP address. It is empty if that is not known. */
  byClient(name: string, request: PluginRequest): Limit[]
  /** The server's own limits on failed sign-ins, and further ones that a stranger cannot use up. */
  onSignIn(
    request: PluginRequest,
    attempt: { identifier: string; user: Account | undefined; further?: string },
  ): Promise<Limit[]>
  /** The server's own limits on mail of one kind to one identifier, whose account may be `user`. */
  onMail(
    request: PluginRequest,
    mail: { kind: string; to: string; user?: Account },
  ): Promise<Limit[]>
  /** Counts an attempt before it is made, or throws a 429. Call it outside any transaction. */
  spend(limits: Limit[]): Promise<void>
  /** Throws a 429 if any is used up, and counts nothing. */
  check(limits: Limit[]): Promise<void>
  count(limits: Limit[]): Promise<void>
  reset(limits: Limit[]): Promise<void>
}

interface HostAudit {
  /** `detail` must hold no name, email or secret, since an entry outlives its user. */
  record(
    event: string,
    entry: {
      userId?: string
      actorId?: string
      detail?: string
      source: Source
      at?: number
      scope?: string
    },
  ): Promise<void>
  /** The entries that were recorded with this `scope`, the newest first. `before` is an entry's id. */
  list(scope: string, page: { before?: number; limit: number }): Promise<AuditEntry[]>
}

interface HostEvents {
  /** Stores one of the plugin's `events`. Call it in the transaction of the change. */
  emit(type: string, data: object): Promise<void>
  /** What has not reached the plugin's `listeners`, the newest first. `before` is one's id. */
  failures(page: { before?: string; limit: number }): Promise<FailedDelivery[]>
  /** Has one of those tried again now. It gives `false` if there is none such. */
  retry(id: string): Promise<boolean>
}

interface HostMail {
  /** Stores a job in the outbox. The plugin's `mail[kind]` gets it. By default it waits five days. */
  queue(kind: string, job: object, options?: { giveUpAfter?: string }): Promise<void>
  /** Tells the user of a change with one of the plugin's `notices`, if their email is confirmed. */
  notify(user: Account, notice: string): Promise<void>
  /** The texts in the language nearest to `locale`, with the app's name for each `{app}`. */
  translate<Texts>(
    catalogue: Catalogue<Texts>,
    locale?: string | null,
  ): { language: string; texts: Texts }
}

/** What was made under a previous secret goes on working. */
interface HostVault {
  /** Encrypts any JSON. Give the result a column of its own, where `secret reseal` finds it. */
  seal(purpose: string, value: unknown): Promise<string>
  /** Rejects what was changed, or sealed for another purpose. */
  open<Value>(purpose: string, sealed: string): Promise<Value>
  /** A keyed hash, to store in place of a code. Look it up among `hashesOf(text)`. */
  hash(text: string): string
  hashesOf(text: string): Promise<string[]>
}

interface HostTokens {
  /**
   * A token that says who the caller is to another service, with further `claims` and no `roles`.
   * Its `audience` is not this server, so it opens nothing here.
   */
  issue(
    caller: SessionCaller,
    token: { audience: string; claims: object },
  ): Promise<{ accessToken: string; expiresIn: number }>
  /** A JWT with this `typ` and the server's `iss`, in ES256. Its `aud` cannot be this server. */
  sign(type: string, claims: JWTPayload): Promise<string>
  /** What `sign` has made, while its key is published. Check its `exp` and its `aud`. */
  verify(type: string, token: string): Promise<{ claims: JWTPayload; keyId: string } | undefined>
  /** The public keys, and the id of the one that signs now. */
  keys(): Promise<{ signingId: string; published: (JWK & { kid: string })[] }>
}

export interface HostSettings extends Pick<IdentityOptions, 'sendCode'> {
  /** The public URL, with no last slash. */
  url: string
  basePath: string
  origins: readonly string[]
  appName: string
  hasMail: boolean
  /** How long an access token lasts, in milliseconds. */
  accessMs: number
  /** Whole URLs. */
  pages: { signIn: string; resetPassword: string; verifyEmail: string }
  /** The roles that must have a second factor, among which may be `'all'`. */
  requireSecondFactor: readonly string[]
}

/** What the server offers a plugin. `Options` are the checked values of the plugin's `options`. */
export interface Host<Options = Record<string, unknown>> {
  /** Inside `transaction`, the transaction. PostgreSQL's `bigint` arrives as a number. */
  readonly db: AnyDatabase
  readonly dialect: 'sqlite' | 'postgres'
  /** Use only the host that `work` gets: on SQLite, a write through another would wait for ever. */
  transaction<Result>(work: (host: Host<Options>) => Promise<Result>): Promise<Result>
  /** Keeps out every other transaction that asks for `name`, until this one ends. */
  lock(name: string): Promise<void>
  /**
   * For a read that may go through a whole table, such as an administrator's search. Such reads take
   * turns, so that sign-ins never wait behind them. Use it outside transactions.
   */
  scan<Result>(read: (db: AnyDatabase) => Promise<Result>): Promise<Result>
  /**
   * For a read that every request makes: it finds the row of `query` by the unique `column`. The
   * query names each column and has no parameter. Prepare it once, and use it outside transactions.
   * The row comes through JSON, so select only text and whole numbers.
   */
  prepareLookup<Row>(
    // eslint-disable-next-line @typescript-eslint/no-explicit-any
    query: SelectQueryBuilder<any, any, Row>,
    column: string,
  ): (key: string) => Promise<Row | undefined>
  /** The `api` of another listed plugin, in this host's transaction. */
  plugin<Api>(id: string): Api | undefined

  readonly users: HostUsers<Options>
  readonly credentials: HostCredentials<Options>
  readonly sessions: HostSessions<Options>
  readonly tickets: HostTickets<Options>
  readonly limits: HostLimits
  readonly audit: HostAudit
  readonly events: HostEvents
  readonly mail: HostMail
  readonly vault: HostVault
  readonly tokens: HostTokens
  readonly settings: Readonly<HostSettings>
  readonly options: Readonly<Options>
  readonly log: Logger
}
