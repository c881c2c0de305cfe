import type { Organization } from './organizations.js'
import type { User } from './user.js'

interface OfOrganization {
  organization: Omit<Organization, 'role'>
}

interface OfMember extends OfOrganization {
  userId: string
  role: string
}

interface OfKey {
  key: { id: string; name: string; scopes: string[]; userId?: string; organizationId?: string }
}

interface OfApp {
  userId: string
  clientId: string
}

/** The `data` of each type of event. A plugin adds its own types with `declare module`. */
export interface EventTypes<Who extends User = User> {
  'user.created': { user: Who }
  'user.updated': { user: Who }
  'user.deleted': { user: Who }
  'passkey.added': { userId: string }
  'organization.created': OfOrganization
  'organization.updated': OfOrganization
  /** Its members get no event of their own. */
  'organization.deleted': OfOrganization
  'member.added': OfMember
  'member.updated': OfMember
  'member.removed': OfMember
  'api-key.created': OfKey
  'api-key.revoked': OfKey
  'app.connected': OfApp
  'app.disconnected': OfApp
  /** Only for a client with a `backchannelLogoutUri`. `sid` is that of its ID token. */
  'app.signed-out': OfApp & { sid: string }
}

export type AuthEvent<Type extends keyof EventTypes = keyof EventTypes, Who extends User = User> = {
  [One in Type]: {
    /** It stays the same when an event is delivered again. */
    id: string
    type: One
    timestamp: string
    data: EventTypes<Who>[One]
  }
}[Type]

/** An event that has not reached one of its listeners. */
export interface FailedDelivery {
  id: string
  listener: string
  eventId: string
  type: string
  timestamp: string
  attempts: number
  /** What went wrong the last time. */
  failure: string
  /** `null` once it has been given up. */
  nextTryAt: string | null
}

/** The same for a webhook. `url` has no query, which may hold a secret. */
export interface FailedWebhook extends Omit<FailedDelivery, 'listener'> {
  url: string
}
