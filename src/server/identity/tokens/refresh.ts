import { randomToken } from '../../../service/secrets/random.js'
import { isSame, type Vault } from '../../../service/secrets/vault.js'

export interface RefreshToken {
  sessionId: string
  id: string
  parentId: string
}

export const newTokenId = () => randomToken(16)

/** Another app's token has a key of its own, so that it renews none of the site's sessions. */
type Purpose = 'refresh-token' | 'app-refresh-token'

/** A new child of `parentId`. Nothing is stored: the MAC vouches for it. */
export function mintRefreshToken(
  vault: Vault,
  sessionId: string,
  parentId: string,
  purpose: Purpose = 'refresh-token',
) {
  const id = newTokenId()
  const claims = `${sessionId}.${id}.${parentId}`
  return { id, text: `${claims}.${vault.mac(purpose, claims)}` }
}

/** `undefined` for a forgery. */
export function readRefreshToken(
  vault: Vault,
  text: string,
  purpose: Purpose = 'refresh-token',
): RefreshToken | undefined {
  const end = text.lastIndexOf('.')
  const claims = text.slice(0, end)
  const given = text.slice(end + 1)
  if (!vault.macs(purpose, claims).some((mac) => isSame(given, mac))) return undefined
  const [sessionId, id, parentId] = claims.split('.') as [string, string, string]
  return { sessionId, id, parentId }
}
