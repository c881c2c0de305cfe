import { attempt } from '../attempt.js'
import type { Grant } from '../backend.js'
import type { Context } from '../context.js'
import { baseUrlOf } from '../rules/url.js'
import { NEWS_MS, type Store } from './store.js'

/** Notes of the sign-outs that the server has not been told of. They outlive their tab. */
export interface Untold {
  /** Returns the note's id. */
  add(grant: Grant): Promise<string>
  /** Sees to it, a moment from now, that storage still has this note. */
  keep(id: string): void
  drop(id: string): Promise<void>
  list(): Promise<[id: string, grant: Grant][]>
}

/** Storage has no transactions, so of the tabs that write at once, only one keeps its note. */
const MAX_REWRITES = 10

export function createUntold(
  { backend, name, newId, inBackground }: Context,
  store: Store,
): Untold {
  const key = `${name}:untold`
  /** This tab's notes, in case storage does not keep them. */
  const own: Record<string, Grant> = {}

  /** An id ends in this, so that its tokens go to no other server if `baseURL` changes. */
  const idSuffix = async () => ` ${await attempt(() => baseUrlOf(backend))}`

  function write(id: string, rewrites = 0): void {
    void store.lasting(key, (stored) => {
      const grant = own[id]
      if (!grant || stored?.[id]) return
      if (rewrites < MAX_REWRITES) keep(id, rewrites + 1)
      return { ...stored, [id]: backend.cookieSession ? { extra: grant.extra } : grant }
    })
  }

  const keep = (id: string, rewrites?: number) =>
    inBackground(() => write(id, rewrites), 2 * NEWS_MS)

  return {
    async add(grant) {
      const id = newId() + (await idSuffix())
      own[id] = grant
      write(id)
      return id
    },
    keep,
    drop(id) {
      delete own[id]
      return store.lasting(key, (stored) => {
        const rest = { ...stored, [id]: undefined }
        return JSON.stringify(rest) === '{}' ? null : rest
      })
    },
    async list() {
      let all = own
      await store.lasting(key, (stored) => {
        if (stored?.constructor === Object) all = { ...stored, ...own }
      })
      const suffix = await idSuffix()
      return Object.entries(all).filter(([id, grant]) => grant && id.endsWith(suffix))
    },
  }
}
