import { userOf } from './facts.js'

const hasLifetimes = ({ idleMs, sessionMs }) => Math.min(idleMs, sessionMs) < 3_600_000

/** Rule 11: a copy of a bound session's cookies stops within `ttl`, and changes nothing after that. */
export function copiesStop(story, judge) {
  let rowsBefore
  return {
    queried({ before, after }) {
      if (!before || !after || before === after) return
      const user = userOf(story, after.id)
      if (user && before.device_fallback && !after.device_fallback)
        user.boundAt = story.clock.steady
      if (before.device_key !== after.device_key) {
        judge("a session gets one key, and it is the owner's", !before.device_key)
        judge('no cookie can register a key', after.device_key !== 'thief')
      } else if (before.device_key && !before.device_fallback) {
        judge('a bound session does not fall back', !after.device_fallback)
      }
    },
    settled({ type, hasStopped, result, user, isRegistered }) {
      if (type === 'theft' && hasStopped) judge('a copy stops within ttl', !result)
      const row = type === 'request' && result === 200 && story.database.sessions.get(user.id)
      if (!row || !isRegistered || story.harms.length > 0 || story.hasLostReplies) return
      judge("the owner's first use ends the fall-back", !row.device_fallback)
    },
    copiesAreTried: () => (rowsBefore = new Map(story.database.sessions)),
    copiesWereTried(copies) {
      if (hasLifetimes(story)) return
      for (const { id } of copies.map(({ user }) => user)) {
        const isSame = story.database.sessions.get(id) === rowsBefore.get(id)
        judge('a request with no proof changes nothing', isSame)
      }
    },
  }
}

/** Rule 12: a binding costs its owner nothing, and one whose key is gone is asked to sign in. */
export function ownersStay(story, judge) {
  const isStored = (id) => story.database.sessions.has(id)
  return {
    keyDeleted(id) {
      if (userOf(story, id)) judge('a browser keeps its key while its session lives', !isStored(id))
    },
    settled({ type, user, result, error }) {
      if (!user?.browser || user.hasLostKey) return
      if (type === 'sign out' && !error && !hasLifetimes(story)) {
        judge('a sign-out that is answered has ended the session', !isStored(user.id))
      }
      if (type !== 'request' || !isStored(user.id) || hasLifetimes(story)) return
      judge('the owner of a live session is never a guest', result !== 'no session')
    },
    finished(last) {
      for (const { user, result, error } of last) {
        if (!user.browser || !isStored(user.id) || hasLifetimes(story)) continue
        if (user.hasLostKey) judge('a lost key leads to a sign-in', result === 'no session')
        else judge('once all is calm, no proof is late', !/its key/.test(error?.message))
      }
    },
  }
}
