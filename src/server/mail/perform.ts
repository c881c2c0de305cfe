import { issueCode } from '../codes/codes.js'
import type { Context } from '../context.js'
import { DAY, HOUR } from '../settings/duration.js'
import type { Mail } from '../settings/options.js'
import { issueTicket } from '../tickets/tickets.js'
import { findUser, getUser, toUser } from '../users/queries.js'
import type { Job } from './jobs.js'
import { codeText, noticeText, resetText, verifyText } from './texts.js'

// A link's token stands in the fragment, which reaches no server's log and no `Referer`.

async function resetMail(ctx: Context, identifier: string): Promise<Mail | undefined> {
  const { appName, pages } = ctx.settings
  const row = await findUser(ctx, identifier)
  if (!row?.email || row.disabled) return undefined
  const ticket = { userId: row.id, data: { email: row.email }, ttlMs: HOUR }
  const token = await issueTicket(ctx, 'reset-password', ticket)
  return { to: row.email, ...resetText(appName, `${pages.resetPassword}#token=${token}`) }
}

async function addressMail(
  ctx: Context,
  job: Extract<Job, { email: string }>,
): Promise<Mail | undefined> {
  const { appName, pages } = ctx.settings
  const { kind, userId, email, stamp } = job
  const row = await getUser(ctx, userId)
  const holder = await findUser(ctx, email)
  // The account may have changed while the job waited, and a taken address gets no link.
  const isWanted = kind === 'verify-email' ? holder?.id === userId : row?.stamp === stamp && !holder
  if (!isWanted) return undefined
  const token = await issueTicket(ctx, kind, { userId, data: { email }, ttlMs: DAY })
  return { to: email, ...verifyText(appName, `${pages.verifyEmail}#token=${token}`) }
}

async function codeMail(ctx: Context, identifier: string): Promise<Mail | undefined> {
  const { appName, hasMail, sendCode } = ctx.settings
  const row = await findUser(ctx, identifier)
  if (!row || row.disabled) return undefined
  const code = await issueCode(ctx, row)
  if (sendCode && (await sendCode({ user: toUser(row), code })) !== false) return undefined
  if (!hasMail || !row.email) return undefined
  return { to: row.email, ...codeText(appName, code, row.email_verified === 1) }
}

/** Does a job, and gives the mail that is left to send, if any. */
export async function perform(ctx: Context, job: Job): Promise<Mail | undefined> {
  switch (job.kind) {
    case 'reset-password':
      return resetMail(ctx, job.identifier)
    case 'sign-in-code':
      return codeMail(ctx, job.identifier)
    case 'notice':
      return { to: job.to, ...noticeText(ctx.settings.appName, job.notice) }
    case 'verify-email':
    case 'change-email':
      return addressMail(ctx, job)
    default:
      // During an upgrade, the job must wait for a newer process, and not count as done.
      throw new Error('The job is from a newer version.')
  }
}
