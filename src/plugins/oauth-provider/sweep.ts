import type { Host } from '../../server/plugin/index.js'
import { tablesIn } from './tables.js'
import { retireRsaKeys } from './tokens/rsa-keys.js'

const HOUR = 3_600_000
/** How long a client that has registered itself waits for its first user. */
const UNUSED_FOR_MS = 24 * HOUR
/** Small, because every other write on SQLite waits for a batch. */
const BATCH = 500

async function inBatches(batch: { executeTakeFirst(): Promise<{ numDeletedRows: bigint }> }) {
  let deleted = BATCH
  while (deleted >= BATCH) deleted = Number((await batch.executeTakeFirst()).numDeletedRows)
}

export async function sweep(host: Host): Promise<void> {
  const db = tablesIn(host)
  const now = Date.now()
  const consents = db.selectFrom('auth_oauth_consents')

  const owners = consents.select('user_id').where('expires_at', '<', now).limit(BATCH)
  await inBatches(
    db
      .deleteFrom('auth_oauth_consents')
      .where('user_id', 'in', owners)
      .where('expires_at', '<', now),
  )

  const unused = db
    .selectFrom('auth_oauth_clients as client')
    .select('key')
    .where('source', 'in', ['registration', 'document'])
    .where('changed_at', '<', now - UNUSED_FOR_MS)
    .where((eb) =>
      eb.not(eb.exists(consents.select('user_id').where('client_key', '=', eb.ref('client.key')))),
    )
  await inBatches(db.deleteFrom('auth_oauth_clients').where('key', 'in', unused.limit(BATCH)))

  // A device that is still asking is told for a while that its code has expired.
  const devices = db.selectFrom('auth_oauth_devices').select('device_hash')
  const old = devices.where('expires_at', '<', now - HOUR).limit(BATCH)
  await inBatches(db.deleteFrom('auth_oauth_devices').where('device_hash', 'in', old))

  const expired = db.selectFrom('auth_oauth_revoked').select('id').where('expires_at', '<', now)
  await inBatches(db.deleteFrom('auth_oauth_revoked').where('id', 'in', expired.limit(BATCH)))
  await retireRsaKeys(host)
}
