import { attempt } from '../attempt.js'
import type { Context } from '../context.js'
import { createGate, type Gate } from '../gate.js'
import { NEWS_MS, type Store } from './store.js'

/** Who is renewing one sign-in, and how far it has come. It holds no token and no time. */
export interface Lease {
  id: string
  step: number
  /** The refresh tokens of the steps below this one are spent. */
  spentBelow: number
  owner?: string
  /** Which of the owner's claims this is. */
  round?: number
}

/** A tab that is behind may still work on an older sign-in, and must not disturb the newest. */
const LEASES_KEPT = 8
/** Where every claim is slow, asking again would never end. */
const MAX_STALLS = 2

/** Changes a sign-in's lease. Where tabs cannot share one, each sees a blank lease. */
export async function changeLease(
  { name, timeout, transact, within, pause, pageUrl }: Context,
  { lasting }: Store,
  id: string,
  change: (lease: Lease) => Lease,
): Promise<Lease> {
  const key = `${name}:leases`
  const blank = { id, step: 0, spentBelow: 0 }
  let lease = change(blank)
  let isChanged = true
  function changeAll(stored: unknown): Lease[] | undefined {
    const leases = [stored].flat().filter(Boolean) as Lease[]
    const before = leases.find((lease) => lease.id === id) ?? blank
    lease = change(before)
    isChanged = lease !== before
    if (!isChanged) return
    return [lease, ...leases.filter((other) => other !== before)].slice(0, LEASES_KEPT)
  }
  await within(transact(key, changeAll), timeout / 2).catch(async () => {
    // Storage has no transactions. Of tabs that write at once, the last is seen by all a bit later.
    for (let tries = 0; isChanged && tries < 3; tries++) {
      if (tries && pageUrl()) await pause(NEWS_MS)
      isChanged = false
      await pause(timeout / 4, lasting(key, changeAll))
    }
  })
  return lease
}

/**
 * Runs `work` on the present step while no other tab does, unless `done` settles first. A tab
 * takes the lease over by naming the owner that it has given up on, so only one can.
 */
export async function withLease(
  context: Context,
  store: Store,
  done: Promise<unknown>,
  work: (lease: Lease) => Promise<void>,
): Promise<void> {
  const { name, timeout, now, newId, lock, pause, pageUrl } = context
  const { id, step, epoch } = store.current()
  const me = newId()
  let round = 0
  let stalls = 0
  let isDone = false
  let givenUp: Lease | undefined
  const finished = attempt(() => done).then(() => (isDone = true))

  const isMine = (lease: Lease) => lease.owner === me && lease.round === round
  function claim(lease: Lease): Lease {
    const isFree = lease.step < step || (lease.step === step && !lease.owner)
    const isOverdue = JSON.stringify(lease) === JSON.stringify(givenUp)
    return !isDone && !isMine(lease) && (isFree || isOverdue || lease.owner === me)
      ? { ...lease, step: Math.max(step, lease.step), owner: me, round }
      : lease
  }

  // Each owner says when it has let go. If its tab closes first, the browser frees its lock.
  const departures: Record<string, Gate> = {}
  const departureOf = (owner: string) => (departures[owner] ??= createGate())
  const stop = store.messages.listen(({ released }) => released && departureOf(released).open())
  await new Promise<void>((resolve) => {
    lock(name + me, () => (resolve(), departureOf(me).opened)).catch(resolve)
  })

  while (!isDone) {
    await store.catchUp()
    const askedAt = now()
    round++
    const lease = await changeLease(context, store, id, claim)
    if (isDone) break
    const { owner = '' } = lease
    if (isMine(lease)) {
      // A tab that was frozen since it asked may have lost the lease again.
      if (now() - askedAt >= timeout && stalls++ < MAX_STALLS) continue
      await work(lease)
      break
    }
    store.ask()
    const { open, opened } = departureOf(owner)
    if (owner) void attempt(() => lock(name + owner, open))
    const patience = owner || lease.spentBelow > step ? timeout : 0
    // Outside a page no news arrives by itself, and only storage shows that the owner is done.
    const interval = pageUrl() ? timeout : NEWS_MS
    for (let waited = 0; waited < patience && !isDone; waited += interval) {
      if (waited) void store.sync()
      await pause(interval, finished, opened)
    }
    await pause(NEWS_MS, finished)
    void store.sync()
    givenUp = lease
  }
  stop()
  // Moving on a step makes a tab that has not heard of the new session wait for the news.
  const stepped = Number(store.current().epoch !== epoch)
  await changeLease(context, store, id, (lease) =>
    lease.owner === me ? { ...lease, step: lease.step + stepped, owner: '' } : lease,
  )
  store.post({ released: me })
  departureOf(me).open()
}
