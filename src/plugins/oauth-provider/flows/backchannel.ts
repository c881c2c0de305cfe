import {
  randomToken,
  type AppSession,
  type AuthEvent,
  type Host,
  type Listener,
} from '../../../server/plugin/index.js'
import type { Access } from '../access.js'
import { readClient } from '../clients/store.js'
import type { Rules } from '../options.js'
import type { Provider } from '../provider.js'
import { signForClient } from '../tokens/id-tokens.js'

// OpenID Connect Back-Channel Logout. It is an event, so it is stored with the sign-out, and is
// tried again until the app has heard it.

const LOGOUT_EVENT = 'http://schemas.openid.net/event/backchannel-logout'
const TOKEN_SECONDS = 120
/** All apps are told in one lane, so one that hangs must not hold it for long. */
const TIMEOUT_MS = 5_000

export async function noteSignOut(host: Host, rules: Rules, session: AppSession): Promise<void> {
  const { sid, clientKey } = session.access as Access
  const client = sid ? await readClient(host, rules, session.app) : undefined
  if (client?.key !== clientKey || !client.backchannelLogoutUri) return
  await host.events.emit('app.signed-out', { userId: session.userId, clientId: client.id, sid })
}

async function tell(provider: Provider, { data }: AuthEvent<'app.signed-out'>): Promise<void> {
  const client = await provider.findClient(data.clientId)
  if (!client?.backchannelLogoutUri) return
  const now = Math.floor(Date.now() / 1000)
  const token = await signForClient(provider, client, 'logout+jwt', {
    sub: data.userId,
    sid: data.sid,
    iat: now,
    exp: now + TOKEN_SECONDS,
    jti: randomToken(16),
    events: { [LOGOUT_EVENT]: {} },
  })
  const response = await fetch(client.backchannelLogoutUri, {
    method: 'POST',
    body: new URLSearchParams({ logout_token: token }),
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error) => {
    throw new Error(`${client.id} could not be reached: ${error.cause?.code ?? error.name}.`)
  })
  await response.body?.cancel()
  if (response.ok) return
  // The app has judged the token (section 2.8), and would judge the next one alike.
  if (response.status !== 400) throw new Error(`${client.id} answered ${response.status}.`)
  provider.host.log.warn({ client: client.id }, 'An app has refused a logout token')
}

export const logoutListener = (provider: Provider): Listener => ({
  types: ['app.signed-out'],
  handle: (event) => tell(provider, event as AuthEvent<'app.signed-out'>),
})
