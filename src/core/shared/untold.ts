import { attempt } from '../attempt.js'
import type { Grant } from '../backend.js'
import type { Context } from '../context.js'
import { baseUrlOf } from '../rules/url.js'
import { NEWS_MS, type Store } from './store.js'

/** Notes of the sign-outs that the server has not been told of. They outlive their tab. */
export interface Untold {
  /** Returns the note's id. */
  add(grant: Grant): Promise<string>
  /** Saves a note of this tab's again: another tab may have overwritten it with its own. */
  keep(id: string): void
  drop(id: string): Promise<void>
  list(): Promise<[id: string, grant: Grant][]>
}

export function createUntold({ backend, name, newId, setTimer }: Context, store: Store): Untold {
  const key = `${name}:untold`
  /** This tab's notes, in case storage does not keep them. */
  const own: Record<string, Grant> = {}

  /** An id ends in this, so that its tokens go to no other server if `baseURL` changes. */
  const idSuffix = async () => ` ${await attempt(() => baseUrlOf(backend))}`

  function save(id: string): Promise<void> {
    const grant = own[id]
    return store.lasting(key, (stored) => {
      const all = {
        ...stored,
        [id]: grant && backend.cookieSession ? { extra: grant.extra } : grant,
      }
      return JSON.stringify(all) === '{}' ? null : all
    })
  }

  return {
    async add(grant) {
      const id = newId() + (await idSuffix())
      own[id] = grant
      void save(id)
      return id
    },
    keep: (id) => setTimer(() => own[id] && save(id), 2 * NEWS_MS, true),
    drop(id) {
      delete own[id]
      return save(id)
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
