import { hash } from 'node:crypto'
import type { AppClientSettings, AppClient, AppGrant, AppSummary } from '../../../protocol/index.js'
import { refusal } from '../errors.js'

export const GRANTS = [
  'authorization_code',
  'refresh_token',
  'device_code',
  'client_credentials',
] as const satisfies AppGrant[]

export const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code'

/** A grant's name on the wire. */
export const grantTypeOf = (grant: AppGrant) => (grant === 'device_code' ? DEVICE_GRANT : grant)

export interface ClientSettings extends AppClientSettings {
  idTokenAlgorithm: 'RS256' | 'ES256'
}

export interface Client extends ClientSettings {
  id: string
  /** What its consents and its sessions refer to. */
  key: string
  source: AppClient['source']
  secretHash: string | null
  createdAt: number | null
}

/** A secret cannot be guessed, so its hash needs no salt, and outlives any change of the server's. */
export const hashOf = (secret: string) => hash('sha256', secret, 'base64url')

/** Anyone may have made it, and its name may be a lie. */
export const isSelfRegistered = ({ source }: Client) =>
  source === 'registration' || source === 'document'

export const summaryOf = (client: Client): AppSummary => ({
  id: client.id,
  name: client.name,
  isSelfRegistered: isSelfRegistered(client),
  publisher: client.source === 'document' ? new URL(client.id).host : null,
})

export function requireGrant(client: Client, grant: AppGrant): void {
  if (client.grants.includes(grant)) return
  throw refusal('unauthorized_client', `This client may not use the grant ${grant}.`)
}
