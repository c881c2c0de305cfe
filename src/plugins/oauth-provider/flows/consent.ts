import { z } from 'zod'
import type { AppRequest, ConsentStep } from '../../../protocol/index.js'
import {
  AuthError,
  HookRefusal,
  route,
  type PluginRequest,
  type SessionCaller,
} from '../../../server/plugin/index.js'
import { describeScopes } from '../access.js'
import { summaryOf, type Client } from '../clients/client.js'
import { destinationOf, isRegistered } from '../clients/redirects.js'
import { allow, hasAllowed, needsRecentSignIn } from '../consents.js'
import { requestExpired } from '../errors.js'
import type { Provider } from '../provider.js'
import { appSummary, consentQuestion } from '../schemas.js'
import { newSid } from '../tokens/sids.js'
import { answerUrl } from './answers.js'
import { authorizationsIn, mayRedirectUnasked, type Authorization } from './authorize.js'
import { CODE_TTL, sealCode } from './codes.js'

// The calls of the consent page. A request is not used up by its answer, so that the page can be
// reloaded, or can ask again after a lost reply. Each answer has a code of its own.

interface Pending {
  client: Client
  asked: Authorization
}

/** The client may have been changed or deleted while the page waited. */
async function pendingOf({ host, findClient }: Provider, id: string): Promise<Pending> {
  const asked = (await authorizationsIn(host).peek(id))?.data
  const client = asked && (await findClient(asked.clientId))
  if (!asked || client?.key !== asked.clientKey) throw requestExpired()
  if (!isRegistered(client.redirectUris, asked.redirectUri)) throw requestExpired()
  return { client, asked }
}

const isSilent = ({ asked }: Pending) => asked.prompts.includes('none')

/**
 * Any program on the user's computer could ask in a public client's name, and wait on a loopback
 * port or for its URL scheme (RFC 8252, section 8.6). So an earlier consent does not count there.
 */
const isSurelyThatClient = ({ client, asked }: Pending) =>
  Boolean(client.secretHash) || destinationOf(asked.redirectUri).kind === 'site'

async function needsQuestion({ host }: Provider, pending: Pending, caller: SessionCaller) {
  const { client, asked } = pending
  if (asked.prompts.includes('select_account')) return true
  if (client.trusted) return false
  if (asked.prompts.includes('consent') || !isSurelyThatClient(pending)) return true
  return !(await hasAllowed(host, caller.user.id, client, asked))
}

async function refusalUrl(provider: Provider, pending: Pending, error: string): Promise<string> {
  const { client, asked } = pending
  if (isSilent(pending) && !mayRedirectUnasked(client, asked.redirectUri)) {
    throw new AuthError(403, 'forbidden', 'This app must ask you before it can sign you in.')
  }
  return answerUrl(provider, asked, { error })
}

async function codeUrl(
  provider: Provider,
  { client, asked }: Pending,
  { request, caller }: { request: PluginRequest; caller: SessionCaller },
): Promise<string> {
  const { scopes, resources } = asked
  const isSignIn = scopes.includes('openid')
  const sessionId = await allow(provider.host, {
    ...{ request, caller, client, scopes, resources },
    sid: isSignIn ? newSid(caller.sessionId) : undefined,
    // A tool that only calls an API has nothing to do with the browser in which it was allowed.
    outlivesSignOut: !isSignIn || scopes.includes('offline_access'),
    startWithin: CODE_TTL,
  })
  return answerUrl(provider, asked, { code: await sealCode(provider.host, sessionId, asked) })
}

async function nextStep(
  provider: Provider,
  pending: Pending,
  call: { request: PluginRequest; caller: SessionCaller; input: { allow?: true } },
): Promise<ConsentStep> {
  const { host, rules } = provider
  const { client, asked } = pending
  const { caller } = call
  if (asked.expectedUser && asked.expectedUser !== caller.user.id) return { step: 'other-user' }
  if (asked.provedSince && (await host.sessions.provedAt(caller)) < asked.provedSince)
    return { step: 'prove' }

  if (await needsQuestion(provider, pending, caller)) {
    if (!call.input.allow || isSilent(pending)) {
      return {
        step: 'consent',
        app: summaryOf(client),
        scopes: describeScopes(rules, asked.scopes),
        resources: asked.resources,
        destination: destinationOf(asked.redirectUri),
      }
    }
    if (!client.trusted && needsRecentSignIn(client)) await host.sessions.requireRecent(caller)
  }
  return { step: 'done', redirect: await codeUrl(provider, pending, call) }
}

/** OpenID Connect Core, section 3.1.2.6. */
async function silentError(asking: Promise<ConsentStep>): Promise<ConsentStep | string> {
  try {
    const next = await asking
    if (next.step === 'done') return next
    return next.step === 'consent' ? 'consent_required' : 'login_required'
  } catch (error) {
    const isRefused =
      error instanceof HookRefusal || Object(error).code === 'second-factor-required'
    if (isRefused) return 'interaction_required'
    throw error
  }
}

const appRequest = z.object({
  app: appSummary,
  isSilent: z.boolean(),
  loginHint: z.string().optional(),
}) satisfies z.ZodType<AppRequest>

const consentStep = z.union([
  consentQuestion,
  z.object({ step: z.literal('prove') }),
  z.object({ step: z.literal('other-user') }),
  z.object({ step: z.literal('done'), redirect: z.string() }),
]) satisfies z.ZodType<ConsentStep>

export const consentRoutes = (provider: Provider) => [
  route({
    method: 'GET',
    path: '/auth/oauth/requests/{id}',
    summary: 'Say which app has sent the browser to the consent page',
    access: 'anyone',
    reply: [200, appRequest],
    async handle({ params }) {
      const pending = await pendingOf(provider, params.id)
      const { client, asked } = pending
      return { app: summaryOf(client), isSilent: isSilent(pending), loginHint: asked.loginHint }
    },
  }),

  route({
    method: 'POST',
    path: '/auth/oauth/requests/{id}/answer',
    summary: 'Give the app access, or say what the user must do first',
    access: 'user',
    input: z.object({ allow: z.literal(true).optional() }),
    reply: [200, consentStep],
    async handle(call): Promise<ConsentStep> {
      const pending = await pendingOf(provider, call.params.id)
      const asking = nextStep(provider, pending, call)
      const outcome = await (isSilent(pending) ? silentError(asking) : asking)
      if (typeof outcome !== 'string') return outcome
      return { step: 'done', redirect: await refusalUrl(provider, pending, outcome) }
    },
  }),

  route({
    method: 'POST',
    path: '/auth/oauth/requests/{id}/cancel',
    summary: 'Go back to the app without giving it access',
    access: 'anyone',
    reply: [200, z.object({ redirect: z.string() })],
    async handle({ params }) {
      const pending = await pendingOf(provider, params.id)
      const error = isSilent(pending) ? 'login_required' : 'access_denied'
      return { redirect: await refusalUrl(provider, pending, error) }
    },
  }),
]
