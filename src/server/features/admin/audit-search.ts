import { sql, type Expression } from 'kysely'
import { marksOfWords } from '../../identity/audit/name-marks.js'
import { fold } from '../../identity/input/identifiers.js'
import type { Uses } from '../../identity/services.js'
import { searchUsers } from './user-search.js'

const hasMark = (mark: string) => sql<boolean>`replace(name_marks, ${mark}, '') <> name_marks`

/** The ids of deleted users whom `search` finds: by their id, or by whole words. */
function deletedUsers(ctx: Uses<'db' | 'vault'>, search: string) {
  const byId = sql`select cast(${fold(search)} as text)`
  const words = marksOfWords(ctx, search)
  if (words.length === 0) return byId
  const byWords = ctx.db
    .selectFrom('auth_audit')
    .select('user_id')
    .where('event', '=', 'user-deleted')
    .where((eb) => eb.and(words.map((marks) => eb.or(marks.map(hasMark)))))
  return sql`${byId} union all select user_id from ${byWords} as deleted`
}

/** With `or` between the two columns, neither database would be sure to use their indexes. */
const involvesAny = (ids: Expression<unknown>) => sql<boolean>`auth_audit.id in (
  with involved(id) as (${ids})
  select id from auth_audit where user_id in (select id from involved)
  union all
  select id from auth_audit where actor_id in (select id from involved) and actor_id is not null)`

/** Inside `database.scan`. The entries that involve a user whom `search` finds. */
export async function involvesSearched(
  ctx: Uses<'database' | 'db' | 'vault'>,
  search: string,
): Promise<Expression<boolean>> {
  const { where, areFew } = await searchUsers(ctx, search)
  const deleted = deletedUsers(ctx, search)
  if (areFew) return involvesAny(sql`select id from auth_users where ${where} union all ${deleted}`)

  const isFound = (column: string) => sql`exists (
    select 1 from auth_users where auth_users.id = ${sql.ref(column)} and ${where})`
  return sql`(${isFound('auth_audit.user_id')}
    or (actor_id is not null and ${isFound('auth_audit.actor_id')})
    or ${involvesAny(deleted)})`
}
