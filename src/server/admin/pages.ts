import type { SelectQueryBuilder } from 'kysely'
import { z } from 'zod'
import { isPrintable } from '../users/identifiers.js'
import { MAX_TYPED } from '../users/schemas.js'

export const pageQuery = z.object({
  page: z.coerce.number().int().min(1).max(1e7).default(1),
  pageSize: z.coerce.number().int().min(1).max(100).default(20),
})

export const filter = z
  .string()
  .max(MAX_TYPED)
  .trim()
  .refine(isPrintable, 'Control characters are not allowed.')

export const pageOf = (item: z.ZodType) => z.object({ items: z.array(item), total: z.int() })

/** `query` is ordered, and selects its columns. */
export async function readPage<Tables, From extends keyof Tables, Row>(
  query: SelectQueryBuilder<Tables, From, Row>,
  { page, pageSize }: z.output<typeof pageQuery>,
) {
  const skipped = (page - 1) * pageSize
  const rows = await query.limit(pageSize).offset(skipped).execute()
  // A page that is not full is the last, which spares a second pass over the table.
  if (rows.length < pageSize && (rows.length > 0 || page === 1)) {
    return { rows, total: skipped + rows.length }
  }
  const counted = query
    .clearSelect()
    .clearOrderBy()
    .select((eb) => eb.fn.countAll().as('total'))
  return { rows, total: ((await counted.executeTakeFirstOrThrow()) as { total: number }).total }
}
