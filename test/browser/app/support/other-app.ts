import { oauthProvider } from 'handstamp/plugins'
import { decodeJwt } from 'jose'
import { listenFetch } from '../../../services/listen.js'
import { button, followLinkFrom } from './actions.js'

/** An app on another site, whose users sign in through a server that lists `plugin`. */
export async function startOtherApp(pages) {
  const headers = { 'content-type': 'text/html' }
  const site = await listenFetch(() => new Response('<h1>The other app</h1>', { headers }))
  pages.atEnd(site.stop)
  const url = site.url.replace('127.0.0.1', 'other.test')
  const secret = 'a-secret-of-the-other-app'
  const client = { client_id: 'other', redirect_uri: `${url}/callback` }

  return {
    plugin: oauthProvider({
      clients: [{ id: 'other', secret, redirectUris: [client.redirect_uri] }],
    }),

    async begin(page, { auth }) {
      const query = new URLSearchParams({ ...client, response_type: 'code', scope: 'openid' })
      await followLinkFrom(page, url, `${auth.url}/oauth/authorize?${query}`)
    },

    /** Answers the consent page, and gives the id of the user whom the app then knows. */
    async allow(page, { auth }) {
      await button(page, 'Allow').click()
      await page.waitForURL(`${client.redirect_uri}?*`)
      const code = new URL(page.url()).searchParams.get('code')
      const form = { ...client, client_secret: secret, grant_type: 'authorization_code', code }
      const request = { method: 'POST', body: new URLSearchParams(form) }
      const reply = await auth.fetch(new Request(`${auth.url}/oauth/token`, request))
      return decodeJwt((await reply.json()).id_token).sub
    },
  }
}
