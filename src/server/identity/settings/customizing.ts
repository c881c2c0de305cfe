import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { User, UserWith } from '../../../protocol/index.js'
import type { Profile, RequestInfo, Users } from '../types.js'

export type FieldsSchema = StandardSchemaV1<unknown, Record<string, unknown>>

type Input<Schema extends FieldsSchema> = StandardSchemaV1.InferInput<Schema>
type Output<Schema extends FieldsSchema> = StandardSchemaV1.InferOutput<Schema>

/** Users from a provider, or from before the schema, lack a field that the schema requires. */
export type UserOf<Schema extends FieldsSchema> = FieldsSchema extends Schema
  ? User
  : UserWith<object extends Input<Schema> ? Output<Schema> : Partial<Output<Schema>>>

export interface HookEvent<Who extends User = User> {
  /** In `beforeSignUp`, the user as they would be stored. */
  user: Who
  /** As in the audit log: `'password'`, or the name of another sign-in method. */
  method: string
  /** The client's IP address. */
  ip: string | null
  request: RequestInfo
  /** Where a third party vouched for the user: what it said of them. */
  profile?: Profile
  /** Where someone is to act as the user: their id. */
  actorId?: string
  /** Where a signed-in user is to give another app access: its client id. `method` is `'oauth'`. */
  app?: string
  /** The same as `auth.users`. */
  users: Users<Who>
}

export interface Hooks<Who extends User = User> {
  /** Throw an `AuthError` to refuse. It is not asked about users that you or an admin create. */
  beforeSignUp?(event: HookEvent<Who>): unknown
  /** The user has passed every factor. Throw an `AuthError` to refuse the session. */
  beforeSignIn?(event: HookEvent<Who>): unknown
  /** It runs after the commit. What it throws is logged. */
  afterSignUp?(event: HookEvent<Who>): unknown
  /** It runs after the commit. What it throws is logged. */
  afterSignIn?(event: HookEvent<Who>): unknown
  /** It is asked about each new password that has passed the built-in rules. */
  isBreachedPassword?(password: string): boolean | Promise<boolean>
  /**
   * Checks a password against an imported hash that the server cannot match by itself. After `true`,
   * the password is hashed anew, and the hook is not asked about that user again.
   */
  verifyPassword?(attempt: { password: string; hash: string }): boolean | Promise<boolean>
}

/** The options whose types follow from the app's own fields. */
export interface CustomizingOptions<Schema extends FieldsSchema = FieldsSchema> {
  /** A Standard Schema, such as zod's, for the object in `user.fields`. */
  userFields?: Schema
  /** The fields that users may set themselves. The others are for administrators and your code. */
  editableFields?: readonly NoInfer<keyof Output<Schema> & string>[]
  /** Further claims for each access token. They cannot replace the server's own. */
  claims?(user: NoInfer<UserOf<Schema>>): object | Promise<object>
  hooks?: Hooks<NoInfer<UserOf<Schema>>>
}
