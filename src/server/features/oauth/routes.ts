import { z } from 'zod'
import type { AuthError } from '../../../service/errors.js'
import { json, withHeaders, type Incoming, type Reply } from '../../../service/http/message.js'
import { checkOrigin } from '../../../service/http/origins.js'
import { sourceOf } from '../../identity/audit/source.js'
import type { Context } from '../../identity/context.js'
import { apiError } from '../../identity/errors.js'
import { oauthPartsOf, optionsOf } from '../../identity/feature.js'
import { code, identifier, password } from '../../identity/input/schemas.js'
import { route, type Route } from '../../identity/route.js'
import { oauthRefusal } from '../../identity/routes/oauth-refusal.js'
import { checkDevice } from '../../identity/sessions/binding.js'
import { endSession, SESSION_ENDED } from '../../identity/sessions/end.js'
import { mintTokens, type Granted } from '../../identity/sessions/grant.js'
import { renew } from '../../identity/sessions/renew.js'
import { authorizeSignIn } from '../../identity/sign-in/authorize.js'
import { identifyUser } from '../../identity/sign-in/methods.js'
import { openSession } from '../../identity/sign-in/start.js'
import { readRefreshToken } from '../../identity/tokens/refresh.js'
import { metadataRoute } from './metadata.js'
import { oauthOptions } from './options.js'

const tokenRequest = z
  .object({ refresh_token: z.string(), username: identifier, password, otp: code })
  .partial()
  .extend({ grant_type: z.string() })

type TokenRequest = z.output<typeof tokenRequest>

function refuse(refusal: AuthError): Reply {
  const { status, body, headers } = oauthRefusal(refusal)
  return withHeaders(json(body, status), headers)
}

const missing = (what: string) => apiError(400, 'invalid-input', `This grant needs ${what}.`)

async function refreshGrant(ctx: Context, request: Incoming, input: TokenRequest) {
  if (!input.refresh_token) throw missing('refresh_token')
  const token = readRefreshToken(ctx.vault, input.refresh_token)
  if (!token) throw SESSION_ENDED
  // It may have been copied out of a bound session's cookie.
  const device = await checkDevice(ctx, request, token.sessionId)
  if (device.kind !== 'accepted') throw SESSION_ENDED
  const outcome = await renew(ctx, token.sessionId, [token], device.until)
  if (typeof outcome !== 'string') return outcome
  if (outcome === 'stale') {
    await endSession(ctx, token.sessionId, 'token-reuse', sourceOf(ctx, request))
  }
  throw SESSION_ENDED
}

async function passwordGrant(
  ctx: Context,
  request: Incoming,
  { username, password, otp }: TokenRequest,
) {
  if (!username || !password) throw missing('username and password')
  const { row } = await identifyUser(ctx, request, { identifier: username, password })
  const verdict = await authorizeSignIn(
    ctx,
    request,
    { row, method: 'password grant' },
    { code: otp },
  )
  if (verdict.kind === 'authorized') {
    return openSession(ctx, request, verdict, { remember: true, delivery: 'body' })
  }
  const factors = verdict.kind === 'needs-second-factor' ? verdict.factors : []
  if (factors.some(({ field }) => field === 'code')) {
    throw apiError(400, 'challenge', "Send the authenticator's code too, as otp.")
  }
  const message = 'This account needs an authenticator app. Sign in with a browser to set one up.'
  throw apiError(400, 'second-factor-required', message)
}

function grant(ctx: Context, request: Incoming, input: TokenRequest): Promise<Granted> {
  if (input.grant_type === 'refresh_token') return refreshGrant(ctx, request, input)
  const allowsPasswords = optionsOf(ctx.settings, oauthOptions).passwordGrant
  if (input.grant_type === 'password' && allowsPasswords) {
    return passwordGrant(ctx, request, input)
  }
  const message = 'grant_type is refresh_token, or password where HANDSTAMP_PASSWORD_GRANT is on.'
  throw apiError(400, 'unsupported-grant', message)
}

async function sessionToRevoke(ctx: Context, request: Incoming, token: string) {
  const sessionId = readRefreshToken(ctx.vault, token)?.sessionId
  if (!sessionId) return ctx.accessTokens.sessionOf(token)
  const device = await checkDevice(ctx, request, sessionId)
  return device.kind === 'accepted' ? sessionId : undefined
}

async function ownTokens(ctx: Context, request: Incoming, input: TokenRequest) {
  const { access, refresh } = mintTokens(ctx, await grant(ctx, request, input))
  return {
    access_token: access.accessToken,
    token_type: 'Bearer' as const,
    expires_in: access.expiresIn,
    refresh_token: refresh.text,
  }
}

const tokenReply = z.object({
  access_token: z.string(),
  token_type: z.literal('Bearer'),
  expires_in: z.int(),
  refresh_token: z.string(),
})

const appTokenReply = tokenReply
  .extend({ scope: z.string(), id_token: z.string() })
  .partial({ refresh_token: true, scope: true, id_token: true })

/** With a provider, other sites' pages may call them too, but not for the site's own sessions. */
export function oauthRoutes(server: Context): Route[] {
  const provider = oauthPartsOf(server)
  const origins = provider && 'any'
  return [
    metadataRoute(provider),

    route({
      method: 'POST',
      path: '/oauth/token',
      summary: 'Get tokens without cookies (RFC 6749)',
      access: 'anyone',
      origins,
      form: true,
      input: tokenRequest,
      reply: [200, (provider ? appTokenReply : tokenReply) as z.ZodType<object>],
      refuse,
      async handle(ctx, { request, input }) {
        const ofApp = await provider?.token(request)
        if (!ofApp) checkOrigin(ctx.settings, request)
        const tokens = ofApp ?? (await ownTokens(ctx, request, input))
        return withHeaders(json(tokens), { pragma: 'no-cache' })
      },
    }),

    route({
      method: 'POST',
      path: '/oauth/revoke',
      summary: 'End the session of a refresh or access token (RFC 7009)',
      access: 'anyone',
      origins,
      form: true,
      input: z.object({ token: z.string() }),
      reply: [200],
      refuse,
      async handle(ctx, { request, input: { token } }) {
        if (await provider?.revoke(request, token)) return { status: 200 }
        const sessionId = await sessionToRevoke(ctx, request, token)
        if (!sessionId) return { status: 200 }
        checkOrigin(ctx.settings, request)
        await endSession(ctx, sessionId, 'sign-out', sourceOf(ctx, request))
        return { status: 200 }
      },
    }),
  ]
}
