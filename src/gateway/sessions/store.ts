import { hash } from 'node:crypto'
import type { Grant, Untyped } from '../../core/backend.js'
import { createEmitter, type Emitter } from '../../core/emitter.js'
import { rolesOf } from '../../core/state.js'
import type { BindingState } from '../../service/device-binding/types.js'
import { isSame } from '../../service/secrets/vault.js'
import { namesInGrant } from '../rules/provider-names.js'
import type { Environment } from './environment.js'
import type { Cutoffs, SessionRow, SessionStatus } from './table.js'
import { openTokens, openUser, sealTokens, sealUser, tokensAfter, type Tokens } from './tokens.js'
import { createNoteUse } from './uses.js'

/** One session at one moment, decrypted. */
export interface Session {
  id: string
  step: number
  revision: number
  tokens: Tokens
  user: Untyped
  roles: readonly string[]
}

/** Says whether a request has shown enough of the session's device. */
export type Admit = (id: string, binding: BindingState) => Promise<boolean>

export interface SessionStore {
  /** The session, if it lives, `secret` is its cookie's, and `admit` agrees. That counts as a use. */
  find(id: string, secret: string, admit?: Admit): Promise<Session | undefined>
  /** The session that a row holds. */
  open(row: SessionRow): Promise<Session>
  create(id: string, secret: string, grant: Grant, adopted?: string): Promise<void>
  /** Gives the id of each session that this process has ended. */
  endings: Emitter<string>
}

/** Decrypting costs more than forwarding a request, so this many sessions are kept decrypted. */
const MAX_CACHED = 20_000

export const digestOf = (text: string): string => hash('sha256', text, 'base64url')

export function cutoffsOf({ context, sessionMs, idleMs }: Environment): Cutoffs {
  const now = context.wallClock()
  return { createdAt: now - sessionMs, usedAt: now - idleMs }
}

export function createSessionStore(env: Environment): SessionStore {
  const { backend, table, idleMs, sessionMs, context } = env
  const noteUse = createNoteUse(env)
  const cache = new Map<string, Session>()
  const endings = createEmitter<string>()
  endings.listen((id) => cache.delete(id))

  function cached(id: string, { step, revision }: SessionStatus): Session | undefined {
    const session = cache.get(id)
    return session?.step === step && session.revision === revision ? session : undefined
  }

  async function open(row: SessionRow): Promise<Session> {
    const { id, step, revision } = row
    const known = cached(id, row)
    if (known) return known
    const tokens = await openTokens(env, row.sealed_tokens)
    const user = await openUser(env, row.sealed_user)
    const session = { id, step, revision, tokens, user, roles: rolesOf(backend, user) }

    cache.delete(id)
    cache.set(id, session)
    if (cache.size > MAX_CACHED) cache.delete(cache.keys().next().value!)
    return session
  }

  return {
    open,
    endings,

    // The row is read for every request, so a sign-out acts at once in every process.
    async find(id, secret, admit) {
      const status = await table.status(id)
      if (!status || !isSame(digestOf(secret), status.digest)) return undefined
      const now = context.wallClock()
      const isOutlived = now - status.created_at >= sessionMs || now - status.used_at >= idleMs
      if (isOutlived) return undefined
      if (admit && !(await admit(id, status))) return undefined
      noteUse(id, status, now)

      const known = cached(id, status)
      if (known) return known
      const row = await table.read(id)
      return row && open(row)
    },

    async create(id, secret, grant, adopted) {
      const now = context.wallClock()
      await table.insert({
        id,
        digest: digestOf(secret),
        created_at: now,
        used_at: now,
        step: 0,
        revision: 0,
        holder: '',
        beat: 0,
        failures: 0,
        retry_at: 0,
        adopted: adopted ?? null,
        device_key: null,
        device_fallback: null,
        provider_sub: '',
        provider_sid: null,
        ...namesInGrant(grant),
        sealed_tokens: await sealTokens(env, tokensAfter(undefined, grant, now)),
        sealed_user: await sealUser(env, grant.user, grant),
      })
    },
  }
}
