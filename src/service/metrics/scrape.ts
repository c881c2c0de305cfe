import type { Database } from '../database/database.js'
import { AuthError } from '../errors.js'
import { bearerOf, type Incoming, type Reply } from '../http/message.js'
import { isSame } from '../secrets/vault.js'
import type { SharedSettings } from '../settings/shared.js'
import { thisWorker } from '../worker.js'
import { render, type Metrics, type Reading } from './metrics.js'
import { readAllWorkers, shareWithWorkers } from './workers.js'

interface ScrapeContext {
  settings: Pick<SharedSettings, 'metricsToken'>
  metrics: Metrics
  database: Database
}

function processReadings({ metrics, database }: ScrapeContext): Reading[] {
  const delay = metrics.loopDelay.take()
  const { waiting, totalMs } = database.waits
  return [
    ['handstamp_pool_waiting', 'Queries that wait for a connection.', waiting],
    ['handstamp_pool_wait_seconds_total', 'Time spent waiting for one.', totalMs / 1000],
    ['handstamp_event_loop_delay_p99_seconds', 'Since the last scrape.', delay.p99],
    ['handstamp_event_loop_delay_max_seconds', 'Since the last scrape.', delay.max],
    ['process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss()],
  ]
}

/** The readings that only one service has. */
type OwnReadings = () => Promise<Reading[]>

async function readThisProcess(ctx: ScrapeContext, ownReadings: OwnReadings) {
  return ctx.metrics.families([...(await ownReadings()), ...processReadings(ctx)])
}

/** Gets ready for scrapes, if metrics are on. It gives the function that stops it. */
export function startMetrics(ctx: ScrapeContext, ownReadings: OwnReadings): () => void {
  if (!ctx.settings.metricsToken) return () => {}
  ctx.metrics.loopDelay.start()
  const stopSharing = shareWithWorkers(() => readThisProcess(ctx, ownReadings))
  return () => {
    ctx.metrics.loopDelay.stop()
    stopSharing()
  }
}

/** Answers a request for the metrics, or throws a 401. */
export async function answerScrape(
  ctx: ScrapeContext,
  request: Incoming,
  ownReadings: OwnReadings,
): Promise<Reply> {
  const expected = ctx.settings.metricsToken
  const token = bearerOf(request.header('authorization'))
  if (!token || !expected || !isSame(token, expected)) {
    throw new AuthError(401, 'unauthenticated', 'Send the metrics token, as a Bearer token.')
  }
  const body = render(await (thisWorker() ? readAllWorkers() : readThisProcess(ctx, ownReadings)))
  return { status: 200, body, headers: { 'content-type': 'text/plain; version=0.0.4' } }
}
