import { apiKeys, oauthProvider, sso, trustedBrowsers, webhooks } from 'handstamp/plugins'

// What the walk through the route table runs on. Add each new plugin here.

/** Beside `organizations()`. */
export const everyPlugin = () => [
  apiKeys({ scopes: ['orders:read'] }),
  webhooks({ endpoints: [] }),
  trustedBrowsers(),
  oauthProvider({ registration: true }),
  sso({ resolveTxt: async () => [] }),
]

/** The owner's own key, which lacks every scope that one of the server's routes could ask for. */
export async function keyWithNoScope({ ada }) {
  return (await ada.post('/auth/api-keys', { name: 'Own', scopes: ['orders:read'] })).body.key
}

/** Makes one of each thing that an organisation can have, and gives its id by its name in paths. */
export async function ownedThings({ ada, path }) {
  const invitation = await ada.post(`${path}/invitations`, { email: 'invited@example.test' })
  const { domain } = (await ada.post(`${path}/sso/domains`, { domain: 'acme.test' })).body
  return { invitationId: invitation.body.id, domain }
}
