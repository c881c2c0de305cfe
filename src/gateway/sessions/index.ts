import { createEnvironment, type Surroundings } from './environment.js'
import { createRenewal, HARD_DEADLINE } from './renewal.js'
import { createAuthorize } from './requests.js'
import { createRevocations } from './revocation.js'
import { createSignIns } from './sign-in.js'
import { createSessionStore, cutoffsOf } from './store.js'
import { startSweeping } from './sweep.js'
import { createReloadUser } from './users.js'

/** One process's sessions. This part knows nothing of HTTP requests, cookies or SQL. */
export function createSessions(surroundings: Surroundings) {
  const env = createEnvironment(surroundings)
  const { table, context, timeout } = env
  const store = createSessionStore(env)
  const revocations = createRevocations(env, store)
  const renew = createRenewal(env, store, revocations)
  const authorize = createAuthorize(env, store, renew)
  const reloadUser = createReloadUser(env, store, authorize, renew)
  startSweeping(env, revocations)

  return {
    ...createSignIns(env, store, renew, reloadUser),
    find: store.find,
    status: table.status,
    endings: store.endings,
    living: (ids: string[]) => table.living(ids, cutoffsOf(env)),
    end: revocations.end,
    authorize,
    reloadUser,
    /** Waits for the renewals under way, whose replies may hold the only live tokens. */
    async close(): Promise<void> {
      await context.pause((HARD_DEADLINE + 1) * timeout, env.stop())
      context.dispose()
    },
  }
}

export type Sessions = ReturnType<typeof createSessions>
