import type { User } from './user.js'

/** The reply of a sign-in or a renewal. */
export interface GrantReply {
  accessToken: string
  /** Seconds. */
  expiresIn: number
  /** The session's public id, which is no credential. */
  session: string
  user: User
}

/** What the server has switched on. */
export interface ServerConfig {
  signUp: boolean
  mail: boolean
  codeSignIn: boolean
  secondFactor: boolean
  providers: { id: string; name: string }[]
  passwordMin: number
  passkeys: boolean
  impersonation: boolean
  /** Some roles, or all users, must have a second factor. */
  secondFactorRequired: boolean
  phoneConfirmation: boolean
  /** Those of the app's own fields that a plain input can hold. */
  userFields?: FieldDescription[]
  /** The public settings of each plugin that is listed, by its id. */
  plugins?: Record<string, Record<string, unknown>>
}

export interface FieldDescription {
  name: string
  title?: string
  type: 'string' | 'number' | 'boolean'
  /** The only values that it takes. */
  options?: string[]
  required: boolean
  /** Users may set it themselves. */
  editable: boolean
}

export interface SecondFactors {
  /** The user's role must have one. */
  required: boolean
  /** What a sign-in asks for: `'totp'`, and `'passkey'` where a second factor is required. */
  enrolled: string[]
}

/** One signed-in browser or app. */
export interface Device {
  id: string
  current: boolean
  /** Whether the session is bound to a key on that device, so that a copy of its cookies stops working. */
  bound: boolean
  userAgent: string | null
  /** The IP address. */
  address: string | null
  createdAt: string
  lastUsedAt: string
}

export interface LinkedProvider {
  provider: string
  /** The email or name that the user has there. */
  label: string | null
  linkedAt: string
}

/** What a link to `/reset-password` would do. */
export interface ResetLink {
  email: string
  /** `false` when the link sets a first password, as an invitation's does. */
  hasPassword: boolean
  /** The sign-in methods that go with the reset, because the email was never confirmed. */
  removes: { providers: string[]; phone: boolean; passkeys?: boolean; apiKeys?: boolean }
}

/** What a link to `/verify-email` would do in this browser. */
export interface EmailLink {
  email: string
  /** How its reader must show that the account is theirs. It is left out if they have. */
  needs?: 'password' | 'sign-in'
  /** With `needs`: a reader who did not create the account can take it over with a new password. */
  canTakeOver?: boolean
}

export interface AuditEntry {
  id: number
  at: string
  event: string
  /** Whom it happened to. `label` is `null` once that user is deleted. */
  user: { id: string; label: string | null } | null
  /** The administrator who did it. */
  actor: { id: string; label: string | null } | null
  /** The IP address. */
  address: string | null
  detail: string | null
}

export interface Page<Item> {
  items: Item[]
  total: number
  /** The `cursor` of the next page. The last page has none. */
  next?: string
}
