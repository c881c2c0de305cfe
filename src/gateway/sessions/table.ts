import type { BindingState } from '../../service/device-binding/types.js'
import type { LeaseState } from '../rules/lease.js'

/** What every request reads of its session. The binding is read only with `deviceBinding`. */
export interface SessionStatus extends BindingState {
  /** The SHA-256 of the cookie's secret. */
  digest: string
  used_at: number
  /** Counts changes of the tokens. */
  step: number
  /** When the stored user was asked for. */
  revision: number
}

export interface SessionRow extends SessionStatus, LeaseState {
  id: string
  sealed_tokens: string
  sealed_user: string
  /** Renewals that have failed in a row, and when the next may be tried. */
  failures: number
  retry_at: number
  /** A digest of the token that a browser handed over, if the session began that way. */
  adopted: string | null
  /** See `ProviderNames`. It is `''` with no ID token, and `null` until the tokens have been read. */
  provider_sub: string | null
  provider_sid: string | null
}

/** Tokens that are given up, and whose backend has yet to hear of that. */
export interface RevocationRow {
  id: string
  sealed_tokens: string
  attempts: number
  due_at: number
  /** 1 if the session ran out or was replaced, and 0 if its user signed out. */
  automatic: number
}

/** A session has run out unless it was made, and last used, after these times. */
export interface Cutoffs {
  createdAt: number
  usedAt: number
}

/**
 * All that the gateway asks of its database. Every change names what it expects to find, and says
 * whether it found that, so processes cannot race. Any call may reject with an `Outage`.
 */
export interface SessionTable {
  status(id: string): Promise<SessionStatus | undefined>
  read(id: string): Promise<SessionRow | undefined>
  findAdopted(digest: string): Promise<SessionRow | undefined>
  /** Which of these sessions exist, and have not run out. */
  living(ids: string[], cutoffs: Cutoffs): Promise<string[]>
  /** Some sessions that have run out, in the order of their ids, from the first after `afterId`. */
  outlived(cutoffs: Cutoffs, afterId: string): Promise<string[]>
  /** Does nothing if a session has adopted the same token. */
  insert(row: SessionRow): Promise<void>
  update(id: string, expected: Partial<SessionRow>, changes: Partial<SessionRow>): Promise<boolean>
  /** Sets when these sessions were last used, unless they have a later time. */
  touch(ids: string[], usedAt: number): Promise<void>
  remove(id: string, expected: Partial<SessionRow>): Promise<boolean>
  /** Removes sessions and queues the revocation of their tokens, both or neither. */
  moveToRevocations(
    ids: string[],
    revocation: Pick<RevocationRow, 'due_at' | 'automatic'>,
  ): Promise<RevocationRow[]>

  addRevocation(row: RevocationRow): Promise<void>
  /** Some revocations, the earliest due first. */
  nextRevocations(): Promise<RevocationRow[]>
  /** Counts an attempt and sets the next, unless another process has done so first. */
  claimRevocation(row: RevocationRow, nextDueAt: number): Promise<boolean>
  removeRevocation(id: string): Promise<void>
}
