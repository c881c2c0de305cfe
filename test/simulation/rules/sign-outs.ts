import { isGrant, NEWS_MS, wasFrozenSince } from './facts.js'

const isUnheardOf = (signIn, signOut) =>
  signIn.type === 'sign in' &&
  (signOut?.tab.thawedAt >= signIn.startedAt ||
    (signOut?.tab.openedAt >= signIn.startedAt && signIn.settledAt >= signOut.startedAt - NEWS_MS))

/** Rule 8: a sign-out is at once, everywhere and for good, and the server is told. */
export function signOuts(story, fail) {
  const { clock, ops, server, browser } = story
  const endings = []

  function isStored({ id, tab, startedAt }) {
    const wasStopped = tab.closedAt - startedAt < NEWS_MS || wasFrozenSince(tab, startedAt)
    const isCutShort = story.storage === 'async' && !('settledAt' in ops[id]) && wasStopped
    return !story.harms.size && story.storage !== 'memory' && !isCutShort
  }

  /** Unless the sign-out was stored, a tab that was away or not yet open cannot learn of it. */
  const couldKnow = (tab, signOut) =>
    isStored(signOut) || (tab.openedAt < signOut.startedAt && !('frozenAt' in tab))

  return {
    began(op) {
      if (op.type !== 'sign out' || op.stateBefore.status === 'loading') return
      if (op.tab.session.state.status !== 'signed-out') fail('A sign-out was not local at once.')
      const { status, user, generation } = op.stateBefore
      if (status === 'signed-in')
        endings.push({ ...op, generation, login: server.logins[user?.login] })
    },

    changed(tab, before, { generation, status }) {
      const ending = endings.find((ending) => ending.generation === generation)
      if (ending?.tab === tab && status === 'signed-in' && !story.signInInPlace) {
        fail(`${tab.name} came back from a sign-out.`)
      }
    },

    sent({ kind, tab, token }) {
      const ending =
        kind === 'request' && token && endings.find(({ login }) => login === token.login)
      if (!ending) return
      // A read of async storage that a freeze cut in two gives what was true before.
      const awakeSince = (story.storage === 'async' && tab.thawedAt) || 0
      const isKnown =
        ending.tab === tab || clock.steady - Math.max(ending.startedAt, awakeSince) > NEWS_MS
      // Only storage keeps a new tab from taking up a cookie that the server still honours.
      const isRevived =
        story.usesCookies && tab.session.state.generation !== ending.generation && !isStored(ending)
      if (isKnown && couldKnow(tab, ending) && !isRevived)
        fail(`${tab.name} sent a token after the sign-out.`)
    },

    settled(op) {
      if (op.type !== 'sign in' || op.error) return
      const later = ops.slice(op.id).find(({ type, tab }) => type === 'sign out' && tab === op.tab)
      if (later) fail('A sign-out did not cancel the sign-in that was in flight.')
    },

    finished() {
      if (story.harms.size) return
      const intents = ops.filter(({ type }) => type === 'sign in' || type === 'sign out')
      const [previous, last] = intents.slice(-2)
      const isClear = last?.startedAt - previous.startedAt > NEWS_MS || last?.tab === previous.tab
      // With the clock set back, a tab cannot rank its sign-out above what it never heard of.
      const isBlind =
        story.clockSetAt &&
        ((story.isPerTab && !last?.stateBefore.generation) ||
          intents.some((op) => isUnheardOf(op, last)))
      if (
        last?.type === 'sign out' &&
        'settledAt' in last &&
        isClear &&
        !isBlind &&
        !hasUnreadCookie(last)
      ) {
        const stayed = browser.tabs.find(
          (tab) => tab.session.state.status !== 'signed-out' && couldKnow(tab, last),
        )
        if (stayed) fail(`${stayed.name} is still signed in after the sign-out.`)
      }
      for (const { login, tab, startedAt, id } of endings) {
        const wasStored = 'settledAt' in ops[id] || !(tab.closedAt - startedAt < NEWS_MS)
        const canBeTold = story.storage !== 'memory' || !tab.isClosed
        if (login && !login.endedBy && wasStored && canBeTold && !isUnreachable(login)) {
          fail(`The server was never told of the sign-out in ${tab.name}.`)
        }
      }
    },
  }

  /** Whether a sign-in set its cookie, but no tab had read the reply that names its session. */
  function hasUnreadCookie(signOut) {
    const read = story.calls.filter(
      ({ kind, reply, tab }) =>
        kind === 'sign-in' && isGrant(reply) && !(tab.thawedAt > signOut.startedAt),
    )
    return [...story.network.cookies].some(
      ({ login }) => !read.some(({ reply }) => reply.body.user === login.user),
    )
  }

  /** A session whose cookie is gone can be neither used nor told. */
  function isUnreachable(login) {
    return story.usesCookies && ![...story.network.cookies].some((cookie) => cookie.login === login)
  }
}
