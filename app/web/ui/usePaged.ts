import type { Slice } from '../../shared/paging.js'
import { useLoader, type Loader } from './useLoader.js'

export interface Paged<Item> {
  loader: Loader<Slice<Item>>
  /** From the top. The old rows stay in view until the new ones come. */
  reload(): Promise<void>
  /** Loads the first part, unless that is done or under way. */
  open(): void
  loadMore(): Promise<void>
  /** Shows a new or changed row without asking the server again. */
  put(item: Item): void
  remove(item: Item): void
}

/** The paging of every list. */
export function usePaged<Item extends { id: string | number }>(
  readSlice: (cursor?: string) => Promise<Slice<Item>>,
): Paged<Item> {
  const loader = useLoader<Slice<Item>>()
  const shown = () => loader.data?.items ?? []
  const isShown = (item: Item) => shown().some(({ id }) => id === item.id)
  const reload = () => loader.load(() => readSlice())

  function show(items: Item[]): void {
    if (loader.data) loader.data = { ...loader.data, items }
    // The first part may have been read before this change.
    else if (loader.busy) void reload()
  }

  async function withNextSlice(): Promise<Slice<Item>> {
    const { items, next } = await readSlice(loader.data?.next)
    // In a numbered list, a row added meanwhile pushes one that is shown onto the next page.
    return { items: [...shown(), ...items.filter((item) => !isShown(item))], next }
  }

  return {
    loader,
    reload,
    open() {
      if (!loader.data && !loader.busy) void reload()
    },
    loadMore: () => loader.load(withNextSlice),
    put: (item) =>
      show(
        isShown(item)
          ? shown().map((old) => (old.id === item.id ? item : old))
          : [item, ...shown()],
      ),
    remove: (item) => show(shown().filter(({ id }) => id !== item.id)),
  }
}
