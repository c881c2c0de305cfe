import { harmedMs, SLACK_MS, userOf, whyLost, whySpentTwice } from './facts.js'

/** Whether one of the two lifetimes may have run out. A use is noted once in a twentieth of idleMs. */
function isOutlived({ clock, idleMs, sessionMs }, user) {
  const now = clock.steady + SLACK_MS
  const usedAt = user.usedAt ?? user.signedInAt
  return now - user.signedInAt >= sessionMs || now - usedAt >= 0.95 * idleMs
}

const mayEnd = (story, user) => user.wantsOut || user.login.isEnded || isOutlived(story, user)

/** Rule 1: no renewal changes the cookie, so the one from the sign-in still works in the end. */
export const cookieLasts = (story, judge) => ({
  queried({ before, after }) {
    if (!before || !after || before.step === after.step) return
    judge('a renewal leaves the cookie as it is', before.digest === after.digest)
  },
  finished(last) {
    for (const { user, result } of last) {
      const hasLifetimes = Math.min(story.idleMs, story.sessionMs) < 3_600_000
      if (user.wantsOut || user.hasLostKey || user.login.isEndedByApi || hasLifetimes) continue
      judge('once all is calm, the first cookie works in every process', result === 200, () =>
        whySpentTwice(story, user.login.spentTwice),
      )
    }
  },
})

/** Rule 4: only a refusal or a lifetime ends a session. An outage is "try later", and backs off. */
export function onlyRefusalEnds(story, judge) {
  const { clock } = story
  const failures = new Map()
  let failedQueryAt = -Infinity

  const whyUseWasNotNoted = ({ usedAt, usedIn }) => ({
    'its last use could not be stored':
      failedQueryAt >= usedAt ||
      harmedMs(story, ['killed', 'frozen', 'stalled'], usedIn, usedAt, clock.steady) > 0,
  })

  function judgeEnd(claim, user) {
    judge(claim, mayEnd(story, user), () =>
      story.idleMs < 3_600_000 ? whyUseWasNotNoted(user) : {},
    )
  }

  return {
    queryFailed: () => (failedQueryAt = clock.steady),
    queried({ id, before, after }) {
      const user = before && !after && userOf(story, id)
      if (user) judgeEnd('a session is removed only for a cause', user)
    },
    settled({ type, process, user, result, error, startedAt }) {
      if (!user || type === 'sign out') return
      if (result === 'no session' && user.hasLostKey) return
      if (result === 'no session' || error?.code === 'session-ended') {
        return judgeEnd('a caller is told of an end only for a cause', user)
      }
      if (!error && !(user.usedAt > startedAt)) {
        Object.assign(user, { usedAt: startedAt, usedIn: process })
      }
      if (!error || type !== 'request') return
      const isTryLater = error.name === 'Outage' || error.code === 'unreachable'
      judge('any other failure means "try later"', isTryLater)
    },
    ended(call) {
      const hasFailed = call.kind === 'renewal' && ![200, 401].includes(call.reply?.status)
      if (hasFailed) failures.set(call.grant, call)
    },
    sent(call) {
      const failure = call.kind === 'renewal' && failures.get(call.grant)
      if (!failure) return
      failures.delete(call.grant)
      const waitMs = (failure.reply?.retryAfter ?? 0.5) * 1000
      // The two processes' clocks may differ by 400 ms.
      judge('a failed renewal backs off', clock.steady - failure.endedAt >= waitMs - 400, () => {
        const { 'the reply was lost': _, ...ofHolder } = whySpentTwice(story, [failure, call])
        return ofHolder
      })
    },
  }
}

/** Rule 7: a sign-out acts on the very next request, and the backend hears of it. */
export const signOutsHold = (story, judge) => ({
  settled({ isAfterSignOut, grantsSent }) {
    if (isAfterSignOut) judge('nothing is forwarded after a sign-out', grantsSent.length === 0)
  },
  idled() {
    for (const { login } of story.users.filter(({ wantsOut }) => wantsOut)) {
      const isDead = login.isEnded || login.latest.isRevoked
      judge('a sign-out leaves no live token at the backend', isDead, () => {
        const renewals = [...story.api.grants.values()].filter((grant) => grant.login === login)
        const last = renewals.findLast(({ spentBy }) => spentBy)?.spentBy
        return last ? whyLost(story, last) : {}
      })
    }
  },
})
