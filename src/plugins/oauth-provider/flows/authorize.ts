import {
  AuthError,
  oauthRefusal,
  type Host,
  type PluginRequest,
} from '../../../server/plugin/index.js'
import { askedBy, type Asked } from '../access.js'
import { isSelfRegistered, requireGrant, type Client } from '../clients/client.js'
import { findOrFetchClient } from '../clients/documents.js'
import { isLoopbackUri, isRegistered, withQuery } from '../clients/redirects.js'
import { invalidRequest, refusal } from '../errors.js'
import { parametersOf, required, wordsIn, type Parameters } from '../parameters.js'
import type { Provider } from '../provider.js'
import { readHint } from '../tokens/id-tokens.js'
import { answerUrl, RESPONSE_MODES, type ReturnAddress } from './answers.js'
import { visitRoutes } from './visits.js'

// A visit from another site carries none of our cookies. So this only checks the request, and keeps
// it for the app's own page, which knows who is signed in.

export const PROMPTS = ['none', 'login', 'consent', 'select_account']

/** Long enough to sign up, and confirm an email, on the way. */
const KEPT_FOR = '1h'

const MAX_NONCE = 512

/** A checked authorization request. */
export interface Authorization extends Asked, ReturnAddress {
  clientId: string
  clientKey: string
  /** Whether the request named it, so that the token request must too. */
  isRedirectNamed: boolean
  challenge?: string
  nonce?: string
  prompts: string[]
  /** The user must have proved who they are since then. */
  provedSince?: number
  loginHint?: string
  /** The user that `id_token_hint` names. */
  expectedUser?: string
}

export const authorizationsIn = (host: Host) => host.tickets.of<Authorization>('authorization')

/**
 * Anyone can register any address. To send a browser there unasked would make this server an open
 * redirector (RFC 9700, section 4.11.2).
 */
export const mayRedirectUnasked = (client: Client, redirectUri: string) =>
  !isSelfRegistered(client) || isLoopbackUri(redirectUri)

function redirectUriOf({ redirectUris }: Client, given: Parameters): string {
  const named = given.one('redirect_uri')
  if (named && isRegistered(redirectUris, named)) return named
  if (named) throw invalidRequest('redirect_uri is not registered for this client.')
  const isOpenId = wordsIn(given.one('scope'))?.includes('openid')
  if (redirectUris.length === 1 && !isOpenId) return redirectUris[0]!
  throw invalidRequest('redirect_uri is missing.')
}

function checkResponseType(given: Parameters): void {
  for (const name of ['request', 'request_uri']) {
    if (given.one(name)) throw refusal(`${name}_not_supported`, `${name} is not supported.`)
  }
  if (required(given, 'response_type') !== 'code')
    throw refusal('unsupported_response_type', 'response_type must be code.')
  if (!RESPONSE_MODES.includes(given.one('response_mode') ?? 'query'))
    throw invalidRequest('response_mode must be query or form_post.')
}

function challengeOf(client: Client, given: Parameters): string | undefined {
  const [challenge, method] = [given.one('code_challenge'), given.one('code_challenge_method')]
  if (!challenge && !method && client.secretHash) return undefined
  if (!challenge) throw invalidRequest('code_challenge is missing. Use PKCE with S256.')
  if (method !== 'S256') throw invalidRequest('code_challenge_method must be S256.')
  if (!/^[\w-]{43}$/.test(challenge)) throw invalidRequest('code_challenge is no SHA-256 hash.')
  return challenge
}

function promptsOf(given: Parameters): string[] {
  const prompts = wordsIn(given.one('prompt')) ?? []
  if (prompts.includes('none') && prompts.length > 1)
    throw invalidRequest('prompt=none cannot stand with another value.')
  return prompts.filter((prompt) => PROMPTS.includes(prompt))
}

function provedSinceOf(given: Parameters, prompts: string[]): number | undefined {
  const maxAge = given.one('max_age')
  if (maxAge && !/^\d{1,12}$/.test(maxAge)) throw invalidRequest('max_age must be seconds.')
  if (prompts.includes('login')) return Date.now()
  return maxAge ? Date.now() - Number(maxAge) * 1000 : undefined
}

async function expectedUserOf(provider: Provider, client: Client, given: Parameters) {
  const text = given.one('id_token_hint')
  if (!text) return undefined
  const hint = await readHint(provider, text)
  if (hint?.clientId === client.id) return hint.userId
  throw invalidRequest('id_token_hint is not an ID token that this server gave this client.')
}

async function check(
  provider: Provider,
  client: Client,
  given: Parameters,
  address: ReturnAddress,
): Promise<Authorization> {
  checkResponseType(given)
  requireGrant(client, 'authorization_code')
  const nonce = given.one('nonce')
  if (nonce && nonce.length > MAX_NONCE) throw invalidRequest('nonce is too long.')
  const prompts = promptsOf(given)
  return {
    ...address,
    state: given.one('state'),
    clientId: client.id,
    clientKey: client.key,
    isRedirectNamed: Boolean(given.one('redirect_uri')),
    challenge: challengeOf(client, given),
    ...askedBy(provider, client, wordsIn(given.one('scope')), given.all('resource')),
    nonce,
    prompts,
    provedSince: provedSinceOf(given, prompts),
    loginHint: given.one('login_hint')?.slice(0, 254),
    expectedUser: await expectedUserOf(provider, client, given),
  }
}

/** What it throws is shown to the user, and goes to no client. */
async function authorize(provider: Provider, request: PluginRequest): Promise<string> {
  const { host, pages } = provider
  await host.limits.spend(host.limits.byClient('oauth', request))
  const given = await parametersOf(request)
  const client = await findOrFetchClient(provider, request, required(given, 'client_id'))
  if (!client) throw invalidRequest('There is no client with this client_id.')
  const redirectUri = redirectUriOf(client, given)
  const isFormPost = given.all('response_mode')[0] === 'form_post'
  const address = { redirectUri, isFormPost, state: given.one('state') }

  try {
    const data = await check(provider, client, given, address)
    const id = await authorizationsIn(host).issue({ userId: null, data, ttl: KEPT_FOR })
    return withQuery(pages.consent, { request: id })
  } catch (error) {
    if (!(error instanceof AuthError) || !mayRedirectUnasked(client, redirectUri)) throw error
    const { body } = oauthRefusal(error)
    return answerUrl(provider, address, {
      error: body.error,
      error_description: body.error_description,
    })
  }
}

export const authorizeRoutes = (provider: Provider) =>
  visitRoutes('/oauth/authorize', 'Begin the code flow (OAuth 2.1, OpenID Connect)', (request) =>
    authorize(provider, request),
  )
