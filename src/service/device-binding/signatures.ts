import { EmbeddedJWK } from 'jose/jwk/embedded'
import { decodeJwt } from 'jose/jwt/decode'
import { jwtVerify } from 'jose/jwt/verify'
import { exportJWK } from 'jose/key/export'
import type { Signatures } from './types.js'

const PROOF = { typ: 'dbsc+jwt', algorithms: ['ES256', 'RS256'] }

export const signatures: Signatures = {
  challengeOf(jwt) {
    try {
      const { jti } = decodeJwt(jwt)
      return typeof jti === 'string' ? jti : undefined
    } catch {
      return undefined
    }
  },

  async keyOf(jwt) {
    try {
      const { key } = await jwtVerify(jwt, EmbeddedJWK, PROOF)
      return JSON.stringify(await exportJWK(key))
    } catch {
      return undefined
    }
  },

  isSignedBy: (jwt, key) =>
    jwtVerify(jwt, JSON.parse(key), PROOF).then(
      () => true,
      () => false,
    ),
}
