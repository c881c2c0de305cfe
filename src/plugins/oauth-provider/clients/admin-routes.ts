import { z } from 'zod'
import type { AppClient } from '../../../protocol/index.js'
import {
  AuthError,
  notFound,
  route,
  schemas,
  toPage,
  type Host,
  type PluginRequest,
  type SessionCaller,
} from '../../../server/plugin/index.js'
import type { Provider } from '../provider.js'
import { tablesIn } from '../tables.js'
import { GRANTS, hashOf, type Client, type ClientSettings } from './client.js'
import { isBackchannelUri, isInsecure, isRedirectUri, REDIRECT_FORM } from './redirects.js'
import { clientsIn, newRow, newSecret, toClient } from './store.js'

const clientReply = z.object({
  id: z.string(),
  key: z.string().nullable(),
  source: z.enum(['config', 'admin', 'registration', 'document']),
  name: z.string(),
  hasSecret: z.boolean(),
  redirectUris: z.array(z.string()),
  postLogoutRedirectUris: z.array(z.string()),
  backchannelLogoutUri: z.string().nullable(),
  grants: z.array(z.enum(GRANTS)),
  scopes: z.array(z.string()).nullable(),
  trusted: z.boolean(),
  createdAt: z.iso.datetime().nullable(),
}) satisfies z.ZodType<AppClient>

const describe = (client: Client): AppClient =>
  clientReply.parse({
    ...client,
    key: client.source === 'config' ? null : client.key,
    hasSecret: Boolean(client.secretHash),
    createdAt: client.createdAt && new Date(client.createdAt).toISOString(),
  })

const fault = (code: string, message: string) => ({ message, params: { code } })

function settingsSchema({ url, rules }: Provider) {
  const isSafe = (uri: string) =>
    isRedirectUri(uri) && !(url.startsWith('https:') && isInsecure(uri))
  const uris = z
    .array(z.string().trim())
    .max(20)
    .transform((given) => [...new Set(given.filter(Boolean))])
    .refine((given) => given.every(isSafe), fault('invalid-uri', `Give URLs ${REDIRECT_FORM}.`))
  const isOffered = (scopes: string[]) => scopes.every((scope) => rules.offered.includes(scope))
  return z.object({
    name: schemas.requiredName,
    redirectUris: uris.default([]),
    postLogoutRedirectUris: uris.default([]),
    backchannelLogoutUri: z
      .string()
      .trim()
      .refine((uri) => !uri || isBackchannelUri(uri), fault('invalid-uri', 'Give a web URL.'))
      .nullish()
      .transform((uri) => uri || null),
    grants: z.array(z.enum(GRANTS)).default(['authorization_code', 'refresh_token']),
    scopes: z
      .array(z.string())
      .refine(isOffered, fault('invalid', 'There is no such scope.'))
      .nullable()
      .default(null),
    trusted: z.boolean().default(false),
  })
}

function checked(
  given: Omit<ClientSettings, 'idTokenAlgorithm'>,
  hasSecret: boolean,
): ClientSettings {
  const { grants, redirectUris } = given
  if (grants.every((grant) => grant === 'refresh_token'))
    throw AuthError.fields({ grants: ['required', 'Choose a way for it to get tokens.'] })
  if (grants.includes('client_credentials') && !hasSecret)
    throw AuthError.fields({ grants: ['needs-secret', 'Client credentials need a secret.'] })
  if (grants.includes('authorization_code') && redirectUris.length === 0)
    throw AuthError.fields({ redirectUris: ['required', 'This is required.'] })
  return { ...given, idTokenAlgorithm: 'RS256' }
}

async function storedClient(host: Host, key: string, source?: 'admin'): Promise<Client> {
  const row = await clientsIn(host).where('key', '=', key).executeTakeFirst()
  if (!row || (source && row.source !== source)) throw notFound('client')
  return toClient(row)
}

const record = (
  host: Host,
  event: string,
  { request, caller }: { request: PluginRequest; caller: SessionCaller },
  detail: string,
) => host.audit.record(event, { source: request, actorId: caller.user.id, detail })

