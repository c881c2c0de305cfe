import { StartupError, type Host } from '../../server/plugin/index.js'
import { isInsecure } from './clients/redirects.js'
import { createClientLookup } from './clients/store.js'
import type { Rules } from './options.js'
import { createResources } from './resources.js'
import { tablesIn } from './tables.js'
import { createRsaKeys } from './tokens/rsa-keys.js'

function refusePlainHttp({ settings }: Host, { clients }: Rules): void {
  if (!settings.url.startsWith('https:')) return
  for (const { id, redirectUris, postLogoutRedirectUris } of clients.values()) {
    const insecure = [...redirectUris, ...postLogoutRedirectUris].find(isInsecure)
    if (insecure) throw new StartupError(`The client ${id} needs https in ${insecure}.`)
  }
}

function pagesOf({ settings }: Host, { pages }: Rules) {
  const pageAt = (given: string | undefined, name: string) =>
    given?.startsWith('/')
      ? settings.url + given
      : new URL(given ?? name, settings.pages.signIn).href
  return {
    consent: pageAt(pages.consent, 'consent'),
    device: pageAt(pages.device, 'device'),
    endSession: pageAt(pages.endSession, 'end-session'),
  }
}

/** What the plugin keeps for one running server. Its `host` is in no transaction. */
export function createProvider(host: Host, rules: Rules) {
  refusePlainHttp(host, rules)
  const revoked = tablesIn(host).selectFrom('auth_oauth_revoked').select('expires_at')
  return {
    host,
    rules,
    url: host.settings.url,
    pages: pagesOf(host, rules),
    resources: createResources(rules, host.settings.url),
    findClient: createClientLookup(host, rules),
    findRevoked: host.prepareLookup(revoked, 'id'),
    rsaKeys: createRsaKeys(host),
    /** The tokens whose signatures have been checked, which costs more than all else in a request. */
    verified: new Map<string, NonNullable<Awaited<ReturnType<Host['tokens']['verify']>>>>(),
  }
}

export type Provider = ReturnType<typeof createProvider>
