import {
  createPrivateKey,
  createPublicKey,
  generateKeyPair,
  type JsonWebKey,
  type KeyObject,
} from 'node:crypto'
import { promisify } from 'node:util'
import type { Host } from '../../../server/plugin/index.js'
import { tablesIn } from '../tables.js'

// OpenID Connect requires RS256, and the server's own keys are ES256. Each of those gets an RSA key
// beside it, which is published, used and retired when it is.

export interface RsaKey {
  jwk: JsonWebKey & { kid: string }
  privateKey: KeyObject
}

/** The first process to need it makes it. */
async function readOrMake(host: Host, id: string): Promise<JsonWebKey> {
  const db = tablesIn(host)
  const stored = db.selectFrom('auth_oauth_keys').select('sealed').where('id', '=', id)
  if (!(await stored.executeTakeFirst())) {
    const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 })
    const sealed = await host.vault.seal('rsa-key', privateKey.export({ format: 'jwk' }))
    await db
      .insertInto('auth_oauth_keys')
      .values({ id, sealed })
      .onConflict((conflict) => conflict.doNothing())
      .execute()
  }
  return host.vault.open('rsa-key', (await stored.executeTakeFirstOrThrow()).sealed)
}

async function load(host: Host, id: string): Promise<RsaKey> {
  const privateKey = createPrivateKey({ key: await readOrMake(host, id), format: 'jwk' })
  const jwk = createPublicKey(privateKey).export({ format: 'jwk' })
  return { privateKey, jwk: { ...jwk, kid: `${id}-rsa`, alg: 'RS256', use: 'sig' } }
}

export function createRsaKeys(host: Host) {
  const loaded = new Map<string, Promise<RsaKey>>()
  let published: RsaKey[] | undefined

  function beside(id: string): Promise<RsaKey> {
    if (!loaded.has(id)) {
      const loading = load(host, id)
      loading.catch(() => loaded.delete(id))
      loaded.set(id, loading)
    }
    return loaded.get(id)!
  }

  async function readPublished(): Promise<RsaKey[]> {
    const own = await host.tokens.keys()
    published = await Promise.all(own.published.map(({ kid }) => beside(kid)))
    return published
  }

  return {
    signer: async () => beside((await host.tokens.keys()).signingId),
    /** While the database is down, it gives those that it gave last. */
    published: () => readPublished().catch((error) => published ?? Promise.reject(error)),
  }
}

/** Ids sort by age, so this cannot drop the twin of a key that another process has just added. */
export async function retireRsaKeys(host: Host): Promise<void> {
  const [oldest] = (await host.tokens.keys()).published.map(({ kid }) => kid).sort()
  await tablesIn(host).deleteFrom('auth_oauth_keys').where('id', '<', oldest!).execute()
}
