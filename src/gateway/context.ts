import type { Database } from '../service/database/database.js'
import type { BindingServices } from '../service/device-binding/open.js'
import type { HealthProbes } from '../service/health.js'
import type { Cookies } from '../service/http/cookies.js'
import type { Logger } from '../service/logger.js'
import type { Metrics } from '../service/metrics/metrics.js'
import type { Vault } from '../service/secrets/vault.js'
import type { LimitSignIn } from './limits.js'
import type { Logouts } from './logout/index.js'
import type { Settings } from './options.js'
import type { Target } from './proxy/target.js'
import type { Sessions } from './sessions/index.js'

/** The parts of one running gateway. */
export interface Context extends BindingServices {
  settings: Settings
  log: Logger
  database: Database
  vault: Vault
  cookies: Cookies
  metrics: Metrics
  probes: HealthProbes
  sessions: Sessions
  targets: Target[]
  limitSignIn: LimitSignIn
  /** Only with an OpenID provider. */
  logouts: Logouts | undefined
}
