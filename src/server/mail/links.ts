import { record } from '../audit/record.js'
import type { Source } from '../audit/source.js'
import { transaction, type Context } from '../context.js'
import { AuthError } from '../errors.js'
import { storePassword } from '../passwords/change.js'
import { hashNewPassword } from '../passwords/hash.js'
import { dropTickets, peekTicket, takeTicket } from '../tickets/tickets.js'
import { updateUser } from '../users/changes.js'
import { getUser, tryLockUser } from '../users/queries.js'
import { notify } from './jobs.js'

const invalidLink = () =>
  new AuthError(400, 'invalid-token', 'This link is used up or has expired. Ask for a new one.')

/** A password that is refused leaves the link usable. */
export async function resetPassword(ctx: Context, token: string, password: string, source: Source) {
  const ticket = await peekTicket(ctx, 'reset-password', token)
  const owner = ticket && (await getUser(ctx, ticket.userId))
  if (!owner) throw invalidLink()
  const hash = await hashNewPassword(ctx, password, owner, source)

  await transaction(ctx, async (ctx) => {
    const row = await tryLockUser(ctx, owner.id)
    const isCurrent = row?.email === ticket.data.email && !row.disabled
    if (!isCurrent || !(await takeTicket(ctx, 'reset-password', token))) throw invalidLink()
    await storePassword(ctx, row, hash, source)
    if (!row.email_verified) {
      // Whoever signed up with this address may not be its owner, and must keep no way in.
      await ctx.db.deleteFrom('auth_identities').where('user_id', '=', row.id).execute()
      const phone = ctx.settings.sendCode ? null : row.phone
      await updateUser(ctx, row.id, { emailVerified: true, phone }, source)
    }
    await record(ctx, 'password-reset', { ...source, userId: row.id })
  })
}

/** Confirms the account's address, or moves the account to a new one. */
export async function confirmAddress(ctx: Context, token: string, source: Source): Promise<void> {
  const change = await peekTicket(ctx, 'change-email', token)
  const ticket = change ?? (await peekTicket(ctx, 'verify-email', token))
  if (!ticket) throw invalidLink()
  const kind = change ? 'change-email' : 'verify-email'
  const { email } = ticket.data

  await transaction(ctx, async (ctx) => {
    const row = await tryLockUser(ctx, ticket.userId)
    const isCurrent = row && (change || row.email === email)
    if (!isCurrent || !(await takeTicket(ctx, kind, token))) throw invalidLink()
    await updateUser(ctx, row.id, { email, emailVerified: true }, source)
    await dropTickets(ctx, row.id, { only: [kind, 'verify-email'] })
    if (change) await notify(ctx, row, 'email-changed')
  })
}
