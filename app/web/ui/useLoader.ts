import { useSession } from 'handstamp/vue'
import { onScopeDispose, shallowReactive, watch } from 'vue'
import { failureOf, type Failure } from '../api/failure.js'

export interface Loader<Data> {
  /** `undefined` until the first load. It stays in view through reloads and their failures. */
  data: Data | undefined
  busy: boolean
  failure: Failure | undefined
  /** Only the newest load counts. It never rejects. */
  load(read: () => Promise<Data>): Promise<void>
  /** Runs the last load again. */
  retry(): Promise<void>
  clear(): void
}

/** Data from the server, which belongs to whoever is signed in. */
export function useLoader<Data>(): Loader<Data> {
  let newest: { read: () => Promise<Data> } | undefined

  const loader: Loader<Data> = shallowReactive({
    data: undefined,
    busy: false,
    failure: undefined,
    async load(read) {
      const turn = (newest = { read })
      Object.assign(loader, { busy: true, failure: undefined })
      try {
        const data = await read()
        if (newest === turn) Object.assign(loader, { data, busy: false })
      } catch (error) {
        if (newest === turn) Object.assign(loader, { failure: failureOf(error), busy: false })
      }
    },
    retry: async () => newest && loader.load(newest.read),
    clear() {
      newest = undefined
      Object.assign(loader, { data: undefined, busy: false, failure: undefined })
    },
  })

  const { generation, status } = useSession()
  watch(generation, loader.clear, { flush: 'sync' })
  // What failed because the session had run out loads by itself once the user is back.
  watch(status, (now) => now === 'signed-in' && loader.failure && loader.retry())
  onScopeDispose(() => (newest = undefined))
  return loader
}

/** Loads now, and again whenever `source` changes. */
export function useResource<Data>(read: () => Promise<Data>, source: () => unknown = () => 0) {
  const loader = useLoader<Data>()
  watch(source, () => loader.load(read), { immediate: true })
  return loader
}
