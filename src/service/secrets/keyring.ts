import { createPrivateKey, type JsonWebKey, type KeyObject } from 'node:crypto'
import type { CryptoKey, JWK } from 'jose'
import { exportJWK } from 'jose/key/export'
import { generateKeyPair } from 'jose/key/generate/keypair'
import { importJWK } from 'jose/key/import'
import type { Kysely } from 'kysely'
import type { AnyDatabase } from '../database/database.js'
import { MINUTE, SECOND } from '../settings/duration.js'
import { newId } from './random.js'
import type { Vault } from './vault.js'

export const ALGORITHM = 'ES256'

/** Keys are read again before use once they are this old, so an idle process makes no query. */
const FRESH_MS = 30 * SECOND
/** Longer than any process takes to learn of a new key. */
const OVERLAP_MS = 5 * MINUTE

/** A row of the table `auth_keys`. */
export interface KeyRow {
  id: string
  public_jwk: string
  sealed_jwk: string
  signs_from: number
}

interface Key {
  id: string
  signsFrom: number
  jwk: JWK & { kid: string }
  publicKey: CryptoKey
  privateKey: KeyObject
}

export async function addKey(db: AnyDatabase, vault: Vault, signsFrom: number): Promise<void> {
  const pair = await generateKeyPair(ALGORITHM, { extractable: true })
  const row = {
    id: newId(),
    public_jwk: JSON.stringify(await exportJWK(pair.publicKey)),
    sealed_jwk: await vault.seal('signing-key', await exportJWK(pair.privateKey)),
    signs_from: signsFrom,
  }
  await db.insertInto('auth_keys').values(row).execute()
}

/** The signing keys, the newest first. */
export function createKeyring(db: AnyDatabase, vault: Vault, accessMs: number) {
  let keys: Key[] = []
  let loadedAt = 0
  let refreshing: Promise<void> | undefined

  async function open(row: KeyRow): Promise<Key> {
    const jwk = { ...JSON.parse(row.public_jwk), kid: row.id, alg: ALGORITHM, use: 'sig' }
    const privateJwk = await vault.open<JsonWebKey>('signing-key', row.sealed_jwk)
    return {
      id: row.id,
      signsFrom: row.signs_from,
      jwk,
      publicKey: (await importJWK(jwk, ALGORITHM)) as CryptoKey,
      privateKey: createPrivateKey({ key: privateJwk, format: 'jwk' }),
    }
  }

  const known = (id: string) => keys.find((key) => key.id === id)
  const inUseAt = (time: number) => keys.find((key) => key.signsFrom <= time) ?? keys.at(-1)!

  async function reload(): Promise<void> {
    const rows = await (db as Kysely<{ auth_keys: KeyRow }>)
      .selectFrom('auth_keys')
      .selectAll()
      .orderBy('signs_from', 'desc')
      .orderBy('id', 'desc')
      .execute()
    keys = await Promise.all(rows.map((row) => known(row.id) ?? open(row)))
    loadedAt = Date.now()
  }

  const isFresh = () => Date.now() - loadedAt < FRESH_MS
  const refresh = () => (refreshing ??= reload().finally(() => (refreshing = undefined)))

  return {
    reload,
    published: () => keys.map((key) => key.jwk),

    async signer(): Promise<Key> {
      if (!isFresh()) await refresh()
      return inUseAt(Date.now())
    },

    /** Another process may have just added it, or dropped it. */
    async find(id: string): Promise<Key | undefined> {
      if (!known(id)) await reload()
      else if (!isFresh()) await refresh()
      return known(id)
    },

    /** Drops each key whose last token has expired. */
    async retire(): Promise<void> {
      const oldestNeeded = inUseAt(Date.now() - accessMs - OVERLAP_MS)
      if (oldestNeeded === keys.at(-1)) return
      await db.deleteFrom('auth_keys').where('signs_from', '<', oldestNeeded.signsFrom).execute()
      await reload()
    },
  }
}

export type Keyring = ReturnType<typeof createKeyring>
