import type { Caller } from '../identity/types.js'
import type { PluginRequest } from './host.js'

/** A request to one of the app's own routes, as a check such as `requireScope` sees it. */
export interface CheckedRequest {
  path: string
  /** `name` is in lower case. */
  header(name: string): string | undefined
}

/** What a plugin adds to the server's own OAuth routes. `request.field` gives a form's values. */
export interface OAuthExtension {
  /** Further members of the RFC 8414 metadata. */
  metadata(): { grant_types_supported: string[] }
  /** Further public keys for the JWKS. */
  keys(): Promise<{ kid: string }[]>
  /** Answers `/oauth/token`, or gives `undefined` for a grant or a token that is not its own. */
  token(request: PluginRequest): Promise<object | undefined>
  /** The same for `/oauth/revoke`. */
  revoke(request: PluginRequest, token: string): Promise<boolean>
  /**
   * Further parameters of the `WWW-Authenticate` with which a check refuses a request that needs
   * `scopes`. With a `caller`, it is their scopes that fall short.
   */
  challenge(
    request: CheckedRequest,
    need: { scopes: readonly string[]; caller?: Caller },
  ): Promise<Record<string, string>>
}
