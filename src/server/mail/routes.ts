import { z } from 'zod'
import { sourceOf } from '../audit/source.js'
import { transaction, type Context } from '../context.js'
import { featureOff } from '../errors.js'
import { ACCEPTED, json, NO_CONTENT } from '../http/message.js'
import { route } from '../http/route.js'
import { spend } from '../limits/limits.js'
import { mailLimits, renameLimit } from '../limits/rules.js'
import { dropTickets } from '../tickets/tickets.js'
import { updateUser } from '../users/changes.js'
import { fold } from '../users/identifiers.js'
import { found, getUser, lockUser, toUser } from '../users/queries.js'
import { email, identifier, password, token, userReply } from '../users/schemas.js'
import { requireWayIn } from '../users/ways-in.js'
import { askToVerify, enqueue, notify } from './jobs.js'
import { confirmAddress, resetPassword } from './links.js'

function needs({ settings }: Context): void {
  if (!settings.hasMail) throw featureOff('Mail', 'HANDSTAMP_SMTP_URL')
}

export const mailRoutes = [
  route({
    method: 'POST',
    path: '/auth/password/forgot',
    summary: 'Mail a link that resets the password, if the account exists',
    access: 'anyone',
    input: z.object({ identifier }),
    reply: [202],
    needs,
    async handle(ctx, { request, input: { identifier } }) {
      const { address } = sourceOf(ctx, request)
      await spend(ctx, mailLimits('reset', identifier, address))
      await enqueue(ctx, { kind: 'reset-password', identifier })
      return ACCEPTED
    },
  }),

  route({
    method: 'POST',
    path: '/auth/password/reset',
    summary: "Set a password with a link's token, and end every session",
    access: 'anyone',
    input: z.object({ token, password }),
    reply: [204],
    needs,
    async handle(ctx, { request, input }) {
      await resetPassword(ctx, input.token, input.password, sourceOf(ctx, request))
      return NO_CONTENT
    },
  }),

  route({
    method: 'POST',
    path: '/auth/email',
    summary: "Change one's address. With mail on, it is pending until its link is used",
    access: 'recent',
    input: z.object({ email }),
    reply: [200, userReply.extend({ pending: z.boolean() })],
    async handle(ctx, { request, input: { email }, caller: { user } }) {
      const source = sourceOf(ctx, request)
      const pending =
        ctx.settings.hasMail && email !== null && fold(email) !== fold(user.email ?? '')
      await spend(ctx, [
        renameLimit(user.id),
        ...(pending ? mailLimits('verify', email, source.address) : []),
      ])

      return transaction(ctx, async (ctx) => {
        const old = await lockUser(ctx, user.id)
        await dropTickets(ctx, user.id, { only: ['change-email'] })
        if (pending) {
          await enqueue(ctx, { kind: 'change-email', userId: user.id, email, stamp: old.stamp })
          return json({ user, pending })
        }
        const row = await updateUser(ctx, user.id, { email }, source)
        if (old.email && !row.email) {
          await requireWayIn(ctx, row)
          await notify(ctx, old, 'email-changed')
        }
        return json({ user: toUser(row), pending })
      })
    },
  }),

  route({
    method: 'POST',
    path: '/auth/email/resend',
    summary: "Mail a new link that confirms one's address",
    access: 'user',
    reply: [202],
    needs,
    async handle(ctx, { request, caller: { user } }) {
      const { address } = sourceOf(ctx, request)
      await spend(ctx, mailLimits('verify', user.email ?? user.id, address))
      await askToVerify(ctx, found(await getUser(ctx, user.id)))
      return ACCEPTED
    },
  }),

  route({
    method: 'POST',
    path: '/auth/email/verify',
    summary: "Confirm an address, or a change of address, with a link's token",
    access: 'anyone',
    input: z.object({ token }),
    reply: [204],
    needs,
    async handle(ctx, { request, input }) {
      await confirmAddress(ctx, input.token, sourceOf(ctx, request))
      return NO_CONTENT
    },
  }),
]
