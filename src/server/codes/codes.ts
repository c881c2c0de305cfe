import { randomInt } from 'node:crypto'
import { hasSignedInFrom, record } from '../audit/record.js'
import { sourceOf } from '../audit/source.js'
import type { Context } from '../context.js'
import type { UserRow } from '../database/tables.js'
import { featureOff } from '../errors.js'
import type { Incoming } from '../http/message.js'
import { checkLimits, countAgainst } from '../limits/limits.js'
import { codeLimit, signInLimits } from '../limits/rules.js'
import { isSame } from '../secrets/vault.js'
import { MINUTE } from '../settings/duration.js'
import { wrongSignInCode } from '../sign-in/gate.js'
import { guessAtTicket, issueTicket, takeTicket } from '../tickets/tickets.js'
import { findUser } from '../users/queries.js'

export function needsCodes({ settings }: Context): void {
  if (!settings.codeSignIn) throw featureOff('Signing in with a code', 'HANDSTAMP_CODE_SIGN_IN')
}

const destinationsOf = (row: UserRow) => `${row.email_key} ${row.phone}`

/** A user has one code at a time. */
export async function issueCode(ctx: Context, row: UserRow): Promise<string> {
  const code = String(randomInt(1_000_000)).padStart(6, '0')
  const data = { code, sentTo: destinationsOf(row) }
  await issueTicket(ctx, 'sign-in-code', {
    userId: row.id,
    token: row.id,
    data,
    ttlMs: 10 * MINUTE,
  })
  return code
}

export async function useCode(
  ctx: Context,
  row: UserRow | undefined,
  code: string,
): Promise<boolean> {
  const ticket = await guessAtTicket(ctx, 'sign-in-code', row?.id ?? '')
  if (!row || ticket?.data.sentTo !== destinationsOf(row) || !isSame(code, ticket.data.code)) {
    return false
  }
  return (await takeTicket(ctx, 'sign-in-code', row.id))?.data.code === code
}

export async function identifyByCode(
  ctx: Context,
  request: Incoming,
  identifier: string,
  code: string,
) {
  needsCodes(ctx)
  const { address } = sourceOf(ctx, request)
  const row = await findUser(ctx, identifier)
  const isOwners = () => hasSignedInFrom(ctx, row?.id ?? '', address)
  const limits = [...signInLimits(identifier, address, isOwners), codeLimit(identifier, isOwners)]
  await checkLimits(ctx, limits)
  if (await useCode(ctx, row, code)) return row!
  await countAgainst(ctx, limits)
  await record(ctx, 'sign-in-failed', { userId: row?.id, address, detail: 'code' })
  throw wrongSignInCode()
}
