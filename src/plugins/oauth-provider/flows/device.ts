import { randomInt } from 'node:crypto'
import { z } from 'zod'
import {
  AuthError,
  isDuplicate,
  oauthRefusal,
  randomToken,
  route,
  type Host,
  type PluginRequest,
  type SessionCaller,
} from '../../../server/plugin/index.js'
import { askedBy, describeScopes, type Asked } from '../access.js'
import { authenticateClient } from '../clients/authenticate.js'
import { hashOf, requireGrant, summaryOf, type Client } from '../clients/client.js'
import { findOrFetchClient } from '../clients/documents.js'
import { withQuery } from '../clients/redirects.js'
import { allow } from '../consents.js'
import { invalidGrant, refusal } from '../errors.js'
import { parametersOf, wordsIn } from '../parameters.js'
import type { Provider } from '../provider.js'
import { consentQuestion } from '../schemas.js'
import { tablesIn } from '../tables.js'

// RFC 8628: a device shows a code, and its user allows it in a browser.

const TTL_SECONDS = 600
const INTERVAL_SECONDS = 5
/** Two polls that were sent an interval apart may arrive closer than that. */
const TOO_SOON_MS = (INTERVAL_SECONDS - 1) * 1000

/** No vowels, so no words, and nothing that looks like a digit (section 6.1). */
const LETTERS = 'BCDFGHJKLMNPQRSTVWXZ'

const fourLetters = () =>
  Array.from({ length: 4 }, () => LETTERS[randomInt(LETTERS.length)]).join('')

/** People type it in either case, with or without the dash, and some keyboards give wide letters. */
const plainCode = (typed: string) =>
  typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^A-Z\d]/g, '')

const devicesIn = (host: Host) => tablesIn(host).selectFrom('auth_oauth_devices').selectAll()
const changing = (host: Host, deviceHash: string) =>
  tablesIn(host).updateTable('auth_oauth_devices').where('device_hash', '=', deviceHash)

async function storeCodes(host: Host, client: Client, asked: Asked) {
  const deviceCode = randomToken()
  const userCode = `${fourLetters()}-${fourLetters()}`
  const row = {
    device_hash: hashOf(deviceCode),
    user_code_hash: host.vault.hash(plainCode(userCode)),
    client_id: client.id,
    client_key: client.key,
    asked: JSON.stringify(asked),
    polled_at: 0,
    expires_at: Date.now() + TTL_SECONDS * 1000,
  }
  try {
    await tablesIn(host).insertInto('auth_oauth_devices').values(row).execute()
    return { deviceCode, userCode }
  } catch (error) {
    if (!isDuplicate(error as Error)) throw error
    return storeCodes(host, client, asked)
  }
}

/** Gives the id of the session that the user has allowed, or throws what the device is to do. */
export async function poll(host: Host, client: Client, deviceCode: string): Promise<string> {
  const row = await devicesIn(host).where('device_hash', '=', hashOf(deviceCode)).executeTakeFirst()
  if (row?.client_key !== client.key) throw invalidGrant('This is not a code of this client.')
  const now = Date.now()
  if (row.outcome === 'denied') throw refusal('access_denied', 'The user has refused.')
  if (row.outcome) return row.outcome
  if (row.expires_at <= now) throw refusal('expired_token', 'The code has expired.')
  if (now - row.polled_at < TOO_SOON_MS) throw refusal('slow_down', 'Ask less often.')
  await changing(host, row.device_hash).set({ polled_at: now }).execute()
  throw refusal('authorization_pending', 'The user has not answered yet.')
}

const wrongCode = () =>
  AuthError.fields({ userCode: ['wrong-code', 'This code is wrong, or has expired.'] })

interface Typed {
  request: PluginRequest
  caller: SessionCaller
  input: { userCode: string }
}

