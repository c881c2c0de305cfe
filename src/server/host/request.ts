import { bodyMemberOf } from '../../service/http/input.js'
import type { Incoming } from '../../service/http/message.js'
import { durationArgument, SECOND } from '../../service/settings/duration.js'
import { describeRequest } from '../identity/audit/source.js'
import type { Uses } from '../identity/services.js'
import type { PluginRequest } from '../plugin/host.js'

/** Every call of a plugin has it, and so many entries in a WeakMap slow the garbage collector. */
const INCOMING = Symbol('incoming')

const pendingCookies = new WeakMap<Incoming, string[]>()

/** The `Set-Cookie` values that plugins have asked for while this request was answered. */
export const cookiesSetIn = (request: Incoming) => pendingCookies.get(request)

export function setCookies(request: Incoming, cookies: string[] = []): void {
  pendingCookies.set(request, [...(cookiesSetIn(request) ?? []), ...cookies])
}

/** The headers of a sign-in's reply that a plugin has made, and whose body alone it was given. */
export const signInHeaders = new WeakMap<Incoming, Record<string, string>>()

export function incomingOf(request: PluginRequest & { [INCOMING]?: () => Incoming }): Incoming {
  const incoming = request?.[INCOMING]?.()
  if (incoming) return incoming
  throw new TypeError('Give the very request that the route or the hook got.')
}

function plain(text: string): string {
  if (/^[\w.-]*$/.test(text)) return text
  throw new TypeError('A cookie holds only letters, digits, dots, dashes and underscores. Seal it.')
}

function cookiesOf({ cookies }: Uses<'cookies'>, request: Incoming, prefix: string) {
  const stored = (name: string) => prefix + plain(name)
  return {
    get: (name) => cookies.read(request).get(prefix + name),
    list: (start) =>
      [...cookies.read(request)]
        .filter(([name]) => name.startsWith(prefix + start))
        .map(([name, value]) => [name.slice(prefix.length), value]),
    set(name, value, { ttl, sameSite } = {}) {
      const seconds = ttl ? durationArgument('ttl', ttl) / SECOND : undefined
      setCookies(request, [cookies.set(stored(name), plain(value), seconds, sameSite)])
    },
    clear: (name) => setCookies(request, [cookies.clear(stored(name))]),
    clearOldest(start, maxBytes) {
      setCookies(request, cookies.clearOldest(request, stored(start), maxBytes))
    },
  } satisfies PluginRequest['cookies']
}

export function toPluginRequest(
  ctx: Uses<'cookies' | 'settings'>,
  incoming: Incoming,
  { prefix, maxBody }: { prefix: string; maxBody?: number },
): PluginRequest {
  return Object.assign(describeRequest(ctx, incoming), {
    text: () => incoming.text(maxBody),
    field: (name: string) => bodyMemberOf(incoming, name),
    cookies: cookiesOf(ctx, incoming, prefix),
    // As a function, it shows no password to a plugin that logs its request.
    [INCOMING]: () => incoming,
  })
}
