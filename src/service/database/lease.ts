// Lets one process at a time do a chore. The lease is a row, since an advisory lock would tie up a
// connection, would not survive a pooler, and does not exist on SQLite.
import { newId } from '../secrets/random.js'
import { HOUR, MINUTE } from '../settings/duration.js'
import type { AnyDatabase } from './database.js'

/** How long a process that has died keeps the others waiting. */
export const LEASE_MS = MINUTE
const RENEW_MS = LEASE_MS / 4
/** Work that has not come to its next step for this long is stuck, and its lease is left to end. */
const STUCK_MS = HOUR

/** A row in a table of settings, which has the columns `name` and `value`. */
export interface LeasePlace {
  db: AnyDatabase
  table: string
  name: string
}

/** A stored lease is the time at which it ends, and then its holder. */
function isLive(stored: string): boolean {
  const leftMs = parseInt(stored) - Date.now()
  // One that a wrong clock wrote could otherwise last for years.
  return leftMs > 0 && leftMs < 2 * LEASE_MS
}

function createLease({ db, table, name }: LeasePlace) {
  const holder = newId()
  const fresh = () => `${Date.now() + LEASE_MS} ${holder}`
  const reading = db.selectFrom(table).select('value').where('name', '=', name)
  const update = () => db.updateTable(table).set({ value: fresh() }).where('name', '=', name)

  return {
    /** Of several processes that find it free, the one whose write comes first gets it. */
    async claim(): Promise<boolean> {
      const stored = await reading.executeTakeFirst()
      if (!stored) {
        const adding = db.insertInto(table).values({ name, value: fresh() })
        const added = adding.onConflict((conflict) => conflict.doNothing()).returning('name')
        return Boolean(await added.executeTakeFirst())
      }
      if (isLive(stored.value)) return false
      const taking = update().where('value', '=', stored.value)
      return (await taking.executeTakeFirst()).numUpdatedRows > 0
    },
    async renew(): Promise<boolean> {
      const renewing = update().where('value', 'like', `% ${holder}`)
      return (await renewing.executeTakeFirst()).numUpdatedRows > 0
    },
    release: () =>
      db.deleteFrom(table).where('name', '=', name).where('value', 'like', `% ${holder}`).execute(),
  }
}

/** Work under a lease. It asks `mayGoOn` before each step, and stops if that says no. */
export type Chore = (mayGoOn: () => boolean) => Promise<void>

/** Does `chore` unless another process is at it, and says whether it did. */
export async function doAlone(place: LeasePlace, chore: Chore): Promise<boolean> {
  const lease = createLease(place)
  let heldUntil = Date.now() + LEASE_MS
  let lastStepAt = Date.now()
  if (!(await lease.claim())) return false

  async function renew(): Promise<void> {
    const now = Date.now()
    if (now - lastStepAt > STUCK_MS) return
    const isRenewed = await lease.renew().catch(() => undefined)
    // After a failure of the database, the lease lasts as long as it did.
    if (isRenewed !== undefined) heldUntil = isRenewed ? now + LEASE_MS : 0
  }
  function mayGoOn(): boolean {
    lastStepAt = Date.now()
    return lastStepAt < heldUntil
  }

  const heartbeat = setInterval(renew, RENEW_MS).unref()
  try {
    await chore(mayGoOn)
    return true
  } finally {
    clearInterval(heartbeat)
    // If this fails, the lease runs out.
    await lease.release().catch(() => {})
  }
}
