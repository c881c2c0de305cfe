import { sql } from 'kysely'
import { isId } from '../../../service/secrets/random.js'
import { endSession } from '../sessions/end.js'
import { toAppSession, UNSTARTED } from '../sessions/of-apps.js'
import { liveRowOf, owesSetUp } from '../sessions/renew.js'
import type { SessionServices } from '../sessions/services.js'
import {
  mintRefreshToken,
  newTokenId,
  readRefreshToken,
  type RefreshToken,
} from '../tokens/refresh.js'
import type { LiveAppSession, Source } from '../types.js'
import { toUser } from '../users/queries.js'

const PURPOSE = 'app-refresh-token'

async function read(ctx: SessionServices, id: string) {
  const row = isId(id) ? await ctx.statements.app(id) : undefined
  if (!row || row.live_until <= Date.now() || row.token_id === UNSTARTED) return undefined
  const session = { ...toAppSession({ ...row, id, user_id: row.id }), user: toUser(ctx, row) }
  return { session, tokenId: row.token_id }
}

/** Read afresh every time, as the site's own sessions are. */
export const appSessionOf = async (ctx: SessionServices, id: string) =>
  (await read(ctx, id))?.session

/** One UPDATE decides, so of any number of requests and processes exactly one starts it. */
export async function startAppSession(
  ctx: SessionServices,
  id: string,
): Promise<{ session: LiveAppSession; refreshToken: string } | undefined> {
  const now = Date.now()
  const idleUntil = now + ctx.settings.idleMs
  const tokenId = newTokenId()
  const parent = ctx.db
    .selectFrom('auth_sessions as parent')
    .select('parent.id')
    .where('parent.id', '=', sql.ref<string>('auth_sessions.parent_id'))
  const { numUpdatedRows } = await ctx.db
    .updateTable('auth_sessions')
    .set({
      token_id: tokenId,
      used_at: now,
      live_until: sql`case when expires_at < ${idleUntil} then expires_at else ${idleUntil} end`,
    })
    .where('id', '=', id)
    .where('token_id', '=', UNSTARTED)
    .where('live_until', '>', now)
    // The statement that ended the parent may not have seen this row, which was being written.
    .where((eb) => eb('parent_id', 'is', null).or(eb.exists(parent)))
    .executeTakeFirst()
  const session = numUpdatedRows > 0 ? await appSessionOf(ctx, id) : undefined
  if (!session) return undefined
  return { session, refreshToken: mintRefreshToken(ctx.vault, id, tokenId, PURPOSE).text }
}

/** The same rotation as the site's own. It ends the access if it gives nothing. */
async function renew(
  ctx: SessionServices,
  { user }: LiveAppSession,
  { sessionId, id, parentId }: RefreshToken,
  source: Source,
): Promise<string | undefined> {
  const { idleMs, maxRenewals } = ctx.settings
  const now = Date.now()
  const values = { sessionId, tokenId: id, parentId, now, idleUntil: now + idleMs, maxRenewals }
  const isAllowed = !(await owesSetUp(ctx, user))
  if (isAllowed && (await ctx.statements.advance({ ...values, accessMac: '' }))) {
    return mintRefreshToken(ctx.vault, sessionId, id, PURPOSE).text
  }
  const row = await liveRowOf(ctx, sessionId)
  const isReplay = isAllowed && row?.token_id !== parentId
  if (row) await endSession(ctx, sessionId, isReplay ? 'token-reuse' : 'sessions-ended', source)
  return undefined
}

/** The live access that a refresh token belongs to. Finding it changes nothing. */
export async function findByRefreshToken(ctx: SessionServices, text: string) {
  const token = readRefreshToken(ctx.vault, text, PURPOSE)
  const found = token && (await read(ctx, token.sessionId))
  if (!found) return undefined
  const { session, tokenId } = found
  return {
    session,
    isCurrent: tokenId === token.id || tokenId === token.parentId,
    renew: (source: Source) => renew(ctx, session, token, source),
  }
}
