import { attempt } from '../../core/attempt.js'
import type { Grant, Http } from '../../core/backend.js'
import type { LastCall } from '../../core/calls/http.js'
import { SessionError, toSessionError } from '../../core/error.js'
import { checkGrant, fromRefreshToken } from '../../core/rules/grant.js'
import { randomToken } from '../../service/secrets/random.js'
import { sessionEnded, SessionGone, tryLater } from '../errors.js'
import { newSessionId } from '../rules/session-id.js'
import type { ClientIp, Environment } from './environment.js'
import type { Renew } from './renewal.js'
import { digestOf, type Admit, type Session, type SessionStore } from './store.js'
import { withOwner, type ReloadUser } from './users.js'

/** A new session, and the secret for its cookie. */
export interface Started {
  session: Session
  secret: string
}

export interface SignIns {
  /** Runs one of the backend's functions that begin a sign-in. */
  ask<Answer>(call: (http: Http) => Answer | Promise<Answer>, ip: ClientIp): Promise<Answer>
  /** Starts a session with the grant that such a function gives. */
  start(
    call: (http: Http) => Grant | Promise<Grant>,
    askedAt: number,
    ip: ClientIp,
  ): Promise<Started>
  /** Starts a session with tokens from a browser, once the backend has accepted them. */
  adopt(grant: Grant, askedAt: number, ip: ClientIp, admit?: Admit): Promise<Started>
}

/** Once an adopted session has been in use for this long, its old token no longer opens it. */
const REPEAT_MS = 5 * 60_000

export function createSignIns(
  env: Environment,
  store: SessionStore,
  renew: Renew,
  reloadUser: ReloadUser,
): SignIns {
  const { backend, table, timeout, context, vault } = env

  async function ask<Answer>(
    call: (http: Http) => Answer | Promise<Answer>,
    ip: ClientIp,
    lastCall?: LastCall,
  ): Promise<Answer> {
    const settings = { refusal: 'invalid-credentials', acceptsPage: () => true, lastCall } as const
    try {
      return await context.within(call(env.httpOf(env.contextFor(ip), settings)), 2 * timeout)
    } catch (error) {
      throw toSessionError(error)
    }
  }

  /** Makes the backend show that it knows the tokens, and whose they are. It spends none twice. */
  async function prove(session: Session, ip: ClientIp): Promise<Session> {
    if (!backend.user) return session.step > 0 ? session : renew(session, ip)
    const proven = await reloadUser(session, ip)
    if (proven.user) return proven
    throw new SessionError('unreachable', 'The backend did not say whose these tokens are.')
  }

  /** The browser keeps its tokens until they are proved, so a row that has spent none can go. */
  async function proveOrRemove(session: Session, ip: ClientIp): Promise<Session> {
    try {
      return await prove(session, ip)
    } catch (error) {
      await attempt(() => table.remove(session.id, { step: 0, revision: 0, holder: '' }))
      // Another try with these tokens may have removed the row just so, during an outage.
      throw error instanceof SessionGone ? tryLater() : error
    }
  }

  return {
    ask,

    async start(call, askedAt, ip) {
      const lastCall: LastCall = {}
      const grant = await ask(call, ip, lastCall)
      checkGrant(grant, { needsAccessToken: true, now: context.wallClock(), body: lastCall.body })
      const id = newSessionId(askedAt)
      const secret = randomToken(32)
      await store.create(id, secret, await withOwner(env, grant, ip))
      const session = await store.find(id, secret)
      if (!session) throw sessionEnded()
      return { session, secret }
    },

    // The same tokens always lead to the same row and the same cookie, so a repeat is safe.
    async adopt(grant, askedAt, ip, admit) {
      const token = grant.refreshToken || grant.accessToken!
      const adopted = digestOf(token)
      const secrets = vault.macs('gateway-adopted-cookie', token)
      await store.create(
        newSessionId(askedAt),
        secrets[0]!,
        fromRefreshToken(grant) ?? grant,
        adopted,
      )

      const row = await table.findAdopted(adopted)
      // The first try may have reached a process that has another secret.
      const secret = secrets.find((candidate) => digestOf(candidate) === row?.digest) ?? ''
      const isRepeatable = row && row.used_at - row.created_at < REPEAT_MS
      const session = isRepeatable && (await store.find(row.id, secret, admit))
      if (session) return { session: await proveOrRemove(session, ip), secret }
      const isRemoved = !(await table.findAdopted(adopted))
      throw !row || isRemoved
        ? tryLater()
        : sessionEnded('These tokens have been handed over already.')
    },
  }
}
