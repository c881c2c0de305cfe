import type { CheckedRequest, OAuthExtension } from '../../server/plugin/index.js'
import { bearerIn } from './parameters.js'
import type { Provider } from './provider.js'
import { holderOf } from './tokens/access-tokens.js'
import { noteLack } from './tokens/step-up.js'

// The app's own routes, as a resource server.

/** A token counts only at the paths of the resource that is its audience. */
export async function callerOf(provider: Provider, token: string, { path }: CheckedRequest) {
  const holder = await holderOf(provider, token)
  if (!holder?.resource || holder.resource !== provider.resources.at(path)) return undefined
  const { scopes, client, session } = holder
  return { kind: 'app' as const, scopes, client: client.id, userId: session?.userId }
}

/** RFC 9728, section 5.1, and what MCP asks of a challenge. */
export async function challengeFor(
  provider: Provider,
  request: CheckedRequest,
  { scopes, caller }: Parameters<OAuthExtension['challenge']>[1],
): Promise<Record<string, string>> {
  const resource = provider.resources.at(request.path)
  if (!resource || (caller && caller.kind !== 'app')) return {}
  const token = bearerIn(request.header('authorization'))
  const parameters: Record<string, string> = {}
  if (token && !caller) parameters.error = 'invalid_token'
  if (resource.metadataPath) parameters.resource_metadata = provider.url + resource.metadataPath

  // A client asks for just what it is told, and must not lose the scopes that it has.
  const wanted = new Set([...(caller?.scopes ?? []), ...scopes])
  const canBeAllowed = scopes.every((scope) => resource.scopes.includes(scope))
  if (wanted.size > 0 && canBeAllowed) parameters.scope = [...wanted].join(' ')
  const session = caller && token && canBeAllowed && (await holderOf(provider, token))?.session
  if (session) await noteLack(provider, request, session)
  return parameters
}
