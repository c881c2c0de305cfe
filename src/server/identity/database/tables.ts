import type { Generated, Kysely } from 'kysely'
import type { LimitRow } from '../../../service/limits/limits.js'
import type { KeyRow } from '../../../service/secrets/keyring.js'
import { newId } from '../../../service/secrets/random.js'

// Times are milliseconds since 1970. A flag is 0 or 1, which both databases store alike.

export interface UserRow {
  id: string
  username: string | null
  email: string | null
  phone: string | null
  name: string | null
  /** An https URL. */
  picture: string | null
  /** Someone removed the picture, so no provider's takes its place. */
  picture_removed: number
  /** The forms by which they are compared. A phone number is stored in that form already. */
  username_key: string | null
  email_key: string | null
  /** The identifiers and the name, folded, for the administrator's search. */
  search: string
  /** A JSON list. */
  roles: string
  email_verified: number
  /** The user typed the email, as at sign-up. An administrator or the app's code did not set it. */
  email_self_declared: number
  /** 0 for a number that was stored without being parsed. It is also found as it was typed. */
  phone_parsed: number
  /** The number that was confirmed. */
  verified_phone: string | null
  /** The number that an administrator or the app's code set. The user did not type it. */
  vouched_phone: string | null
  /** A BCP 47 tag: the language of the user's mail. */
  locale: string | null
  /** A JSON object: the app's own fields, as `userFields` gave them. */
  fields: string | null
  disabled: number
  password_hash: string | null
  /** Sealed. */
  totp_secret: string | null
  /** The last time step whose code was used. */
  totp_step: number
  /** The version of the credentials. It rises when one changes, which voids every sign-in under way. */
  stamp: number
  created_at: number
}

/** The column that is set while `user.secondFactor` is true. A plugin owns its value. */
export const FACTOR_COLUMN = 'totp_secret'

/** A row with no identifier and no credential yet. */
export const blankUser = (): UserRow => ({
  id: newId(),
  username: null,
  email: null,
  phone: null,
  name: null,
  picture: null,
  picture_removed: 0,
  username_key: null,
  email_key: null,
  search: '',
  roles: '["user"]',
  email_verified: 0,
  email_self_declared: 0,
  phone_parsed: 1,
  verified_phone: null,
  vouched_phone: null,
  locale: null,
  fields: null,
  disabled: 0,
  password_hash: null,
  totp_secret: null,
  totp_step: 0,
  stamp: 0,
  created_at: Date.now(),
})

interface SessionRow {
  id: string
  user_id: string
  /** The newest refresh token that a client has proved it holds. */
  token_id: string
  /** Of the newest access token, which a process can then take without checking its signature. */
  access_mac: string | null
  renewals: number
  remember: number
  user_agent: string | null
  address: string | null
  created_at: number
  /** When the user last proved who they are. */
  confirmed_at: number
  used_at: number
  /** When it ends unless it is renewed. Never later than `expires_at`. */
  live_until: number
  expires_at: number
  /** How the user signed in. Sessions from before this column have none. */
  method: string | null
  /** Where someone acts as the user: who, and the session from which they started. */
  actor_id: string | null
  actor_session_id: string | null
  /** See `BindingState`. */
  device_key: string | null
  device_fallback: string | null
  /** Where the row is another app's access: its client's id, and the JSON of what it may do. */
  app: string | null
  app_access: string | null
  /** The session in which the user allowed that, and whether the access goes on after its sign-out. */
  parent_id: string | null
  outlives_parent: number | null
}

interface IdentityTables {
  auth_migrations: { scope: string; name: string }
  auth_settings: { name: string; value: string }
  auth_keys: KeyRow
  auth_users: UserRow
  auth_sessions: SessionRow
  auth_tickets: {
    hash: string
    kind: string
    user_id: string | null
    sealed: string
    guesses: number
    expires_at: number
  }
  auth_limits: LimitRow
  auth_audit: {
    id: Generated<number>
    at: number
    event: string
    user_id: string | null
    actor_id: string | null
    address: string | null
    detail: string | null
    /** In `user-deleted`: a MAC of each word of the user's names, by which a search finds the entry. */
    name_marks: string | null
    /** The id of something that has a log of its own, such as an organisation. */
    scope: string | null
  }
  /** Who is owed events, for the processes that do not know. `types` is a JSON list. */
  auth_listeners: { name: string; types: string; seen_at: number }
  /** One event that one listener has yet to get. `due_at` is `null` once it has been given up. */
  auth_deliveries: {
    id: string
    listener: string
    sealed: string
    attempts: number
    failure: string | null
    due_at: number | null
    expires_at: number
  }
  auth_outbox: { id: string; sealed: string; attempts: number; due_at: number; expires_at: number }
}

/** A feature adds its own tables with `declare module`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Tables extends IdentityTables {}

export type Db = Kysely<Tables>

/** By name, since a database may hold other tables that start with `auth_`, such as Django's. */
const TABLES = Object.keys({
  auth_migrations: true,
  auth_settings: true,
  auth_keys: true,
  auth_users: true,
  auth_sessions: true,
  auth_tickets: true,
  auth_limits: true,
  auth_audit: true,
  auth_listeners: true,
  auth_deliveries: true,
  auth_outbox: true,
} satisfies Record<keyof IdentityTables, true>)

/** Every table and sequence of the identity layer's. */
export const RELATIONS = [...TABLES, 'auth_audit_id_seq']