/** A right code counts too. Otherwise a guesser could clear the count with a device of their own. */
async function deviceOf({ host, findClient }: Provider, { request, caller, input }: Typed) {
  await host.limits.spend([
    host.limits.of('oauth-user-code', caller.user.id),
    ...host.limits.byClient('oauth-user-code-from', request),
  ])
  const row = await devicesIn(host)
    .where('user_code_hash', 'in', await host.vault.hashesOf(plainCode(input.userCode)))
    .where('expires_at', '>', Date.now())
    .executeTakeFirst()
  const client = row && (await findClient(row.client_id))
  if (!row || client?.key !== row.client_key) throw wrongCode()
  return { row, client, asked: JSON.parse(row.asked) as Asked }
}

/** The first answer stands. */
async function settle(host: Host, deviceHash: string, outcome: string, userId: string) {
  const unanswered = changing(host, deviceHash).where('outcome', 'is', null)
  const answered = await unanswered.set({ outcome, answered_by: userId }).executeTakeFirst()
  if (answered.numUpdatedRows === 0n) throw wrongCode()
}

async function answer(provider: Provider, call: Typed, isAllowed: boolean): Promise<void> {
  const { host } = provider
  const { request, caller } = call
  const { row, client, asked } = await deviceOf(provider, call)
  // The same answer comes again after a lost reply.
  const isRepeated = row.answered_by === caller.user.id && isAllowed === (row.outcome !== 'denied')
  if (isRepeated) return
  if (!isAllowed) return settle(host, row.device_hash, 'denied', caller.user.id)

  // Whoever has stolen a session could start this flow on a device of their own.
  await host.sessions.requireRecent(caller)
  await allow(host, {
    ...{ request, caller, client, ...asked },
    outlivesSignOut: true,
    startWithin: `${TTL_SECONDS}s`,
    finish: (host, sessionId) => settle(host, row.device_hash, sessionId, caller.user.id),
  })
}

const userCode = z.string().min(1).max(64)

export const deviceRoutes = (provider: Provider) => [
  route({
    method: 'POST',
    path: '/oauth/device_authorization',
    summary: 'Get a code for the user to allow in a browser (RFC 8628)',
    access: 'anyone',
    origins: 'any',
    reply: [200, z.looseObject({ device_code: z.string(), user_code: z.string() })],
    refuse: oauthRefusal,
    async handle({ request }) {
      const { host, pages } = provider
      await host.limits.spend(host.limits.byClient('oauth-device', request))
      const given = await parametersOf(request)
      const find = (id: string) => findOrFetchClient(provider, request, id)
      const client = await authenticateClient(find, request, given)
      requireGrant(client, 'device_code')
      const asked = askedBy(provider, client, wordsIn(given.one('scope')), given.all('resource'))
      await host.limits.spend([host.limits.of('oauth-device-all', client.key)])
      const codes = await storeCodes(host, client, asked)
      return {
        device_code: codes.deviceCode,
        user_code: codes.userCode,
        verification_uri: pages.device,
        verification_uri_complete: withQuery(pages.device, { user_code: codes.userCode }),
        expires_in: TTL_SECONDS,
        interval: INTERVAL_SECONDS,
      }
    },
  }),

  route({
    method: 'POST',
    path: '/auth/oauth/device/check',
    summary: 'Say what the device with this code asks for',
    access: 'user',
    input: z.object({ userCode }),
    reply: [200, consentQuestion],
    async handle(call) {
      const { row, client, asked } = await deviceOf(provider, call)
      if (row.outcome) throw wrongCode()
      return {
        step: 'consent' as const,
        app: summaryOf(client),
        scopes: describeScopes(provider.rules, asked.scopes),
        resources: asked.resources,
        destination: null,
      }
    },
  }),

  route({
    method: 'POST',
    path: '/auth/oauth/device/answer',
    summary: 'Allow a device, which takes a recent sign-in, or refuse it',
    access: 'user',
    input: z.object({ userCode, allow: z.boolean() }),
    reply: [204],
    handle: (call) => answer(provider, call, call.input.allow),
  }),
]
