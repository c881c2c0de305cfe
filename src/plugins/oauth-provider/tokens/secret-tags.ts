import type { Host } from '../../../server/plugin/index.js'
import type { Client } from '../clients/client.js'

// A client's token for itself names the secret that got it, so a new secret ends it, even one in the
// config file. The hash is keyed, since whoever reads the token could otherwise test guesses.

const TAG_LENGTH = 16

const textOf = (client: Client) => `secret of ${client.key}: ${client.secretHash}`

export const secretTagOf = (host: Host, client: Client) =>
  host.vault.hash(textOf(client)).slice(0, TAG_LENGTH)

export async function isOfPresentSecret(host: Host, client: Client, tag: string | undefined) {
  if (tag === secretTagOf(host, client)) return true
  // The server's own secret may have changed since.
  const hashes = await host.vault.hashesOf(textOf(client))
  return hashes.some((hash) => hash.slice(0, TAG_LENGTH) === tag)
}
