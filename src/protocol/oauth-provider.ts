/** Another app, as its users are shown it. */
export interface AppSummary {
  /** Its client id. */
  id: string
  name: string
  /** It has registered itself, so nobody here has checked its name. */
  isSelfRegistered: boolean
  /** The host of its metadata document, if its client id is one. That much of it is proved. */
  publisher: string | null
}

/** The screens have their own words for `openid`, `profile`, `email`, `phone` and `offline_access`. */
export interface AppScope {
  name: string
  description?: string
}

/** What an app has asked for, as far as a guest may know it. */
export interface AppRequest {
  app: AppSummary
  /** The app has asked that the user see nothing: answer or cancel at once. */
  isSilent: boolean
  loginHint?: string
}

/** What a user is asked to allow. */
export interface ConsentQuestion {
  step: 'consent'
  app: AppSummary
  scopes: AppScope[]
  /** The APIs that its tokens will be for. */
  resources: string[]
  /** Where the browser goes next: a site's host, a port of this computer, or an app's URL scheme. */
  destination: { kind: 'site' | 'loopback' | 'scheme'; name: string } | null
}

/**
 * What follows an answer. With `prove`, the app wants the user to confirm who they are first. With
 * `other-user`, it expects someone else.
 */
export type ConsentStep =
  ConsentQuestion | { step: 'prove' } | { step: 'other-user' } | { step: 'done'; redirect: string }

/** An app's request that the user sign out. */
export interface AppSignOut {
  app: AppSummary | null
  /** Where the browser goes afterwards, if anywhere. */
  redirect: string | null
}

export interface ConnectedApp {
  app: AppSummary
  scopes: AppScope[]
  connectedAt: string
  /** When it last got a token. */
  lastUsedAt: string
}

export type AppGrant = 'authorization_code' | 'refresh_token' | 'device_code' | 'client_credentials'

/** What an administrator sets of a client. */
export interface AppClientSettings {
  name: string
  redirectUris: string[]
  postLogoutRedirectUris: string[]
  backchannelLogoutUri: string | null
  grants: AppGrant[]
  /** Those of your own scopes that it may ask for. `null` is all of them. */
  scopes: string[] | null
  /** It needs no consent. */
  trusted: boolean
}

export interface AppClient extends AppClientSettings {
  id: string
  /** What the admin routes name it by, since an id may be a URL. One from `config` has none. */
  key: string | null
  /** Only one from `admin` can be changed, and one from `config` cannot be deleted either. */
  source: 'config' | 'admin' | 'registration' | 'document'
  hasSecret: boolean
  createdAt: string | null
}

/** `auth.plugins.oauthProvider`. */
export interface OAuthProviderApi {
  appsOf(userId: string): Promise<ConnectedApp[]>
  /** Ends an app's access to a user's account, and forgets their consent. */
  disconnect(userId: string, clientId: string): Promise<void>
}
