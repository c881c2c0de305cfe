import type { ResetLink } from '../../../protocol/index.js'
import { DAY } from '../../../service/settings/duration.js'
import { record } from '../audit/record.js'
import type { Context } from '../context.js'
import type { UserRow } from '../database/tables.js'
import { issueTicket, peekTicket } from '../tickets/tickets.js'
import type { Source } from '../types.js'
import { revokeAccess, updateUser, type UserChanges } from './changes.js'
import { writeUser } from './queries.js'

// Anyone can sign up with anyone's email. So when the mailbox's owner first uses it to get into the
// account, whoever made the account must keep no sign-in method.

const NOTICE_MS = 30 * DAY

/** Whether the email rests on nothing but the word of whoever typed it into their own account. */
export const isUnprovedClaim = (row: UserRow) => !row.email_verified && !!row.email_self_declared

const receivesCodesByPhone = (ctx: Context, row: UserRow) =>
  Boolean(ctx.settings.sendCode && row.phone)

/** The sign-in methods, beside the password, that `claimAccount` would remove. */
export async function methodsAtStake(ctx: Context, row: UserRow): Promise<ResetLink['removes']> {
  const atStake = { providers: [], phone: false }
  if (row.email_verified) return atStake
  atStake.phone = receivesCodesByPhone(ctx, row)
  for (const feature of ctx.features)
    Object.assign(atStake, await feature.credentialsAtStake?.(ctx, row))
  return atStake
}

/** Confirms the email, and removes what features hold, and a phone number that codes could go to. */
export async function claimAccount(ctx: Context, row: UserRow, source: Source): Promise<UserRow> {
  for (const feature of ctx.features) await feature.onCredentialsDropped?.(ctx, row, source)
  const changes: UserChanges = { emailVerified: true }
  if (receivesCodesByPhone(ctx, row)) changes.phone = null
  return updateUser(ctx, row.id, changes, source)
}

/** For a locked user who has just typed a code that was mailed to them. */
export async function confirmByCode(ctx: Context, row: UserRow, source: Source): Promise<UserRow> {
  if (row.email_verified) return row
  if (!isUnprovedClaim(row)) return updateUser(ctx, row.id, { emailVerified: true }, source)

  await writeUser(ctx, await revokeAccess(ctx, row), { password_hash: null })
  await record(ctx, 'password-reset', { ...source, userId: row.id, detail: 'code' })
  const notice = { userId: row.id, token: row.id, data: null, ttlMs: NOTICE_MS }
  await issueTicket(ctx, 'credentials-dropped', notice)
  return claimAccount(ctx, row, source)
}

/** True from `confirmByCode` until the user's credentials next change. */
export async function wereCredentialsDropped(ctx: Context, userId: string): Promise<boolean> {
  return Boolean(await peekTicket(ctx, 'credentials-dropped', userId))
}
