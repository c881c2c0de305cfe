import type { Context } from '../context.js'
import type { Store } from './store.js'

/** Counts, for all tabs, the renewals in a row after which requests were still refused. */
export interface Futility {
  count(): number
  set(count: number): void
}

/** After this long without a futile renewal, the count starts again. */
const FORGET_MS = 5000

export function createFutility({ now }: Context, store: Store): Futility {
  let futile = 0
  let changedAt = 0

  function take(count: number): void {
    futile = count
    changedAt = now()
  }
  store.messages.listen((message) => message.futile !== undefined && take(message.futile))
  store.changes.listen((before) => before.id !== store.current().id && take(0))

  return {
    count: () => (now() - changedAt < FORGET_MS ? futile : 0),
    set(count) {
      if (count !== futile) store.post({ futile: count })
      take(count)
    },
  }
}
