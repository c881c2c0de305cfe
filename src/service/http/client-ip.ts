import { BlockList, isIP, isIPv4, isIPv6, SocketAddress } from 'node:net'
import type { SharedSettings } from '../settings/shared.js'
import { isLoopback, parseSubnet } from '../settings/values.js'
import type { Incoming } from './message.js'

/** Some proxies add a port, and a dual-stack socket shows IPv4 as IPv6. */
function parseIp(text: string): string | undefined {
  if (isIPv4(text)) return text
  const withoutPort = text.trim().replace(/^\[(.+)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3')
  const bare = withoutPort.replace(/%.*/, '')
  if (!isIPv6(bare)) return isIP(bare) ? bare : undefined
  const { address: canonical } = new SocketAddress({ address: bare, family: 'ipv6' })
  return canonical.replace(/^::ffff:(?=.*\.)/, '')
}

const isIn = (list: BlockList | undefined, ip: string) =>
  list?.check(ip, isIPv6(ip) ? 'ipv6' : 'ipv4') ?? false

/** The nearest hop that is not one of our own proxies, and the `hops` beyond it. */
function nearestUnlisted(proxies: BlockList | undefined, request: Incoming) {
  let ip = parseIp(request.peer ?? '')
  const hops = request.header('x-forwarded-for')?.split(',') ?? []
  while (ip && isIn(proxies, ip)) {
    const next = parseIp(hops.pop() ?? '')
    if (!next) break
    ip = next
  }
  return { ip, hops }
}

/** The address for logs and lists. What lies beyond an unlisted hop could be invented. */
export function clientIpOf(
  { proxies }: Pick<SharedSettings, 'proxies'>,
  request: Incoming,
): string | null {
  return nearestUnlisted(proxies, request).ip ?? null
}

/** What a limit counts by. One IPv6 subscriber has a whole /64. */
export function networkOf(ip: string | null): string {
  if (!ip?.includes(':')) return ip ?? 'unknown'
  const [head = [], tail = []] = ip.split('::').map((half) => (half ? half.split(':') : []))
  const groups = [...head, ...Array(8 - head.length - tail.length).fill('0'), ...tail]
  return groups.slice(0, 4).join(':')
}

/** Loopback, and the ranges that only a private network has. */
const PRIVATE_RANGES = [
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '::1',
  'fc00::/7',
  'fe80::/10',
]

const PRIVATE = new BlockList()
for (const range of PRIVATE_RANGES) {
  const { address, prefix, family } = parseSubnet(range)!
  PRIVATE.addSubnet(address, prefix, family)
}

/** How far a request's IP address tells its client from all others. */
export type Client =
  | { kind: 'known'; ip: string }
  /** `proxy` is not listed, and says that it forwards for `ip`. It could be a visitor who lies. */
  | { kind: 'forwarded'; ip: string; proxy: string; isProbablyProxy: boolean }
  /** There is no address, or only that of a proxy. Every visitor would look the same. */
  | { kind: 'unknown' }

export function clientOf(
  settings: Pick<SharedSettings, 'proxies' | 'url'>,
  request: Incoming,
): Client {
  const { proxies, url } = settings
  const { ip, hops } = nearestUnlisted(proxies, request)
  if (!ip) return { kind: 'unknown' }
  const isPrivate = isIn(PRIVATE, ip)
  const isProbablyProxy = isPrivate && !proxies
  const hasPassedListedProxy = ip !== parseIp(request.peer!)
  const forwarded = parseIp(hops.at(-1) ?? '')
  // Behind a listed proxy, a public address is a visitor's, and what lies beyond it their invention.
  if (forwarded && (isPrivate || !hasPassedListedProxy)) {
    return { kind: 'forwarded', ip: forwarded, proxy: ip, isProbablyProxy }
  }
  if (isIn(proxies, ip) && !hasPassedListedProxy) return { kind: 'unknown' }
  const isDevelopment = isLoopback(new URL(url))
  return isProbablyProxy && !isDevelopment ? { kind: 'unknown' } : { kind: 'known', ip }
}
