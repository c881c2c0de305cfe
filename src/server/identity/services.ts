import type { Database } from '../../service/database/database.js'
import type { BindingServices } from '../../service/device-binding/open.js'
import type { Cookies } from '../../service/http/cookies.js'
import type { Logger } from '../../service/logger.js'
import type { Keyring } from '../../service/secrets/keyring.js'
import type { Vault } from '../../service/secrets/vault.js'
import type { Tables } from './database/tables.js'
import type { Connection } from './database/transaction.js'
import type { ServerMetrics } from './metrics.js'
import type { Settings } from './settings/settings.js'

/** What every folder may use. A folder that needs more extends this in its own `services.ts`. */
export interface Services extends Connection, BindingServices {
  settings: Settings
  database: Database<Tables>
  vault: Vault
  /** While a request is answered, it adds that request's id to each line. */
  log: Logger
  metrics: ServerMetrics
  cookies: Cookies
  keyring: Keyring
  limitsTable: 'auth_limits'
  /** The JSON of the defaults in `userFields`, if the app has that option. */
  defaultFields: string | undefined
}

/** A function's first parameter names the services that it uses. */
export type Uses<Name extends keyof Services> = Pick<Services, Name>

/**
 * What a lower layer promises to a feature's hook: the transaction under way. The
 * object is always a copy of the server's whole context, so the hook may use any other service too.
 */
export type Scope = Uses<'db'>
