import { sql } from 'kysely'
import { hash } from 'node:crypto'
import {
  deleteInBatches,
  newId,
  randomToken,
  type Account,
  type Host,
  type PluginRequest,
} from '../../server/plugin/index.js'
import { tableIn, type TrustRow } from './table.js'

const DAY_MS = 86_400_000

/** A further browser takes the place of the oldest. */
const MAX_BROWSERS = 20

/** People may share a browser, so each has a cookie, and about eight of those fit. */
const COOKIE = 'for_'
const MAX_COOKIE_BYTES = 700

/** A secret cannot be guessed, so its hash needs no salt. */
const hashOf = (text: string) => hash('sha256', text, 'base64url')

const cookieOf = (user: Account) => COOKIE + hashOf(user.id).slice(0, 8)

/** The browsers that a user trusts now, the newest first. */
export const trustedBy = (host: Host, user: Account) =>
  tableIn(host)
    .selectFrom('auth_trusted_browsers')
    .selectAll()
    .where((eb) => eb.and({ user_id: user.id, version: user.version }))
    .where('expires_at', '>', Date.now())
    .orderBy('id', 'desc')
    .execute()

export const isThisBrowser = (request: PluginRequest, user: Account, row: TrustRow) =>
  row.hash === hashOf(request.cookies.get(cookieOf(user)) ?? '')

export async function isTrusted(
  host: Host,
  request: PluginRequest,
  user: Account,
): Promise<boolean> {
  if (!request.cookies.get(cookieOf(user))) return false
  return (await trustedBy(host, user)).some((row) => isThisBrowser(request, user, row))
}

/** The secret is always new, so that nobody can plant one and wait for it to be trusted. */
export async function trust(
  host: Host,
  request: PluginRequest,
  user: Account,
  days: number,
): Promise<void> {
  const secret = randomToken(24)
  const row: TrustRow = {
    id: newId(),
    user_id: user.id,
    hash: hashOf(secret),
    version: user.version,
    user_agent:
      request.headers
        .get('user-agent')
        ?.replace(/\p{Cc}/gu, ' ')
        .slice(0, 256) || null,
    address: request.ip ?? null,
    created_at: Date.now(),
    expires_at: Date.now() + days * DAY_MS,
  }
  await host.transaction(async (host) => {
    // The password may have changed since this sign-in began.
    if ((await host.users.lock(user.id))?.version !== user.version) return
    const others = (await trustedBy(host, user)).filter((it) => !isThisBrowser(request, user, it))
    const kept = [row, ...others].slice(0, MAX_BROWSERS)
    await endAll(host, user.id)
    await tableIn(host).insertInto('auth_trusted_browsers').values(kept).execute()
    await host.audit.record('browser-trusted', { userId: user.id, source: request })
  })
  request.cookies.clearOldest(COOKIE, MAX_COOKIE_BYTES)
  request.cookies.set(cookieOf(user), secret, { ttl: `${days}d` })
}

export async function endAll(host: Host, userId: string): Promise<void> {
  await tableIn(host).deleteFrom('auth_trusted_browsers').where('user_id', '=', userId).execute()
}

export const sweep = (host: Host) =>
  deleteInBatches(host, { table: 'auth_trusted_browsers', where: sql`expires_at <= ${Date.now()}` })
