export type {
  AdminOrganization,
  ApiKey,
  AppClient,
  AppClientSettings,
  AppGrant,
  AppRequest,
  AppScope,
  AppSignOut,
  AppSummary,
  AuditEntry,
  ConnectedApp,
  ConsentQuestion,
  ConsentStep,
  Device,
  EmailLink,
  FailedWebhook,
  FieldChanges,
  FieldDescription,
  Invitation,
  InvitationLink,
  LinkedProvider,
  Member,
  Organization,
  OrganizationDetails,
  OrganizationList,
  Page,
  Passkey,
  PasskeyCreationOptions,
  PasskeyProof,
  PasskeyRequestOptions,
  Problem,
  ResetLink,
  SecondFactors,
  ServerConfig,
  SsoDomain,
  SsoFault,
  SsoProvider,
  SsoProviderInput,
  SsoRules,
  SsoSettings,
  SsoStatus,
  SsoTest,
  TrustedBrowser,
  User,
  UserWith,
} from '../protocol/index.js'

/** An account needs at least one of the three. `null` or `''` removes one. */
export interface Identifiers {
  username?: string | null
  email?: string | null
  phone?: string | null
}

export interface PageQuery {
  /** The `next` of the page before. Unlike `page`, it skips nothing when rows are deleted. */
  cursor?: string
  /** From 1. It is ignored beside a `cursor`. */
  page?: number
  /** Default: 20. At most 100. */
  pageSize?: number
}
