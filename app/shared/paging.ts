export const PAGE_SIZE = 25

/** A part of a list. `next` asks for the part after it. */
export interface Slice<Item> {
  items: Item[]
  next?: string
}
