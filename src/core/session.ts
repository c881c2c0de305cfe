import type { Grant } from './backend.js'
import { fetchExchange } from './calls/fetch.js'
import { createContext } from './context.js'
import { createRenewals } from './flows/renewal.js'
import { createRequests } from './flows/requests.js'
import { createSignIn } from './flows/sign-in.js'
import { createSignOuts } from './flows/sign-out.js'
import { startUp } from './flows/start-up.js'
import { createUsers } from './flows/user.js'
import type { Platform } from './platform/platform.js'
import { NOBODY } from './rules/record.js'
import { createStore } from './shared/store.js'
import { createSignal } from './signal.js'
import { stateOf } from './state.js'
import type { Runner, Session, SessionOptions, SessionState } from './types.js'

/** Joins the parts of a session on the given platform. */
export function assembleSession(options: SessionOptions, platform: Platform): Session {
  const context = createContext(options, platform)
  const { backend, isDisposed } = context
  const store = createStore(context)
  const signOuts = createSignOuts(context, store)
  const renewals = createRenewals(context, store, signOuts)
  const requests = createRequests(context, store, renewals)
  const users = createUsers(context, store, requests)
  const signIn = createSignIn(context, store, users, signOuts)

  const states = createSignal()
  let state = stateOf(backend, NOBODY, false)
  let isRestored = false
  let isReady = false
  /** The state as it was published. An app may have changed its user in place since. */
  let published: string

  function publish(record = store.current()): void {
    const next = stateOf(backend, record, true)
    const text = JSON.stringify(next)
    if (!isReady || text === published) return
    published = text
    state = next
    states.emit()
  }

  const restoring = store.sync().then(() => (isRestored = true))
  const ready = restoring
    .then(() =>
      isDisposed() ? undefined : startUp(context, store, renewals, users, signOuts, signIn),
    )
    .then((message) => {
      const record = store.current()
      isReady = true
      publish(
        message && !record.grant
          ? { ...record, reason: { code: 'session-ended', message } }
          : record,
      )
    })
  store.changes.listen(() => publish())

  /** Sign-ins and sign-outs are ordered after what storage holds, and otherwise begin at once. */
  const onceRestored = <Result>(work: () => Promise<Result>) =>
    isRestored ? work() : restoring.then(work)

  const presentGeneration = () => (isReady ? state.generation : ready.then(() => state.generation))

  function begin(): Runner {
    const generation = presentGeneration()
    return (exchange) => requests.run(generation, exchange).finally(users.resume)
  }

  return {
    ready,
    get state(): SessionState {
      return state
    },
    // A listener may change the session, so each one gets the state as it is by then.
    subscribe: (listener) => states.listen(() => isDisposed() || listener(state)),
    observe: context.events.listen,
    begin,
    async fetch(input, init) {
      const exchange = fetchExchange(context, input, init)
      return init?.session === false ? requests.run('', exchange) : begin()(exchange)
    },

    signIn: (credentials, { remember = true } = {}) =>
      onceRestored(() =>
        signIn(async (http) => {
          if (backend.cookieSession) {
            // A reply that is still under way could replace or clear the new cookie.
            await ready
            await signOuts.retry((untold: Grant) => !untold.extra)
          }
          return backend.signIn(credentials, http, { remember })
        }, remember),
      ).then(() => ready),
    adopt: (grant, { remember = true } = {}) =>
      onceRestored(() => signIn(async () => grant, remember)).then(() => ready),
    signOut: () => onceRestored(signOuts.signOut),

    async token({ rejected } = {}) {
      const generation = await presentGeneration()
      const { grant } = store.current()
      if (!generation || !grant) return
      const isRejected = rejected && rejected === grant.accessToken
      return (await requests.usable(generation, isRejected ? grant : undefined)).grant!.accessToken
    },

    reloadUser: () => (isReady ? users.reload() : ready.then(users.reload)),
    setUser: users.set,
    hasRole: (role) => state.roles.includes(role),
    can: (permission) =>
      !!state.user &&
      (backend.can?.(state.user, permission) ??
        [state.user.permissions].flat().includes(permission)),
    dispose() {
      context.dispose()
      store.close()
    },
  }
}
