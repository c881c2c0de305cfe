import { sign, type KeyObject } from 'node:crypto'

const encode = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url')

/**
 * An ES256 JWT, in the compact form of RFC 7515. jose would hand the signature to Node's thread
 * pool, and that hand-over costs more than the signature.
 */
export function signToken(header: object, claims: object, key: KeyObject): string {
  const signed = `${encode(header)}.${encode(claims)}`
  // RFC 7518, section 3.4, wants the two numbers side by side, where Node's default is DER.
  const signature = sign('sha256', Buffer.from(signed), { key, dsaEncoding: 'ieee-p1363' })
  return `${signed}.${signature.toString('base64url')}`
}
