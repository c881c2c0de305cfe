import { z } from 'zod'
import { refusal } from '../errors.js'
import { GRANTS, grantTypeOf, type ClientSettings } from './client.js'
import { isInsecure, isRedirectUri, REDIRECT_FORM } from './redirects.js'

// What a stranger says of their own app (RFC 7591, section 2). Any other member is passed over. So
// the server never fetches a logo for them, and never posts a logout token to an address of theirs.

export const MAX_METADATA_BYTES = 16 * 1024

export const AUTH_METHODS = ['client_secret_basic', 'client_secret_post', 'none'] as const

const MAX_NAME = 100

const uris = z
  .array(z.string().refine((uri) => isRedirectUri(uri) && !isInsecure(uri)))
  .max(10)
  .nullish()

const metadata = z.object({
  client_name: z.string().nullish(),
  redirect_uris: uris,
  post_logout_redirect_uris: uris,
  grant_types: z.array(z.string()).nullish(),
  response_types: z.array(z.string()).nullish(),
  token_endpoint_auth_method: z.enum(AUTH_METHODS).nullish(),
  id_token_signed_response_alg: z.enum(['RS256', 'ES256']).nullish(),
})

const invalidMetadata = (message: string) => refusal('invalid_client_metadata', message)

const invalidRedirects = (member: string) =>
  refusal('invalid_redirect_uri', `${member} must list 1 to 10 URLs, each ${REDIRECT_FORM}.`)

/** Signs that turn the text round, or hide some of it, could make it read as another name. */
function plainName(name: string): string {
  const visible = name.replace(/[\p{Cc}\p{Cf}\p{Cs}\s]+/gu, ' ').trim()
  return [...visible].slice(0, MAX_NAME).join('')
}

function read(given: unknown) {
  const { data, error } = metadata.safeParse(given)
  if (data) return data
  const member = String(error.issues[0]!.path[0] ?? 'The metadata')
  if (member.endsWith('redirect_uris')) throw invalidRedirects(member)
  throw invalidMetadata(`${member} has a value that this server does not support.`)
}

/** `fallbackName` stands for a client that gives no name. */
export function settingsFrom(given: unknown, fallbackName: string) {
  const said = read(given)
  const types = said.grant_types ?? ['authorization_code']
  // With client credentials, anyone could have a token that no user has allowed.
  const grants = GRANTS.filter(
    (grant) => grant !== 'client_credentials' && types.includes(grantTypeOf(grant)),
  )
  if (grants.every((grant) => grant === 'refresh_token'))
    throw invalidMetadata('grant_types must have the code grant or the device grant.')
  if (grants.includes('authorization_code')) {
    if (!said.redirect_uris?.length) throw invalidRedirects('redirect_uris')
    if (said.response_types && !said.response_types.includes('code'))
      throw invalidMetadata('response_types must have code.')
  }

  const settings: ClientSettings = {
    name: plainName(said.client_name ?? '') || fallbackName,
    redirectUris: said.redirect_uris ?? [],
    postLogoutRedirectUris: said.post_logout_redirect_uris ?? [],
    backchannelLogoutUri: null,
    grants,
    scopes: null,
    trusted: false,
    idTokenAlgorithm: said.id_token_signed_response_alg ?? 'RS256',
  }
  return { settings, authMethod: said.token_endpoint_auth_method }
}
