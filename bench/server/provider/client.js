// What the three providers share: one confidential client, one API, and two kinds of grant.

export const CLIENT = { id: 'bench', secret: 'a-client-secret-for-the-benchmark' }
export const REDIRECT = 'https://app.test/callback'
export const API = 'https://api.test/orders'
export const API_SCOPE = 'orders:read'

/** Every second user has signed in to the client, and the others have only let it call the API. */
export const scopeOf = (index) => `${index % 2 ? 'openid ' : ''}offline_access ${API_SCOPE}`

export const formOf = (fields) =>
  new URLSearchParams({ client_id: CLIENT.id, client_secret: CLIENT.secret, ...fields })

/** The reply's JSON. It throws for a refusal. */
export async function jsonOf(replying) {
  const reply = await replying
  if (!reply.ok) throw new Error(`${reply.url} gave ${reply.status}: ${await reply.text()}`)
  return reply.json()
}
