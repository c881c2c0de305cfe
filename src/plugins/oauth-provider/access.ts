import type { AppScope } from '../../protocol/index.js'
import type { Host } from '../../server/plugin/index.js'
import type { Client } from './clients/client.js'
import { refusal } from './errors.js'
import type { Rules } from './options.js'
import type { Resource, Resources } from './resources.js'
import { IDENTITY_SCOPES, isOwnScope } from './scopes.js'

/** What a client asks for, and what a user allows. */
export interface Asked {
  scopes: string[]
  resources: string[]
}

/** What an app's session holds. It is stored, so its members keep their names. */
export interface Access extends Asked {
  clientKey: string
  /** When the user had last proved who they are, in seconds. */
  authTime: number
  /** The `sid` of its ID tokens. */
  sid?: string
  /** When an MCP request was last refused for lack of a scope. */
  lackedAt?: number
}

export const appsIn = (host: Host) => host.sessions.ofApps<Access>()

const MAX_NAMED = 50

const invalidScope = (message: string) => refusal('invalid_scope', message)

const mayHave = (client: Client, scope: string) => client.scopes?.includes(scope) ?? true

export function requireResource(resources: Resources, url: string): Resource {
  const resource = resources.named(url)
  if (!resource) throw refusal('invalid_target', 'This server gives no tokens for that resource.')
  return resource
}

/** Works out what a request is for. Either of `scopes` and `named` follows from the other. */
export function askedBy(
  { rules, resources }: { rules: Rules; resources: Resources },
  client: Client,
  scopes: string[] | undefined,
  named: string[],
): Asked {
  if (named.length > MAX_NAMED) throw refusal('invalid_target', 'There are too many resources.')
  const chosen = [...new Set(named.map((url) => requireResource(resources, url)))]
  const urls = () => chosen.map(({ url }) => url)
  if (!scopes?.length) {
    if (chosen.length === 0) chosen.push(resources.all[0]!)
    const defaults = new Set(chosen.flatMap(({ defaultScopes }) => defaultScopes))
    return { scopes: [...defaults].filter((scope) => mayHave(client, scope)), resources: urls() }
  }

  // OpenID Connect passes over the scopes that it does not know, where OAuth refuses them.
  const isKnown = (scope: string) =>
    IDENTITY_SCOPES.includes(scope) || rules.offered.includes(scope)
  const kept = scopes.includes('openid') ? scopes.filter(isKnown) : scopes
  const own = kept.filter(isOwnScope)
  const refused = own.find((scope) => !isKnown(scope) || !mayHave(client, scope))
  if (refused) throw invalidScope(`This client cannot have the scope ${refused.slice(0, 64)}.`)

  // RFC 9068, section 3.
  if (chosen.length === 0 && own.length > 0) {
    const implied = resources.all.find((it) => own.every((scope) => it.scopes.includes(scope)))
    if (!implied) throw invalidScope('No one resource has all of these scopes. Name each resource.')
    chosen.push(implied)
  }
  const stray = own.find((scope) => !chosen.some((it) => it.scopes.includes(scope)))
  if (stray) throw invalidScope(`The scope ${stray} does not belong to that resource.`)
  return { scopes: kept, resources: urls() }
}

/** Those of `scopes` that count at a resource now. The client or the resource may have lost some. */
export const scopesAt = (resource: Resource | undefined, client: Client, scopes: string[]) =>
  scopes.filter(
    (scope) => !isOwnScope(scope) || (resource?.scopes.includes(scope) && mayHave(client, scope)),
  )

export const describeScopes = ({ descriptions }: Rules, scopes: string[]): AppScope[] =>
  scopes.map((name) => ({ name, description: descriptions.get(name) }))
