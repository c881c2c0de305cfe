import type { JWTPayload } from 'jose'
import { JWKSNoMatchingKey } from 'jose/errors'
import { compactVerify } from 'jose/jws/compact/verify'
import { Outage } from '../../../service/errors.js'
import { ALGORITHM, type Keyring } from '../../../service/secrets/keyring.js'
import { isId } from '../../../service/secrets/random.js'
import type { Uses } from '../services.js'
import { signToken } from './sign.js'

// Tokens that the server's keys sign for someone else. None has the site's own audience.

const isForSite = (url: string, { aud }: JWTPayload) =>
  [aud].flat().some((audience) => !audience || audience === url || audience === `${url}/`)

export async function signForOthers(
  { keyring, settings: { url } }: Uses<'keyring' | 'settings'>,
  type: string,
  claims: JWTPayload,
): Promise<string> {
  if (isForSite(url, claims)) throw new TypeError('Give the audience of another service.')
  const { id, privateKey } = await keyring.signer()
  // A property is slow to add to a copy that a spread has made.
  const payload = Object.assign({}, claims, { iss: url })
  return signToken({ alg: ALGORITHM, typ: type, kid: id }, payload, privateKey)
}

async function publicKeyOf(keyring: Keyring, kid: unknown) {
  const key = typeof kid === 'string' && isId(kid) ? await keyring.find(kid) : undefined
  if (!key) throw new JWKSNoMatchingKey()
  return key.publicKey
}

/** What `signForOthers` has signed with this `type`, however long ago. */
export async function verifyForOthers(
  { keyring, settings: { url } }: Uses<'keyring' | 'settings'>,
  type: string,
  token: string,
): Promise<{ claims: JWTPayload; keyId: string } | undefined> {
  try {
    const { payload, protectedHeader } = await compactVerify(
      token,
      ({ kid }) => publicKeyOf(keyring, kid),
      { algorithms: [ALGORITHM] },
    )
    const claims: JWTPayload = JSON.parse(Buffer.from(payload).toString())
    const isMeant = protectedHeader.typ === type && claims.iss === url && !isForSite(url, claims)
    return isMeant ? { claims, keyId: protectedHeader.kid! } : undefined
  } catch (error) {
    if (error instanceof Outage) throw error
  }
}
