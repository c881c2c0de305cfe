import { z } from 'zod'
import type { AppGrant } from '../../protocol/index.js'
import {
  createPublicFetch,
  option,
  parseOptions,
  parseWebUrl,
  StartupError,
  type PublicFetchOptions,
  type User,
} from '../../server/plugin/index.js'
import { GRANTS, hashOf, type Client } from './clients/client.js'
import { isBackchannelUri, isRedirectUri, REDIRECT_FORM } from './clients/redirects.js'
import { IDENTITY_SCOPES } from './scopes.js'

export interface ClientOptions {
  id: string
  /** With one, the client is confidential. Leave it out for an app that runs on users' devices. */
  secret?: string
  /** What users are shown. Default: the id. */
  name?: string
  redirectUris?: readonly string[]
  postLogoutRedirectUris?: readonly string[]
  /** Where the server posts a logout token when the user signs out. */
  backchannelLogoutUri?: string
  /** It needs no consent. */
  trusted?: boolean
  /** Default: all, with `client_credentials` only if it has a secret. */
  grants?: readonly AppGrant[]
  /** Those of your own scopes that it may ask for. Default: all. */
  scopes?: readonly string[]
  /** Default: `'RS256'`. */
  idTokenAlgorithm?: 'RS256' | 'ES256'
}

export interface ResourceOptions {
  url: string
  /** Default: all of the option `scopes`. */
  scopes?: readonly string[]
  /** What a request with no `scope` gets. Default: all of its `scopes`. */
  defaultScopes?: readonly string[]
  /** Whether this server's own checks admit its tokens. Default: if it has the server's origin. */
  servedHere?: boolean
}

export interface OAuthProviderOptions extends PublicFetchOptions {
  clients?: readonly ClientOptions[]
  /** Your own scopes: a list, or a sentence for each, which the consent page shows. */
  scopes?: readonly string[] | Record<string, string>
  /** The APIs that tokens are for. Default: one, which is every route of this server. */
  resources?: readonly (string | ResourceOptions)[]
  /** Lets any app register itself (RFC 7591), or name its metadata document as its client id. */
  registration?: boolean
  /** Further claims for ID tokens and for `/oauth/userinfo`. */
  claims?(user: User, access: { client: string; scopes: string[] }): object | Promise<object>
  /** Paths below the server's `url`, or URLs. Each defaults to a page beside the sign-in page. */
  pages?: { consent?: string; device?: string; endSession?: string }
}

const callback = <Callback>() =>
  z.custom<Callback>((value) => typeof value === 'function', 'a function').optional()

const SCOPES =
  'a list of names, each of up to 64 letters, digits, dots, colons, slashes, dashes or underscores'
const scopes = z
  .array(option.textLike(SCOPES, /^\w[\w.:/-]{0,63}$/), SCOPES)
  // Every client may ask for these, so listing them changes nothing.
  .transform((names) => names.filter((name) => !IDENTITY_SCOPES.includes(name)))

const REDIRECTS = `a list of URLs, each ${REDIRECT_FORM}`
const redirects = z.array(z.string(REDIRECTS).refine(isRedirectUri, REDIRECTS), REDIRECTS)

const SECRET = 'at least 16 characters, such as the output of: openssl rand -hex 32'
const WEB_URL = 'an http or https URL with no fragment'

const client = z.object(
  {
    id: option.textLike('up to 128 letters, digits or signs, with no space', /^[!-~]{1,128}$/),
    secret: z.string(SECRET).min(16, SECRET).optional(),
    name: option.text.optional(),
    redirectUris: redirects.default([]),
    postLogoutRedirectUris: redirects.default([]),
    backchannelLogoutUri: z.string(WEB_URL).refine(isBackchannelUri, WEB_URL).optional(),
    trusted: z.boolean('true or false').default(false),
    grants: z.array(z.enum(GRANTS, `a list of ${GRANTS.join(', ')}`)).optional(),
    scopes: scopes.optional(),
    idTokenAlgorithm: z.enum(['RS256', 'ES256'], 'RS256 or ES256').default('RS256'),
  },
  'a list of objects, each with an id',
)

const RESOURCE = 'a whole URL with no query or fragment'
const resource = z.object({
  url: z.string(RESOURCE).refine((url) => URL.canParse(url) && !/[?#\s]/.test(url), RESOURCE),
  scopes: scopes.optional(),
  defaultScopes: scopes.optional(),
  servedHere: z.boolean('true or false').optional(),
})

const PAGE = 'a path or a URL, with no query or fragment'
const isPage = (text: string) => parseWebUrl(text.startsWith('/') ? `https://a.b${text}` : text)
const page = z.string(PAGE).refine(isPage, PAGE).optional()

const options = z.object({
  clients: z.array(client, 'a list of clients').default([]),
  scopes: scopes.default([]),
  resources: z.array(resource, 'a list of URLs or objects').default([]),
  registration: z.boolean('true or false').default(false),
  claims: callback<OAuthProviderOptions['claims']>(),
  pages: z.object({ consent: page, device: page, endSession: page }).default({}),
  lookup: callback<OAuthProviderOptions['lookup']>(),
  allowHosts: z
    .array(z.string().regex(/^[^/]+$/, 'a list of host names'), 'a list of host names')
    .optional(),
})

function clientOf(given: z.output<typeof client>, offered: string[]): Client {
  const { id, secret, grants, ...settings } = given
  const stop = (fault: string) => new StartupError(`The client ${id} ${fault}.`)
  const unknown = given.scopes?.find((scope) => !offered.includes(scope))
  if (unknown) throw stop(`has the scope ${unknown}, which is not in the option scopes`)
  if (!secret && grants?.includes('client_credentials'))
    throw stop('needs a secret for client_credentials')
  return {
    ...settings,
    id,
    key: `config ${id}`,
    source: 'config',
    name: given.name || id,
    secretHash: secret ? hashOf(secret) : null,
    grants: grants ?? GRANTS.filter((grant) => secret || grant !== 'client_credentials'),
    scopes: given.scopes ?? null,
    backchannelLogoutUri: given.backchannelLogoutUri ?? null,
    createdAt: null,
  }
}

/** `secret: process.env.UNSET` must not turn a confidential client into one that anyone can be. */
function refuseUnsetSecret({ clients }: OAuthProviderOptions): void {
  const unset = clients?.find((client) => 'secret' in client && client.secret === undefined)
  if (!unset) return
  throw new StartupError(
    `The secret of the client ${unset.id} is undefined. Set it, or leave it out for a public client.`,
  )
}

export function rulesOf(given: OAuthProviderOptions) {
  const isDescribed = typeof given.scopes === 'object' && !Array.isArray(given.scopes)
  const descriptions = new Map(isDescribed ? Object.entries<string>(Object(given.scopes)) : [])
  const checked = parseOptions(options, {
    ...given,
    scopes: isDescribed ? [...descriptions.keys()] : given.scopes,
    resources: Array.isArray(given.resources)
      ? given.resources.map((it) => (typeof it === 'string' ? { url: it } : it))
      : given.resources,
  })
  refuseUnsetSecret(given)

  const ofResources = checked.resources.flatMap((it) => it.scopes ?? [])
  const offered = [...new Set([...checked.scopes, ...ofResources])]
  const clients = new Map<string, Client>()
  for (const listed of checked.clients) {
    if (clients.has(listed.id)) throw new StartupError(`The client ${listed.id} is listed twice.`)
    clients.set(listed.id, clientOf(listed, offered))
  }
  return { ...checked, clients, offered, descriptions, fetch: createPublicFetch(checked) }
}

export type Rules = ReturnType<typeof rulesOf>
