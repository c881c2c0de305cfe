import { record } from '../../identity/audit/record.js'
import type { Context, FactorSetUp } from '../../identity/context.js'
import type { UserRow } from '../../identity/database/tables.js'
import { notify } from '../../identity/mail/jobs.js'
import type { Source } from '../../identity/types.js'
import { revokeAccess } from '../../identity/users/changes.js'
import { labelOf, writeUser } from '../../identity/users/queries.js'
import { newTotp, stepOf } from './totp.js'

/** The user's columns with `secret` in force, or `undefined` if the code is not that secret's. */
export async function checkFirstCode(ctx: Context, secret: string, code: string) {
  const step = await stepOf(secret, code)
  if (step === undefined) return undefined
  return { totp_secret: await ctx.vault.seal('totp-secret', secret), totp_step: step }
}

/** Puts a checked secret in force for a locked user, and ends all their sessions but `keptSession`. */
export async function enrol(
  ctx: Context,
  old: UserRow,
  columns: Partial<UserRow>,
  source: Source,
  keptSession?: string,
): Promise<UserRow> {
  const row = await writeUser(ctx, await revokeAccess(ctx, old, keptSession), columns)
  await record(ctx, 'second-factor-on', { ...source, userId: row.id })
  await notify(ctx, row, 'second-factor-on')
  return row
}

/** A sign-in's reply has no place for recovery codes, so the new session asks for them. */
export const setUpAtSignIn: FactorSetUp<string> = {
  type: 'totp-setup',
  prompt:
    'Your account needs a second factor. Add this key to an authenticator app, and enter its code.',
  start: (ctx, row) => newTotp(ctx.settings.appName, labelOf(row)!),
  check: (ctx, details, code) => checkFirstCode(ctx, details.secret!, code),
  finish: enrol,
}
