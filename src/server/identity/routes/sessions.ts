import { z } from 'zod'
import { problem } from '../../../service/http/message.js'
import { sourceOf } from '../audit/source.js'
import { apiError } from '../errors.js'
import { route } from '../route.js'
import { checkDevice, proofIsLate } from '../sessions/binding.js'
import { endSession, SESSION_ENDED } from '../sessions/end.js'
import { grantReply, replyWith } from '../sessions/grant.js'
import {
  carriedSessions,
  cookiesToClear,
  deadTokensBefore,
  digestsOf,
  type CarriedSession,
} from '../sessions/refresh-cookies.js'
import { renew } from '../sessions/renew.js'
import type { RefreshToken } from '../tokens/refresh.js'

const session = z.string().max(64).nullish()

const only = (sessionId: string | null | undefined, carried: CarriedSession[]) =>
  sessionId ? carried.filter(({ id }) => id === sessionId) : carried

const askToConfirm = (stale: string) =>
  apiError(409, 'stale-token', 'These cookies are out of date. Send again, and quote `stale`.', {
    extra: { stale },
  })

export const sessionRoutes = [
  route({
    method: 'POST',
    path: '/auth/refresh',
    summary: 'Trade the refresh cookie for new tokens',
    access: 'anyone',
    input: z.object({ session, stale: z.string().max(64).optional() }),
    reply: [200, grantReply],
    async handle(ctx, { request, input }) {
      const carried = carriedSessions(ctx, request)
      const spent: RefreshToken[] = []
      for (const { id, tokens } of only(input.session, carried)) {
        const device = await checkDevice(ctx, request, id)
        if (device.kind === 'try-later')
          return { ...problem(proofIsLate()), cookies: device.cookies }
        if (device.kind === 'no-proof') {
          // The cookie may have run out between the browser's refresh and this request, as in a
          // sleep. A browser that has its key brings a proof the second time.
          const noProof = `no-proof-${id}`
          if (input.stale !== undefined && input.stale !== noProof) throw askToConfirm(noProof)
          continue
        }

        const outcome = await renew(ctx, id, tokens, device.until)
        spent.unshift(...tokens)
        if (outcome === 'ended') continue
        if (outcome !== 'stale') {
          spent.push(...(await deadTokensBefore(ctx, carried, id)))
          return replyWith(ctx, outcome, 'cookie', cookiesToClear(ctx, spent))
        }

        // A request that the client gave up on, and that arrives late, looks just like a replay. So
        // a client that sends `stale` is asked to confirm. Nobody reads the reply to a late request.
        const digests = digestsOf(ctx, tokens)
        const needsConfirming = input.stale !== undefined && !digests.includes(input.stale)
        if (needsConfirming) throw askToConfirm(digests[0]!)
        await endSession(ctx, id, 'token-reuse', sourceOf(ctx, request))
      }
      return { ...problem(SESSION_ENDED), cookies: cookiesToClear(ctx, spent) }
    },
  }),

  route({
    method: 'POST',
    path: '/auth/sign-out',
    summary: 'End the session in the cookies',
    access: 'anyone',
    input: z.object({ session }),
    reply: [204],
    async handle(ctx, { request, input }) {
      const carried = only(input.session, carriedSessions(ctx, request))
      for (const { id } of carried) {
        const device = await checkDevice(ctx, request, id)
        if (device.kind === 'try-later')
          return { ...problem(proofIsLate()), cookies: device.cookies }
        // With no proof, the session stays, and only this browser is rid of it.
        if (device.kind === 'accepted')
          await endSession(ctx, id, 'sign-out', sourceOf(ctx, request))
      }
      const spent = carried.flatMap(({ tokens }) => tokens)
      const isCarried = (id: string) => carried.some((session) => session.id === id)
      const proofs = ctx.binding?.clearCookies(request, isCarried) ?? []
      return { status: 204, cookies: [...cookiesToClear(ctx, spent), ...proofs] }
    },
  }),
]
