import type { Database } from '../../../service/database/database.js'
import { AUDIT_BY_SCOPE, buildIndex, hasIndex } from '../database/large-indexes.js'
import { isSearchIndexBuilt, SEARCH_INDEX, searchIndexSteps } from '../database/search-index.js'

const ON_POSTGRES = [AUDIT_BY_SCOPE, SEARCH_INDEX]

export async function areIndexesBuilt({ db, dialect }: Database): Promise<boolean> {
  if (dialect === 'sqlite') return isSearchIndexBuilt(db, dialect)
  const found = await Promise.all(ON_POSTGRES.map((index) => hasIndex(db, index)))
  return found.every(Boolean)
}

/** Builds the indexes that would have taken a migration too long. */
export async function* indexSteps(database: Database) {
  if (database.dialect === 'sqlite') return yield* searchIndexSteps(database)
  for (const index of ON_POSTGRES) {
    yield
    await buildIndex(database, index)
  }
}
