import { createMetrics } from '../../service/metrics/metrics.js'

const MAIL_OUTCOMES = ['sent', 'deferred', 'misconfigured', 'refused', 'expired'] as const

export function createServerMetrics() {
  const metrics = createMetrics()
  return {
    ...metrics,
    event: metrics.counter('handstamp_events_total', 'Events of the audit log.', 'event'),
    mail: metrics.counter(
      'handstamp_mail_total',
      'Tries to send a mail.',
      'outcome',
      MAIL_OUTCOMES,
    ),
  }
}

export type ServerMetrics = ReturnType<typeof createServerMetrics>
