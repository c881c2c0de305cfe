import { z } from 'zod'
import { HEALTH_CHECKS } from '../../../service/health.js'
import { json, withHeaders } from '../../../service/http/message.js'
import type { Reading } from '../../../service/metrics/metrics.js'
import { answerScrape } from '../../../service/metrics/scrape.js'
import type { Context } from '../../identity/context.js'
import { oauthPartsOf } from '../../identity/feature.js'
import { route } from '../../identity/route.js'

const healthy = z.object({ status: z.literal('ok') })

const healthRoutes = HEALTH_CHECKS.map(({ subpath, summary, check }) =>
  route({
    method: 'GET',
    path: `/healthz${subpath}`,
    movedTo: ({ healthPath }) => healthPath && healthPath + subpath,
    summary,
    access: 'anyone',
    reply: [200, healthy],
    async handle(ctx) {
      await check(ctx.probes)
      return json({ status: 'ok' as const })
    },
  }),
)

export async function readingsOf({ hashQueue, probes }: Context): Promise<Reading[]> {
  const [outbox, lastSweep] = await Promise.all([
    probes.outbox().catch(() => ({ size: NaN, oldestMs: NaN })),
    probes.lastSweep().catch(() => NaN),
  ])
  return [
    [
      'handstamp_last_sweep_timestamp_seconds',
      'When any process last cleared dead rows away, or 0.',
      lastSweep / 1000,
    ],
    ['handstamp_hash_queue', 'Passwords being hashed, or waiting.', hashQueue.size()],
    ['handstamp_outbox', 'Mail that waits to be sent.', outbox.size],
    ['handstamp_outbox_oldest_seconds', 'Age of the oldest such mail.', outbox.oldestMs / 1000],
  ]
}

export const operationRoutes = (server: Context) => [
  route({
    method: 'GET',
    path: '/.well-known/jwks.json',
    summary: 'The public keys that verify access tokens',
    access: 'anyone',
    origins: 'any',
    reply: [200, z.object({ keys: z.array(z.looseObject({ kid: z.string() })) })],
    async handle(ctx) {
      // Other services can go on verifying while the database is down.
      await ctx.probes.reloadKeys().catch(() => {})
      const ofProvider = (await oauthPartsOf(server)?.keys()) ?? []
      const reply = json({ keys: [...ctx.keyring.published(), ...ofProvider] })
      return withHeaders(reply, { 'cache-control': 'public, max-age=60' })
    },
  }),

  ...healthRoutes,

  route({
    method: 'GET',
    path: '/metrics',
    movedTo: ({ metricsToken, metricsPath }) => (metricsToken ? metricsPath : false),
    summary: 'Prometheus metrics, for whoever sends the metrics token as Bearer',
    access: 'anyone',
    reply: [200],
    handle: (ctx, { request }) => answerScrape(ctx, request, () => readingsOf(ctx)),
  }),
]
