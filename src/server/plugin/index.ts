// The whole of what a plugin may import. `handstamp/server` exports every name here.
export type { AuthEvent, EventTypes, MailKinds, User } from '../../protocol/index.js'
export { deleteInBatches } from '../../service/database/batches.js'
export { isDuplicate, type AnyDatabase } from '../../service/database/database.js'
export type { Migrations } from '../../service/database/migrate.js'
export { AuthError, notFound, StartupError, type Fault } from '../../service/errors.js'
export { parse } from '../../service/http/input.js'
export type { ContentSources } from '../../service/http/headers.js'
export {
  createPublicFetch,
  FetchRefused,
  type PublicFetchOptions,
} from '../../service/http/public-fetch.js'
export type { Limit } from '../../service/limits/limits.js'
export type { Logger } from '../../service/logger.js'
export { isId, newCode, newId, randomToken } from '../../service/secrets/random.js'
export { isSame } from '../../service/secrets/vault.js'
export { parseOptions } from '../../service/settings/parse.js'
export { isLoopback, parseWebUrl } from '../../service/settings/values.js'
export type { Listener } from '../identity/events/services.js'
export { HookRefusal } from '../identity/hooks.js'
export type { Block, Catalogue } from '../identity/mail/types.js'
export { oauthRefusal } from '../identity/routes/oauth-refusal.js'
export type {
  AppSession,
  Caller,
  LiveAppSession,
  Profile,
  RequestInfo,
  ScopedCaller,
  SessionCaller,
  Source,
} from '../identity/types.js'
export { definePlugin, type MailDraft, type Plugin, type PluginDefinition } from './define.js'
export type { Account, Apps, Host, PluginRequest, Tickets } from './host.js'
export { faults, option, schemas } from './input.js'
export { insideApp } from './inside-app.js'
export type { CheckedRequest, OAuthExtension } from './oauth.js'
export { toPage } from './paging.js'
export { MAIL, route, type Route, type Switch } from './route.js'
export type { Identified, SecondFactor, SignInMethod } from './sign-in.js'
