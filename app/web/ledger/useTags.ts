import { defineStore } from 'pinia'
import { markRaw } from 'vue'
import type { Kind, Tag } from '../../shared/ledger.js'
import { api } from '../api/index.js'
import { usePaged } from '../ui/usePaged.js'

/** The tags of both kinds, read once for all pages. A new sign-in empties them. */
export const useTags = defineStore('tags', () => {
  const listOf = (kind: Kind) => usePaged((cursor) => api.tags.list(kind, cursor))
  const lists = markRaw({ expense: listOf('expense'), income: listOf('income') })

  async function save({ id, ...fields }: Omit<Tag, 'id'> & { id?: string }): Promise<Tag> {
    const tag = await (id ? api.tags.update({ id, ...fields }) : api.tags.create(fields))
    lists[tag.kind].put(tag)
    return tag
  }

  async function remove(tag: Tag): Promise<void> {
    await api.tags.remove(tag.id)
    lists[tag.kind].remove(tag)
  }

  return { lists, save, remove }
})
