import type { ConnectedApp } from '../../protocol/index.js'
import type {
  Account,
  AppSession,
  Host,
  PluginRequest,
  SessionCaller,
  Source,
} from '../../server/plugin/index.js'
import { appsIn, describeScopes, type Access, type Asked } from './access.js'
import { isSelfRegistered, summaryOf, type Client } from './clients/client.js'
import { readClient } from './clients/store.js'
import type { Rules } from './options.js'
import { tablesIn } from './tables.js'

// What each user has allowed each app.

/** A consent is forgotten this long after the last access that it gave has run out. */
const KEPT_MS = 90 * 24 * 3_600_000

const consentsOf = (host: Host, userId: string) =>
  tablesIn(host).selectFrom('auth_oauth_consents').selectAll().where('user_id', '=', userId)

async function rememberedBy(host: Host, user: Account, client: Client): Promise<Asked | undefined> {
  const row = await consentsOf(host, user.id)
    .where('client_key', '=', client.key)
    .executeTakeFirst()
  return row?.version === user.version ? JSON.parse(row.allowed) : undefined
}

export async function hasAllowed(host: Host, userId: string, client: Client, asked: Asked) {
  const user = await host.users.get(userId)
  const allowed = user && (await rememberedBy(host, user, client))
  if (!allowed) return false
  return (
    asked.scopes.every((scope) => allowed.scopes.includes(scope)) &&
    asked.resources.every((url) => allowed.resources.includes(url))
  )
}

const joined = (one: string[], other: string[] = []) => [...new Set([...other, ...one])]

/** An agent keeps its client id after the user has removed it, and may come back with that. */
const keepClient = (host: Host, client: Client, until: number) =>
  tablesIn(host)
    .updateTable('auth_oauth_clients')
    .set({ kept_until: until })
    .where('key', '=', client.key)
    .execute()

async function remember(host: Host, user: Account, client: Client, session: AppSession<Access>) {
  const earlier = await rememberedBy(host, user, client)
  const scopes = joined(session.access.scopes, earlier?.scopes)
  const resources = joined(session.access.resources, earlier?.resources)
  const now = Date.now()
  const changes = {
    allowed: JSON.stringify({ scopes, resources }),
    version: user.version,
    used_at: now,
    expires_at: session.expiresAt + KEPT_MS,
  }
  await tablesIn(host)
    .insertInto('auth_oauth_consents')
    .values({
      user_id: user.id,
      client_key: client.key,
      client_id: client.id,
      created_at: now,
      ...changes,
    })
    .onConflict((conflict) => conflict.columns(['user_id', 'client_key']).doUpdateSet(changes))
    .execute()
  if (isSelfRegistered(client)) await keepClient(host, client, changes.expires_at)
  if (earlier) return
  await host.events.emit('app.connected', { userId: user.id, clientId: client.id })
  if (!client.trusted) await host.mail.notify(user, 'app-connected')
}

/**
 * Whoever has stolen a session could allow such a client, and be that client, to keep a way in. So
 * the user's own answer counts only while their sign-in is recent.
 */
export const needsRecentSignIn = (client: Client) => isSelfRegistered(client) || !client.secretHash

interface Allowing extends Asked {
  request: PluginRequest
  caller: SessionCaller
  client: Client
  sid?: string
  outlivesSignOut: boolean
  startWithin: string
  /** It runs in the same transaction, and may refuse. */
  finish?(host: Host, sessionId: string): unknown
}

/** Gives a client access for the caller, and gives the id of its session. */
export async function allow(host: Host, allowing: Allowing): Promise<string> {
  const { request, caller, client, scopes, resources, sid, outlivesSignOut, startWithin } = allowing
  await host.limits.spend([host.limits.of('oauth-allow', caller.user.id)])
  const authTime = Math.floor((await host.sessions.provedAt(caller)) / 1000)
  const access = { clientKey: client.key, scopes, resources, authTime, sid }
  const { id } = await appsIn(host).allow(
    request,
    { caller, app: client.id, access, outlivesSignOut, startWithin },
    async (host, user, session) => {
      await allowing.finish?.(host, session.id)
      await remember(host, user, client, session)
      await host.audit.record('app-allowed', {
        source: request,
        userId: user.id,
        detail: client.id,
      })
    },
  )
  return id
}

/** Those that have access, or would get it again without a question. */
export async function connectedApps(host: Host, rules: Rules, userId: string) {
  const user = await host.users.get(userId)
  if (!user) return []
  const sessions = await appsIn(host).list(userId)
  const apps: ConnectedApp[] = []
  for (const row of await consentsOf(host, userId).orderBy('created_at', 'desc').execute()) {
    const client = await readClient(host, rules, row.client_id)
    const own = sessions.filter(({ access }) => access.clientKey === row.client_key)
    const isRemembered = row.version === user.version
    if (client?.key !== row.client_key || (!isRemembered && own.length === 0)) continue
    const allowed: Asked = JSON.parse(row.allowed)
    const scopes = joined(
      own.flatMap(({ access }) => access.scopes),
      allowed.scopes,
    )
    const usedAt = own.reduce((last, { usedAt }) => Math.max(last, usedAt), row.used_at)
    apps.push({
      app: summaryOf(client),
      scopes: describeScopes(rules, scopes),
      connectedAt: new Date(row.created_at).toISOString(),
      lastUsedAt: new Date(usedAt).toISOString(),
    })
  }
  return apps
}

/** It takes the user's lock, as allowing does, so that no access slips in between. */
export const disconnect = (host: Host, userId: string, clientId: string, source: Source) =>
  host.transaction(async (host) => {
    if (!(await host.users.lock(userId))) return
    await appsIn(host).endOf(userId, clientId)
    const forgotten = await tablesIn(host)
      .deleteFrom('auth_oauth_consents')
      .where((eb) => eb.and({ user_id: userId, client_id: clientId }))
      .returning('client_id')
      .executeTakeFirst()
    if (!forgotten) return
    await host.events.emit('app.disconnected', { userId, clientId })
    await host.audit.record('app-removed', { source, userId, detail: clientId })
  })
