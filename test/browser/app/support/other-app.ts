import { oauthProvider } from 'handstamp/plugins'
import { decodeJwt } from 'jose'
import { listenFetch } from '../../../services/listen.js'
import { button, link } from './actions.js'

/** An app on another site, whose users sign in through a server that lists `plugin`. */
export async function startOtherApp(pages) {
  const site = await listenFetch((request) => {
    const href = new URL(request.url).searchParams.get('to')?.replaceAll('&', '&amp;')
    return new Response(`<a href="${href}">Go</a>`, { headers: { 'content-type': 'text/html' } })
  })
  pages.atEnd(site.stop)
  const url = site.url.replace('127.0.0.1', 'other.test')
  const secret = 'a-secret-of-the-other-app'
  const client = { client_id: 'other', redirect_uri: `${url}/callback` }

  return {
    plugin: oauthProvider({
      clients: [{ id: 'other', secret, redirectUris: [client.redirect_uri] }],
    }),

    /** Follows a link on its site, so that the visit carries no Strict cookie. */
    async begin(page, { auth }) {
      const query = new URLSearchParams({ ...client, response_type: 'code', scope: 'openid' })
      await page.goto(`${url}/?to=${encodeURIComponent(`${auth.url}/oauth/authorize?${query}`)}`)
      await link(page, 'Go').click()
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
