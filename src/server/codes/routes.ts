import { z } from 'zod'
import { sourceOf } from '../audit/source.js'
import { ACCEPTED } from '../http/message.js'
import { route } from '../http/route.js'
import { spend } from '../limits/limits.js'
import { mailLimits } from '../limits/rules.js'
import { enqueue } from '../mail/jobs.js'
import { identifier } from '../users/schemas.js'
import { needsCodes } from './codes.js'

export const codeRoutes = [
  route({
    method: 'POST',
    path: '/auth/code',
    summary: 'Send a sign-in code, if the account exists',
    access: 'anyone',
    input: z.object({ identifier }),
    reply: [202],
    needs: needsCodes,
    async handle(ctx, { request, input: { identifier } }) {
      const { address } = sourceOf(ctx, request)
      await spend(ctx, mailLimits('code', identifier, address))
      await enqueue(ctx, { kind: 'sign-in-code', identifier })
      return ACCEPTED
    },
  }),
]
