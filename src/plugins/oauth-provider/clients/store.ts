import { newId, randomToken, type Host } from '../../../server/plugin/index.js'
import type { Rules } from '../options.js'
import { tablesIn, type ClientRow } from '../tables.js'
import { hashOf, isSelfRegistered, type Client, type ClientSettings } from './client.js'

export const MAX_ID_LENGTH = 512

const COLUMNS = ['key', 'id', 'source', 'settings', 'secret_hash', 'created_at'] as const

type ReadRow = Pick<ClientRow, (typeof COLUMNS)[number]>

export const clientsIn = (host: Host) =>
  tablesIn(host).selectFrom('auth_oauth_clients').select(COLUMNS)

export const toClient = (row: ReadRow): Client => ({
  ...JSON.parse(row.settings),
  id: row.id,
  key: row.key,
  source: row.source,
  secretHash: row.secret_hash,
  createdAt: row.created_at,
})

/** Turning registration off shuts out those who had registered. */
function usable(rules: Rules, row: ReadRow | undefined) {
  const client = row && toClient(row)
  return client && (rules.registration || !isSelfRegistered(client)) ? client : undefined
}

/** It is read at every request, so that deleting a client acts at once. */
export function createClientLookup(host: Host, rules: Rules) {
  const read = host.prepareLookup(clientsIn(host), 'id')
  return async (id: string): Promise<Client | undefined> =>
    rules.clients.get(id) ?? (id.length > MAX_ID_LENGTH ? undefined : usable(rules, await read(id)))
}

/** The same inside a transaction, for an id that has been stored. */
export const readClient = async (host: Host, rules: Rules, id: string) =>
  rules.clients.get(id) ??
  usable(rules, await clientsIn(host).where('id', '=', id).executeTakeFirst())

export const newSecret = () => `hcs_${randomToken(32)}`

export function newRow(
  source: Client['source'],
  settings: ClientSettings,
  secret?: string,
): ClientRow {
  const now = Date.now()
  const key = newId()
  return {
    key,
    // It cannot be mistaken for a user's id where it stands as a token's `sub`.
    id: `app_${key}`,
    source,
    settings: JSON.stringify(settings),
    secret_hash: secret ? hashOf(secret) : null,
    created_at: now,
    changed_at: now,
    kept_until: 0,
  }
}
