import { LIFETIME_MS } from '../servers/accounts.js'
import { TIMEOUT_MS } from '../story.js'
import { canExclude, isGrant, loginOf, NEWS_MS, subjectOf, wasFrozenSince } from './facts.js'

/** Rule 2: one renewal at a time, never with a spent token, and never without need. */
export function oneRenewal(story, fail) {
  const { clock, server } = story

  /** Whether the others may have given up on this renewal, and so on its tab. */
  const wasOverdue = ({ tab, sentAt, endedAt = clock.steady }) =>
    endedAt - sentAt >= TIMEOUT_MS - NEWS_MS || wasFrozenSince(tab, sentAt - TIMEOUT_MS)

  function checkNotRunning(earlier, call) {
    // The late reply of an overdue renewal can overtake the one that took over from it.
    const isOvertaken =
      story.calls.some(
        ({ kind, reply, endedAt }) =>
          kind === 'renewal' && isGrant(reply) && endedAt >= earlier.sentAt - NEWS_MS,
      ) && story.calls.some((other) => other.kind === 'renewal' && wasOverdue(other))
    // In async storage, a freeze can come between the read of a lease and its write.
    const wasClaimCut =
      !story.hasDatabase && story.storage === 'async' && wasFrozenSince(call.tab, earlier.sentAt)
    if (earlier.tab.isClosed || wasOverdue(earlier) || isOvertaken || wasClaimCut) return
    fail(`${call.tab.name} renewed while ${earlier.tab.name} did.`)
  }

  function checkNotSpent(earlier, call) {
    const { reply, endedAt, tab } = earlier
    if (story.usesCookies || !isGrant(reply)) return
    const isTooRecent = wasOverdue(earlier) && clock.steady - endedAt < NEWS_MS
    // A frozen tab with storage of its own can learn of the successor only from the lease.
    const isSlowToStore =
      story.storage === 'async' || (story.isPerTab && wasFrozenSince(call.tab, endedAt))
    const wasNotStored = isSlowToStore && tab.closedAt - endedAt < NEWS_MS
    const wasGivenUp = story.calls.some(
      ({ kind, json }) => kind === 'sign-out' && json.refresh === reply.body.refresh,
    )
    if (isTooRecent || wasNotStored || wasGivenUp) return
    fail(`${call.tab.name} sent a token that ${tab.name} had spent.`)
  }

  /** Whether any access token that came with this refresh token gave a reason to renew. */
  function isNeeded(call) {
    const grants = story.calls.filter(({ reply }) => reply?.body?.refresh === call.json.refresh)
    return grants.some(({ reply }) => {
      const { wasRefused, issuedAt } = server.accessTokens.get(reply.body.access)
      return wasRefused || (story.knowsLifetime && clock.real() - issuedAt >= 0.9 * LIFETIME_MS)
    })
  }

  return {
    sent(call) {
      if (call.kind !== 'renewal' || !loginOf(story, call)) return
      if (!story.usesCookies && story.clockSetAt === undefined && !isNeeded(call)) {
        fail(`${call.tab.name} renewed a token that was neither refused nor old.`)
      }
      // Without storage, a new tab takes the cookie up as a session of its own, with its own lease.
      if (!canExclude(story) || (story.usesCookies && story.harms.size)) return
      for (const earlier of story.calls) {
        if (earlier.kind === 'renewal' && subjectOf(earlier) === subjectOf(call)) {
          if (earlier.endedAt === undefined) checkNotRunning(earlier, call)
          else checkNotSpent(earlier, call)
        }
      }
    },
  }
}
