import { timingSafeEqual } from 'node:crypto'
import type { HttpBindings } from '@hono/node-server'
import { AuthError, type AuthServer } from 'handstamp/server'
import { Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { z } from 'zod'
import { signatureOf } from './launch.js'

const MAX_AGE_MS = 60_000

const launchSchema = z.object({
  uid: z.string(),
  time: z.string().regex(/^\d+$/),
  nonce: z.string(),
  sign: z.string().regex(/^[0-9a-f]{64}$/),
})

function refuse(why: string): never {
  throw new AuthError(401, 'invalid-credentials', `The launch parameters ${why}.`)
}

/** Trades signed launch parameters for a session. */
export function exchangeRoute(auth: AuthServer, key: string) {
  return new Hono<{ Bindings: HttpBindings }>().post(
    '/',
    bodyLimit({ maxSize: 1024, onError: () => refuse('are too long') }),
    async (c) => {
      const launch =
        launchSchema.safeParse(await c.req.json().catch(() => {})).data ?? refuse('are ill-formed')
      if (!timingSafeEqual(Buffer.from(launch.sign), Buffer.from(signatureOf(key, launch)))) {
        refuse('have a wrong signature')
      }
      if (Math.abs(Date.now() - Number(launch.time)) > MAX_AGE_MS) refuse('have expired')
      // Kept for longer than the parameters could pass the check above, on either side of now.
      if (!(await auth.claimNonce(launch.nonce, '3m'))) refuse('were already used')

      const user = (await auth.users.find(launch.uid)) ?? refuse('name no user')
      // The page renews by asking the app again, so it needs no refresh token.
      return auth.startSession(c.req.raw, user.id, { refresh: 'none', connection: c.env })
    },
  )
}
