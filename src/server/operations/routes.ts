import { z } from 'zod'
import { readSetting } from '../database/stored-settings.js'
import { AuthError, featureOff } from '../errors.js'
import { json, withHeaders } from '../http/message.js'
import { route, type Route } from '../http/route.js'
import { isSame } from '../secrets/vault.js'
import { bearerOf } from '../sessions/authenticate.js'
import { openApiOf } from './openapi.js'

export const operationRoutes = [
  route({
    method: 'GET',
    path: '/.well-known/jwks.json',
    summary: 'The public keys that verify access tokens',
    access: 'anyone',
    reply: [200, z.object({ keys: z.array(z.looseObject({ kid: z.string() })) })],
    async handle({ keyring }) {
      // Other services can go on verifying while the database is down.
      await keyring.reload().catch(() => {})
      const reply = json({ keys: keyring.published() })
      return withHeaders(reply, { 'cache-control': 'public, max-age=60' })
    },
  }),

  route({
    method: 'GET',
    path: '/healthz',
    summary: 'Whether this process can reach its database',
    access: 'anyone',
    reply: [200, z.object({ status: z.literal('ok') })],
    async handle({ db }) {
      await readSetting(db, 'install')
      return json({ status: 'ok' })
    },
  }),

  route({
    method: 'GET',
    path: '/metrics',
    summary: "This process's Prometheus metrics, for whoever sends the metrics token as Bearer",
    access: 'anyone',
    reply: [200],
    async handle({ settings: { metricsToken }, metrics, hashQueue, db }, { request }) {
      if (!metricsToken) throw featureOff('/metrics', 'HANDSTAMP_METRICS_TOKEN')
      if (!isSame(bearerOf(request.header('authorization')) ?? '', metricsToken)) {
        throw new AuthError(401, 'unauthenticated', 'Send the metrics token, as a Bearer token.')
      }
      const outbox = await db
        .selectFrom('auth_outbox')
        .select((eb) => eb.fn.countAll<number>().as('size'))
        .executeTakeFirstOrThrow()
        .catch(() => ({ size: NaN }))
      const body = metrics.render([
        ['handstamp_hash_queue', 'Passwords being hashed, or waiting.', hashQueue.size()],
        ['handstamp_outbox', 'Mail that waits to be sent.', outbox.size],
        ['process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss()],
      ])
      return { status: 200, body, headers: { 'content-type': 'text/plain; version=0.0.4' } }
    },
  }),
]

export function openApiRoute(routes: Route[]): Route {
  const documents = new Map<string, object>()
  return route({
    method: 'GET',
    path: '/openapi.json',
    summary: 'A description of the other routes',
    access: 'anyone',
    reply: [200],
    handle({ settings: { url } }) {
      if (!documents.has(url)) documents.set(url, openApiOf(url, routes))
      return json(documents.get(url))
    },
  })
}
