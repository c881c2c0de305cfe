import { FetchRefused, type PluginRequest } from '../../../server/plugin/index.js'
import { refusal } from '../errors.js'
import type { Provider } from '../provider.js'
import { tablesIn } from '../tables.js'
import type { Client } from './client.js'
import { MAX_METADATA_BYTES, settingsFrom } from './metadata.js'
import { spendRegistration } from './registration.js'
import { MAX_ID_LENGTH, newRow } from './store.js'

// A client whose id is the URL of its own metadata (the IETF's draft on client id metadata
// documents). It is stored, so that a renewal does not depend on that host.

const FRESH_MS = 10 * 60_000

const badDocument = (fault: string) =>
  refusal('invalid_client', `The client's metadata document ${fault}`)

/** A URL with a path, written as a parser would write it, and so with no dot segments. */
function isDocumentUrl(id: string): boolean {
  if (id.length > MAX_ID_LENGTH || !/^https?:/.test(id) || !URL.canParse(id)) return false
  const { href, pathname, username, password } = new URL(id)
  return href === id && pathname !== '/' && !username && !password && !id.includes('#')
}

async function fetchDocument({ rules }: Provider, id: string): Promise<Record<string, unknown>> {
  const call = { headers: { accept: 'application/json' }, redirect: 'manual' } as const
  const response = await rules.fetch(id, call).catch((error) => {
    throw error instanceof FetchRefused ? badDocument(`was not fetched. ${error.message}`) : error
  })
  if (response.status !== 200) throw badDocument(`was answered with ${response.status}.`)
  const text = await response.text()
  if (text.length > MAX_METADATA_BYTES) throw badDocument('is too large.')
  try {
    return Object(JSON.parse(text))
  } catch {
    throw badDocument('is not JSON.')
  }
}

async function storeDocument(provider: Provider, id: string): Promise<void> {
  const document = await fetchDocument(provider, id)
  if (document.client_id !== id) throw badDocument('must have its own URL as client_id.')
  const { settings, authMethod } = settingsFrom(document, new URL(id).host)
  if ((authMethod ?? 'none') !== 'none' || document.client_secret !== undefined)
    throw badDocument('must describe a public client, with token_endpoint_auth_method none.')

  const row = { ...newRow('document', settings), id }
  const changes = { settings: row.settings, changed_at: row.changed_at }
  await tablesIn(provider.host)
    .insertInto('auth_oauth_clients')
    .values(row)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(changes))
    .execute()
}

/** The client that begins a flow. Its document, if it has one, is fetched when that is due. */
export async function findOrFetchClient(
  provider: Provider,
  request: PluginRequest,
  id: string,
): Promise<Client | undefined> {
  const { host, rules, findClient } = provider
  if (!rules.registration || rules.clients.has(id) || !isDocumentUrl(id)) return findClient(id)
  const stored = await tablesIn(host)
    .selectFrom('auth_oauth_clients')
    .select('changed_at')
    .where('id', '=', id)
    .executeTakeFirst()
  if (!stored) await spendRegistration(host, request)
  if (!stored || stored.changed_at < Date.now() - FRESH_MS) {
    await host.limits.spend(host.limits.byClient('oauth-document', request))
    await storeDocument(provider, id)
  }
  return findClient(id)
}
