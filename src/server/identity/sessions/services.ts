import type { User } from '../../../protocol/index.js'
import type { FactorHooks, FactorServices } from '../factors/services.js'
import type { Scope } from '../services.js'
import type { AccessTokens } from '../tokens/access.js'
import type { AppSession, Source } from '../types.js'
import type { SessionStatements } from './statements.js'

export interface SessionHooks extends FactorHooks {
  /** Whether `actor` may act as `user`. It is asked at each request of such a session. */
  allowsActing?(scope: Scope, user: User, actor: User): boolean | Promise<boolean>
  /** Such a session has been deleted, in this transaction. It may have run out earlier, at `at`. */
  onActingEnded?(
    scope: Scope,
    ended: { userId: string; actorId: string; at: number },
    source: Source,
  ): unknown
  /** In this transaction, an app's access has ended, or the session in which it was allowed has. */
  onAppSignedOut?(scope: Scope, session: AppSession): unknown
}

export interface SessionServices extends FactorServices {
  accessTokens: AccessTokens
  statements: SessionStatements
  /** Inside `withSessionsInBatches`, the id of the user. */
  batchesSessionsOf?: string
  features: readonly SessionHooks[]
}
