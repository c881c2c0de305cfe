import type { CheckedRequest, LiveAppSession } from '../../../server/plugin/index.js'
import { appsIn, type Access } from '../access.js'
import { refusal } from '../errors.js'
import type { Provider } from '../provider.js'

// When a call lacks a scope, the MCP SDK's client first renews its token. That can add no scope, and
// if it succeeds the client gives up without asking the user. So that one renewal is refused, with
// an error after which the client keeps its tokens and begins an authorization.

const FOLLOWS_WITHIN_MS = 5_000

export async function noteLack(
  { host }: Provider,
  request: CheckedRequest,
  { id, access }: LiveAppSession<Access>,
): Promise<void> {
  if (!request.header('mcp-protocol-version')) return
  await appsIn(host).update(id, { ...access, lackedAt: Date.now() })
}

export async function refuseToWiden({ host }: Provider, { id, access }: LiveAppSession<Access>) {
  if (Date.now() - (access.lackedAt ?? 0) > FOLLOWS_WITHIN_MS) return
  await appsIn(host).update(id, { ...access, lackedAt: undefined })
  throw refusal('consent_required', 'A renewal adds no scope. Ask the user for it.')
}
