import { jwtClaims, SessionError, type Audience } from '../../core/index.js'

const wordsIn = (scope = ''): string[] => scope.split(' ').filter(Boolean)
const scopeOf = (words: string[]): string => [...new Set(words)].join(' ')

/** Whether nothing but its scope tells this API from the others, as at Entra. */
const isScopeOnly = ({ resource, audience }: Audience): boolean => !resource && !audience

/**
 * What an authorization request must ask for, so that its refresh token is good for `audiences` too.
 * `otherScope` is what the token of the backend's own API would get from that, and must not keep.
 */
export function requestFor(audiences: readonly Audience[], ownScope: string, ownResource?: string) {
  const own = wordsIn(ownScope)
  const addedBy = (some: Audience[]) =>
    some.flatMap(({ scope }) => wordsIn(scope)).filter((word) => !own.includes(word))
  // A request has one `audience`. Auth0 takes the others from the client's refresh token policy.
  const asked = audiences.filter(({ audience }) => !audience)
  const resources = new Set(asked.flatMap(({ resource }) => resource ?? []))
  if (ownResource) resources.delete(ownResource)
  return {
    scope: scopeOf([...own, ...addedBy(asked)]),
    otherScope: asked.some(isScopeOnly) ? scopeOf(addedBy(asked)) : '',
    resources: [...resources],
  }
}

/** The scope to renew with. A provider may have dropped `offline_access`, and would then refuse it. */
export function grantedScope(scope: string, otherScope?: string): string {
  const dropped = ['offline_access', ...wordsIn(otherScope)]
  return scopeOf(['openid', ...wordsIn(scope).filter((word) => !dropped.includes(word))])
}

/** Asked for a token with no `resource`, a provider may give one for any that the user has allowed. */
export function refuseOthersToken(accessToken: string, otherResources: string[] = []): void {
  const audiences = [jwtClaims(accessToken)?.aud].flat()
  const other = otherResources.find((resource) => audiences.includes(resource))
  if (!other) return
  const message = `The provider gave the backend's own API a token for ${other}. Give oidc() params.resource.`
  throw new SessionError('misconfigured', message)
}
