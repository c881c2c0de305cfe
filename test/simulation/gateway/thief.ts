import { post, signForCookie, TTL_MS, visitWith } from './world/browser.js'
import { SLACK_MS } from './rules/facts.js'

/** Takes every cookie, or all but the proof, and the last signature that the browser has sent. */
export function copyCookies(story, user, withProof = true) {
  const { jar, hasRegistered, signature } = user.browser
  const copy = jar.copy((name) => withProof || !name.includes('_device-'))
  story.copies.push({ user, jar: copy, hasRegistered, signature, takenAt: story.clock.steady })
}

/** A copy from before the registration has until the owner has shown that the reply came. */
export function mustHaveStopped({ clock }, { user, hasRegistered, takenAt }) {
  const from = hasRegistered ? takenAt : Math.max(takenAt, user.boundAt ?? Infinity)
  return clock.steady > from + TTL_MS + SLACK_MS
}

/** Tries every way in, and says whether the copy was admitted. */
export async function tryCopy(story, process, copy, triesSignOut) {
  const { user, jar, signature } = copy
  const register = (challenge) =>
    post(story, process, 'register', { 'secure-session-response': `thief|${challenge}` })
  for (const value of jar.values()) await register(`${user.id}~${value}`)
  // Once it has been used, even the real challenge is worth nothing.
  if (user.browser.hasRegistered) jar.receive((await register(user.browser.challenge)).cookies)

  jar.receive((await signForCookie(story, process, user.id, 'thief')).cookies)
  const replayed = { 'sec-secure-session-id': user.id, 'secure-session-response': signature }
  jar.receive((await post(story, process, 'refresh', replayed)).cookies)

  if (triesSignOut) await visitWith(process, jar, (visit) => visit.signOut()).catch(() => {})
  const skipped = { 'secure-session-skipped': `unreachable;session_identifier="${user.id}"` }
  for (const headers of [{}, skipped]) {
    const finding = visitWith(process, jar, (visit) => visit.session(), headers)
    if (await finding.catch(() => {})) return true
  }
  return false
}
