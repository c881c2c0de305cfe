import { attempt } from '../core/attempt.js'
import { isStream } from './proxy/bodies.js'
import type { Cancellation } from './proxy/cancellation.js'
import type { Forwarded } from './proxy/forward.js'
import type { Visit } from './visit.js'

/** Node's timers take no longer wait. */
const MAX_WAIT_MS = 2 ** 31 - 1

/** A download holds what was there when it was asked for. Any other stream may go on for ever. */
function isOpenEnded({ headers, body, socket }: Forwarded): boolean {
  if (socket) return true
  const isAttachment = /^attachment/i.test(String(headers['content-disposition']))
  return isStream(body) && !headers['content-length'] && !isAttachment
}

/**
 * Closes a stream or a WebSocket when the proof that opened it runs out. The device's later proofs
 * cannot keep it open, since a copy of the cookies opens one in just the same way.
 */
export function endWithProof(
  visit: Visit,
  id: string,
  reply: Forwarded,
  cancellation: Cancellation,
): void {
  if (!isOpenEnded(reply)) return
  let timer: NodeJS.Timeout | undefined

  function wait(): void {
    const leftMs = visit.proofs!.until(id) - Date.now()
    if (leftMs === Infinity || cancellation.aborted) return
    timer = setTimeout(checkAgain, Math.min(leftMs, MAX_WAIT_MS)).unref()
  }

  // A session that had no key then may have none now, and is left alone.
  async function checkAgain(): Promise<void> {
    if (await attempt(() => visit.isStillProven(id))) wait()
    else cancellation.end()
  }

  cancellation.onEnd(() => clearTimeout(timer))
  wait()
}