const changing = (host: Host, key: string) =>
  tablesIn(host).updateTable('auth_oauth_clients').where('key', '=', key)

export function adminRoutes(provider: Provider) {
  const { host, rules } = provider
  const settings = settingsSchema(provider)
  const { idempotencyKey } = schemas
  return [
    route({
      method: 'GET',
      path: '/auth/admin/oauth/clients',
      summary: 'Page through your own clients, or those that have registered themselves',
      access: 'admin',
      input: schemas.pageQuery.extend({ of: z.enum(['own', 'self-registered']).default('own') }),
      reply: [200, schemas.pageOf(clientReply)],
      async handle({ input: { of, cursor, pageSize } }) {
        let query = clientsIn(host).where('source', of === 'own' ? '=' : '<>', 'admin')
        if (cursor) query = query.where('key', '<', cursor)
        const rows = await query
          .orderBy('key', 'desc')
          .limit(pageSize + 1)
          .execute()
        const { items, next } = toPage(rows.map(toClient), pageSize, ({ key }) => key)
        const listed = of === 'own' && !cursor ? [...rules.clients.values()] : []
        return { items: [...listed, ...items].map(describe), next }
      },
    }),

    route({
      method: 'POST',
      path: '/auth/admin/oauth/clients',
      summary: 'Add a client. Its secret is shown only this once',
      access: 'recent admin',
      input: settings.extend({ hasSecret: z.boolean(), idempotencyKey }),
      reply: [201, clientReply.extend({ secret: z.string().optional() })],
      handle: (call) =>
        host.tickets.once('create', call, async (host) => {
          const { hasSecret, ...given } = call.input
          delete given.idempotencyKey
          const secret = hasSecret ? newSecret() : undefined
          const row = newRow('admin', checked(given, hasSecret), secret)
          await tablesIn(host).insertInto('auth_oauth_clients').values(row).execute()
          await record(host, 'client-created', call, row.id)
          return { ...describe(toClient(row)), secret }
        }),
    }),

    route({
      method: 'PUT',
      path: '/auth/admin/oauth/clients/{key}',
      summary: 'Set all the settings of a client that an administrator has added',
      access: 'recent admin',
      input: settings,
      reply: [200, clientReply],
      handle: (call) =>
        host.transaction(async (host) => {
          const client = await storedClient(host, call.params.key, 'admin')
          const next = checked(call.input, Boolean(client.secretHash))
          const changes = { settings: JSON.stringify(next), changed_at: Date.now() }
          await changing(host, client.key).set(changes).execute()
          await record(host, 'client-updated', call, client.id)
          return describe({ ...client, ...next })
        }),
    }),

    route({
      method: 'POST',
      path: '/auth/admin/oauth/clients/{key}/secret',
      summary: "Replace a client's secret. The old one stops working at once",
      access: 'recent admin',
      input: z.object({ idempotencyKey }),
      reply: [200, z.object({ secret: z.string() })],
      handle: (call) =>
        host.tickets.once(`secret ${call.params.key}`, call, async (host) => {
          const client = await storedClient(host, call.params.key, 'admin')
          if (!client.secretHash) throw notFound('secret')
          const secret = newSecret()
          await changing(host, client.key)
            .set({ secret_hash: hashOf(secret) })
            .execute()
          await record(host, 'client-secret-replaced', call, client.id)
          return { secret }
        }),
    }),

    route({
      method: 'DELETE',
      path: '/auth/admin/oauth/clients/{key}',
      summary: 'Delete a client. All of its tokens stop working at once',
      access: 'recent admin',
      reply: [204],
      handle: (call) =>
        host.transaction(async (host) => {
          const { key, id } = await storedClient(host, call.params.key)
          // Its consents and sessions open nothing without it, and are swept when they run out.
          await tablesIn(host).deleteFrom('auth_oauth_clients').where('key', '=', key).execute()
          await record(host, 'client-deleted', call, id)
        }),
    }),
  ]
}
