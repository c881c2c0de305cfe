import { sql } from 'kysely'
import { deleteInBatches, type Host } from '../../server/plugin/index.js'
import { retireRsaKeys } from './tokens/rsa-keys.js'

const HOUR = 3_600_000
/** How long a client that has registered itself waits for its first user. */
const UNUSED_FOR_MS = 24 * HOUR

const expiredBy = (time: number) => sql<boolean>`expires_at < ${time}`

export async function sweep(host: Host): Promise<void> {
  const now = Date.now()
  await deleteInBatches(host, {
    table: 'auth_oauth_consents',
    key: 'user_id',
    where: expiredBy(now),
  })
  await deleteInBatches(host, { table: 'auth_oauth_revoked', where: expiredBy(now) })
  // A device that is still asking is told for a while that its code has expired.
  const where = expiredBy(now - HOUR)
  await deleteInBatches(host, { table: 'auth_oauth_devices', key: 'device_hash', where })

  const isUnused = sql<boolean>`source in ('registration', 'document')
    and changed_at < ${now - UNUSED_FOR_MS}
    and kept_until < ${now}
    and not exists (select 1 from auth_oauth_consents where client_key = auth_oauth_clients.key)`
  await deleteInBatches(host, { table: 'auth_oauth_clients', key: 'key', where: isUnused })
  await retireRsaKeys(host)
}
