// The index of the column `search`. For each place in that text it holds a trigram: the three
// characters that begin there, or fewer at the end. A text can hold a word only if it holds each of
// the word's trigrams, or for a shorter word, a trigram that begins with it.
//
// The database keeps the index up to date itself, so it has the writes of any version too. It needs
// no extension: pg_trgm is not on every host, and in the C locale it drops all but ASCII.
import { sql } from 'kysely'
import { BATCH, thenRest } from '../../../service/database/batches.js'
import type { AnyDatabase, Database } from '../../../service/database/database.js'
import { createIndexIfSmall, hasIndex, type LargeIndex } from './large-indexes.js'
import { readSetting, writeSetting } from './stored-settings.js'

type Dialect = Database['dialect']

export const SEARCH_INDEX: LargeIndex = {
  name: 'auth_users_by_search',
  table: 'auth_users',
  // The sign-up that fills the pending list has to empty it, so the list is kept short.
  definition: 'using gin (auth_search_trigrams(search)) with (gin_pending_list_limit = 256)',
}

const POSTGRES_FUNCTION = `
  create or replace function auth_search_trigrams(search text) returns tsvector
  language sql immutable strict parallel safe cost 1000 as $$
    select array_to_tsvector(array(
      select substr(search, place, 3) from generate_series(1, length(search)) as place))
  $$`

/** As hex, each trigram is one token. FTS5's own trigram tokenizer cannot look up a shorter word. */
const tokensOf = (text: string) => `(
  with recursive places(place) as (
    select 1 union all select place + 1 from places where place < length(${text}))
  select group_concat(hex(substr(${text}, place, 3)), ' ') from places)`

const ADD_USER = 'insert into auth_search_users (user_id) values (new.id);'

/** An index that stores no text must be told what the text was. */
const REMOVE_USER = `
  insert into auth_search (auth_search, rowid, tokens)
    select 'delete', number, ${tokensOf('old.search')} from auth_search_users where user_id = old.id;
  delete from auth_search_users where user_id = old.id;`

const SQLITE_SCHEMA = [
  `create virtual table auth_search using fts5(tokens, content = '', detail = none, tokenize = ascii)`,
  // FTS5 knows a row by a number, and users have none.
  'create table auth_search_users (number integer primary key, user_id text not null unique)',
  `create trigger auth_search_numbered after insert on auth_search_users begin
    insert into auth_search (rowid, tokens)
      select new.number, ${tokensOf('auth_users.search')} from auth_users where id = new.user_id;
  end`,
  `create trigger auth_search_added after insert on auth_users begin ${ADD_USER} end`,
  `create trigger auth_search_deleted after delete on auth_users begin ${REMOVE_USER} end`,
  `create trigger auth_search_changed after update of search on auth_users
    when old.search <> new.search begin ${REMOVE_USER} ${ADD_USER} end`,
]

/** In a transaction, on SQLite. Indexes a batch of the users from before the triggers, if any is left. */
async function indexNextBatch(db: AnyDatabase): Promise<{ isDone: boolean }> {
  const after = await readSetting(db, 'search-indexed-to')
  if (after === undefined) return { isDone: true }
  const users = db.selectFrom('auth_users').select('id').where('id', '>', after)
  const ids: string[] = (await users.orderBy('id').limit(BATCH).execute()).map(({ id }) => id)
  await sql`
    insert into auth_search_users (user_id) select value from json_each(${JSON.stringify(ids)})
    where value not in (select user_id from auth_search_users)`.execute(db)

  const isDone = ids.length < BATCH
  if (isDone) await db.deleteFrom('auth_settings').where('name', '=', 'search-indexed-to').execute()
  else await writeSetting(db, 'search-indexed-to', ids.at(-1)!)
  return { isDone }
}

/** A migration. With many users it leaves the index to be built later, while the server runs. */
export async function createSearchIndex(db: AnyDatabase, dialect: Dialect): Promise<void> {
  if (dialect === 'postgres') {
    await sql.raw(POSTGRES_FUNCTION).execute(db)
    return createIndexIfSmall(db, SEARCH_INDEX)
  }
  for (const statement of SQLITE_SCHEMA) await sql.raw(statement).execute(db)
  await writeSetting(db, 'search-indexed-to', '')
  await indexNextBatch(db)
}

/** On SQLite, each step indexes one more batch. It may be cut off, and goes on where it was. */
export async function* searchIndexSteps(database: Database) {
  const step = () => database.db.transaction().execute(indexNextBatch)
  while (!(await thenRest(database, step)).isDone) yield
}

export async function isSearchIndexBuilt(db: AnyDatabase, dialect: Dialect): Promise<boolean> {
  if (dialect === 'postgres') return hasIndex(db, SEARCH_INDEX)
  return (await readSetting(db, 'search-indexed-to')) === undefined
}
