import { hash } from 'node:crypto'
import { randomToken } from '../../../server/plugin/index.js'

// Each sign-in to an app has a `sid` of its own, so a late logout token ends no later one. It also
// proves which of the user's sessions it came from, even after the app has revoked its tokens.

const sidWith = (salt: string, sessionId: string) =>
  `${salt}.${hash('sha256', salt + sessionId, 'base64url').slice(0, 22)}`

export const newSid = (sessionId: string) => sidWith(randomToken(9), sessionId)

export const isSidOf = (sid: string, sessionId: string) =>
  sid === sidWith(sid.split('.')[0]!, sessionId)
