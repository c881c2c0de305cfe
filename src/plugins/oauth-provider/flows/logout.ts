import { z } from 'zod'
import type { AppSignOut } from '../../../protocol/index.js'
import { route, type Host, type PluginRequest } from '../../../server/plugin/index.js'
import { summaryOf } from '../clients/client.js'
import { isRegistered, withQuery } from '../clients/redirects.js'
import { invalidRequest, requestExpired } from '../errors.js'
import { parametersOf } from '../parameters.js'
import type { Provider } from '../provider.js'
import { appSummary } from '../schemas.js'
import { readHint } from '../tokens/id-tokens.js'
import { isSidOf } from '../tokens/sids.js'
import { mayRedirectUnasked } from './authorize.js'
import { visitRoutes } from './visits.js'

// OpenID Connect RP-Initiated Logout. The app's page signs out, since only it has the cookies.

interface Logout extends AppSignOut {
  /** From the ID token, if the app has sent one. */
  sid?: string
}

const logoutsIn = (host: Host) => host.tickets.of<Logout>('logout')

async function check(provider: Provider, request: PluginRequest): Promise<Logout> {
  const given = await parametersOf(request)
  const hintText = given.one('id_token_hint')
  // One whose key has been retired counts as none, so that a rotation strands nobody here.
  const hint = hintText ? await readHint(provider, hintText) : undefined
  const clientId = given.one('client_id') ?? hint?.clientId
  if (hint && hint.clientId !== clientId)
    throw invalidRequest('id_token_hint was given to another client than client_id.')

  const client = clientId ? await provider.findClient(clientId) : undefined
  if (!client) return { app: null, redirect: null }
  const uri = given.one('post_logout_redirect_uri')
  if (uri && !isRegistered(client.postLogoutRedirectUris, uri))
    throw invalidRequest('post_logout_redirect_uri is not registered for this client.')
  // A guest is sent on unasked. An ID token is no excuse, since a stranger can have one of their own.
  const mayRedirect = uri && mayRedirectUnasked(client, uri)
  const redirect = mayRedirect ? withQuery(uri, { state: given.one('state') }) : null
  return { app: summaryOf(client), redirect, sid: hint?.sid }
}

async function keep(provider: Provider, request: PluginRequest): Promise<string> {
  const { host, pages } = provider
  await host.limits.spend(host.limits.byClient('oauth', request))
  const data = await check(provider, request)
  const id = await logoutsIn(host).issue({ userId: null, data, ttl: '1h' })
  return withQuery(pages.endSession, { request: id })
}

async function logoutOf({ host }: Provider, id: string): Promise<Logout> {
  const ticket = await logoutsIn(host).peek(id)
  if (!ticket) throw requestExpired()
  return ticket.data
}

export const logoutRoutes = (provider: Provider) => [
  ...visitRoutes('/oauth/logout', 'Ask that the user sign out (OpenID Connect)', (request) =>
    keep(provider, request),
  ),

  route({
    method: 'GET',
    path: '/auth/oauth/logouts/{id}',
    summary: 'Say which app asks for a sign-out, and where the browser goes afterwards',
    access: 'anyone',
    reply: [200, z.object({ app: appSummary.nullable(), redirect: z.string().nullable() })],
    async handle({ params }) {
      const { app, redirect } = await logoutOf(provider, params.id)
      return { app, redirect }
    },
  }),

  route({
    method: 'GET',
    path: '/auth/oauth/logouts/{id}/check',
    summary: 'Say whether the user must be asked, as when the app was signed in by another session',
    access: 'user',
    reply: [200, z.object({ mustAsk: z.boolean() })],
    async handle({ params, caller }) {
      const { app, sid } = await logoutOf(provider, params.id)
      return { mustAsk: !sid || app!.isSelfRegistered || !isSidOf(sid, caller.sessionId) }
    },
  }),
]
