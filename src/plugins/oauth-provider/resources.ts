import { unescape } from 'node:querystring'
import { StartupError } from '../../server/plugin/index.js'
import type { Rules } from './options.js'

/** An API that tokens are for (RFC 8707). Its `url` is their audience. */
export interface Resource {
  url: string
  scopes: string[]
  defaultScopes: string[]
  /** The path of its metadata (RFC 9728), if that is a path that this server can have. */
  metadataPath: string | undefined
  /** The paths of this server at or below which its tokens work, if any. */
  servedAt: string | undefined
}

/** One text for the spellings of a URL that differ in the host's case, or in a last slash. */
const keyOf = (url: string) => (URL.canParse(url) ? new URL(url).href.replace(/\/$/, '') : url)

/** Routers differ in what they take for the same path, so this errs towards the same. */
const plainPath = (path: string) => `${unescape(path)}/`.toLowerCase().replace(/\/+/g, '/')

function metadataPathOf(url: string): string | undefined {
  const path = new URL(url).pathname.replace(/\/$/, '')
  const isRoutable = /^https?:/.test(url) && /^(\/[\w.~-]+)*$/.test(path)
  return isRoutable ? `/.well-known/oauth-protected-resource${path}` : undefined
}

export function createResources(rules: Rules, siteUrl: string) {
  const site = new URL(siteUrl)
  const sitePath = plainPath(site.pathname)
  /** A proxy may or may not have taken the site's own path off. */
  function localPath(path: string): string {
    const plain = plainPath(path)
    return plain.startsWith(sitePath) ? plain.slice(sitePath.length - 1) : plain
  }

  function resourceOf(given: Rules['resources'][number]): Resource {
    const { url, scopes = rules.scopes, defaultScopes = scopes } = given
    const stop = (fault: string) => new StartupError(`The resource ${url} ${fault}.`)
    if (keyOf(url) === keyOf(siteUrl))
      throw stop(`is the audience of the site's own tokens. Give it a path, such as ${siteUrl}/api`)
    const stray = defaultScopes.find((scope) => !scopes.includes(scope))
    if (stray) throw stop(`has the default scope ${stray}, which is not among its scopes`)
    const { origin, pathname } = new URL(url)
    const isServedHere = given.servedHere ?? origin === site.origin
    const servedAt = isServedHere ? localPath(pathname) : undefined
    return { url, scopes, defaultScopes, metadataPath: metadataPathOf(url), servedAt }
  }

  const wholeServer = () => ({ ...resourceOf({ url: `${siteUrl}/api` }), servedAt: '/' })
  const all = rules.resources.length > 0 ? rules.resources.map(resourceOf) : [wholeServer()]
  const byKey = new Map(all.map((resource) => [keyOf(resource.url), resource]))
  if (byKey.size < all.length) throw new StartupError('A resource is listed twice.')
  const byUrl = new Map(all.map((resource) => [resource.url, resource]))
  const served = all
    .filter(({ servedAt }) => servedAt)
    .sort((one, other) => other.servedAt!.length - one.servedAt!.length)

  return {
    all,
    served,
    named: (url: string) => byUrl.get(url) ?? byKey.get(keyOf(url)),
    /** The resource that a path of this server belongs to: of two, the one with the longer path. */
    at(path: string): Resource | undefined {
      const local = localPath(path)
      return served.find(({ servedAt }) => local.startsWith(servedAt!))
    },
  }
}

export type Resources = ReturnType<typeof createResources>
