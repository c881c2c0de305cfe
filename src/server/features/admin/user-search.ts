import { sql, type Expression } from 'kysely'
import type { Database } from '../../../service/database/database.js'
import { isSearchIndexBuilt } from '../../identity/database/search-index.js'
import { fold } from '../../identity/input/identifiers.js'
import { matchesSearch, termsOf } from '../../identity/input/search.js'
import type { Uses } from '../../identity/services.js'

type Dialect = Database['dialect']

/** For a word that more users share, a pass over the table is quicker than a lookup of each. */
export const MAX_CANDIDATES = 10_000

/** A trigram, or the start of one. */
interface Token {
  text: string
  isPrefix: boolean
}

/** More would narrow the candidates no further, and only make the query slower. */
const MAX_TOKENS = 64

function tokensOf(words: string[]): Token[] {
  const trigrams = words.flatMap((word) => {
    const letters = [...word]
    return letters.slice(2).map((_, place) => letters.slice(place, place + 3).join(''))
  })
  // A prefix costs far more to look up, so it is used only where there is nothing else.
  const isPrefix = trigrams.length === 0
  const texts = [...new Set(isPrefix ? words : trigrams)].slice(0, MAX_TOKENS)
  return texts.map((text) => ({ text, isPrefix }))
}

/** The users who have every token of any of the lists. */
function sqliteCandidates(lists: Token[][]) {
  const asHex = ({ text, isPrefix }: Token) =>
    `"${Buffer.from(text).toString('hex')}"${isPrefix ? '*' : ''}`
  const query = lists.map((tokens) => `(${tokens.map(asHex).join(' AND ')})`).join(' OR ')
  return sql`
    select user_id as id from auth_search cross join auth_search_users on number = auth_search.rowid
    where auth_search match ${query}`
}

function postgresCandidates(lists: Token[][]) {
  // PostgreSQL quotes the token itself, and cuts it as the index does in the database's encoding.
  const asQuery = ({ text, isPrefix }: Token) =>
    sql`(array_to_tsvector(array[left(${text}, 3)])::text || ${isPrefix ? ':*' : ''})::tsquery`
  const all = lists.map((tokens) => sql`(${sql.join(tokens.map(asQuery), sql` && `)})`)
  return sql`
    select id from auth_users where auth_search_trigrams(search) @@ (${sql.join(all, sql` || `)})`
}

/** The ids of the users who may match, or `undefined` if the index cannot narrow them down. */
async function candidatesOf({ db, database }: Uses<'db' | 'database'>, search: string) {
  const lists = termsOf(search).map(tokensOf)
  if (lists.length === 0) return []
  if (!(await isSearchIndexBuilt(db, database.dialect))) return undefined

  const isPostgres = database.dialect === 'postgres'
  const candidates = isPostgres ? postgresCandidates(lists) : sqliteCandidates(lists)
  // The planner may hope to reach the limit early in the table, and work out each row's trigrams.
  if (isPostgres) await sql`set local enable_seqscan = off`.execute(db)
  const { rows } = await sql<{ id: string }>`${candidates} limit ${MAX_CANDIDATES + 1}`.execute(db)
  if (isPostgres) await sql`set local enable_seqscan = default`.execute(db)
  return rows.length > MAX_CANDIDATES ? undefined : rows.map(({ id }) => id)
}

/** The list is one parameter, however long it is. */
const isAmong = (dialect: Dialect, ids: string[]) =>
  dialect === 'postgres'
    ? sql`auth_users.id = any(${ids})`
    : sql`auth_users.id in (select value from json_each(${JSON.stringify(ids)}))`

export interface SearchedUsers {
  /** A condition on `auth_users`. */
  where: Expression<boolean>
  /** Whether the index has narrowed them down. If not, the condition has to be tried on each user. */
  areFew: boolean
}

/** Inside `database.scan`. The users whom `search` finds. */
export async function searchUsers(
  ctx: Uses<'db' | 'database'>,
  search: string,
): Promise<SearchedUsers> {
  const matches = matchesSearch(search)
  const candidates = await candidatesOf(ctx, search)
  if (!candidates) return { where: matches, areFew: false }
  const isCandidate = isAmong(ctx.database.dialect, [...candidates, fold(search)])
  return { where: sql`${isCandidate} and ${matches}`, areFew: true }
}
