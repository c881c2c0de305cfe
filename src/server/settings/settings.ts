import { BlockList, isIP } from 'node:net'
import { resolve } from 'node:path'
import { StartupError } from '../errors.js'
import { DURATION_FORM, parseDuration } from './duration.js'
import { variableOf } from './env.js'
import type { AuthOptions, ProviderOptions } from './options.js'

export const MIN_SECRET = 32

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent']

/** Never shows the value, which may be a secret. */
function refuse(option: keyof AuthOptions, need: string): never {
  throw new StartupError(`${variableOf(option)} (the option ${option}) must be ${need}.`)
}

function webAddress(text: unknown): URL | undefined {
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined
  const isPlain = url && !url.username && !url.search && !url.hash && !url.host.includes('*')
  return isPlain && /^https?:$/.test(url.protocol) ? url : undefined
}

export const isLoopback = ({ hostname }: URL) =>
  /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/.test(hostname)

function proxyList(entries: readonly string[]): BlockList | undefined {
  if (entries.length === 0) return undefined
  const proxies = new BlockList()
  for (const entry of entries) {
    const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(entry.trim()) ?? []
    const [family, width] = isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const)
    const prefix = Number(bits ?? width)
    if (!isIP(address) || prefix > width) {
      refuse('trustedProxies', 'a list of addresses or ranges, such as 127.0.0.1, 10.0.0.0/8')
    }
    proxies.addSubnet(address, prefix, family)
  }
  return proxies
}

function checkProviders(providers: readonly ProviderOptions[]): void {
  const ids = new Set<string>()
  for (const { id, clientId, clientSecret, issuer } of providers) {
    if (!/^[a-z][a-z0-9-]{0,31}$/.test(id) || ids.has(id)) {
      refuse('providers', 'a list of distinct ids, of lower-case letters, digits and dashes')
    }
    ids.add(id)
    if (!clientId || !clientSecret) refuse('providers', `given a client id and secret for ${id}`)
    if (!issuer && ['google', 'github'].includes(id)) continue
    const url = webAddress(issuer)
    if (url?.protocol !== 'https:' && !(url && isLoopback(url))) {
      refuse('providers', `given an https:// issuer for ${id}`)
    }
  }
}

function checkServices(options: AuthOptions): void {
  const { database, secret, smtpUrl, mailFrom, metricsToken, logLevel = 'info' } = options
  if (database !== undefined && !/^postgres(ql)?:\/\//.test(database)) {
    refuse('database', 'a postgres:// URL, or unset for SQLite')
  }
  const isMissing = database !== undefined && secret === undefined
  if (isMissing || (secret !== undefined && secret.length < MIN_SECRET)) {
    refuse(
      'secret',
      `${database ? 'set with PostgreSQL, to ' : ''}${MIN_SECRET} characters or more`,
    )
  }
  if (smtpUrl !== undefined && !(/^smtps?:\/\/./.test(smtpUrl) && URL.canParse(smtpUrl))) {
    refuse('smtpUrl', 'an smtp:// or smtps:// URL')
  }
  if (smtpUrl && !/^[^\r\n]+@[^\r\n]+$/.test(mailFrom ?? '')) {
    refuse('mailFrom', 'the address that mail comes from, such as "Acme <hello@example.com>"')
  }
  if (options.codeSignIn && !(smtpUrl || options.sendMail || options.sendCode)) {
    refuse('codeSignIn', 'off while there is no way to send a code. Set HANDSTAMP_SMTP_URL')
  }
  if (metricsToken !== undefined && !/^\S{16,}$/.test(metricsToken)) {
    refuse('metricsToken', '16 characters or more, with no spaces')
  }
  if (!LOG_LEVELS.includes(logLevel)) refuse('logLevel', `one of ${LOG_LEVELS.join(', ')}`)
  checkProviders(options.providers ?? [])
}

/** Checks the options, and fills in the defaults. Durations become milliseconds. */
export function resolveSettings(options: AuthOptions) {
  checkServices(options)
  const address =
    webAddress(options.url) ?? refuse('url', 'the public URL, such as https://example.com')
  const url = address.href.replace(/\/+$/, '')
  const otherOrigins = (options.origins ?? []).map(
    (origin) =>
      webAddress(origin)?.origin ??
      refuse('origins', 'a list of origins, such as https://app.example.com, with no wildcard'),
  )

  const duration = (option: keyof AuthOptions & `${string}Ttl`, fallback: string) =>
    parseDuration(options[option] ?? fallback) ?? refuse(option, DURATION_FORM)

  function whole(option: 'maxRenewals' | 'passwordMin', min: number, max: number) {
    const value = options[option]
    if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) {
      return value
    }
    return refuse(option, `a whole number from ${min} to ${max}`)
  }

  function page(name: keyof NonNullable<AuthOptions['pages']>, fallback: string) {
    const path = options.pages?.[name] ?? fallback
    const absolute = path.startsWith('/') ? url + path : path
    if (webAddress(absolute)) return absolute
    throw new StartupError(`pages.${name} must be a path or a URL, with no query or fragment.`)
  }

  const idleMs = duration('idleTtl', '3d')
  return {
    ...options,
    url,
    isHttps: address.protocol === 'https:',
    origins: [...new Set([address.origin, ...otherOrigins])],
    data: resolve(options.data ?? '.handstamp'),
    proxies: proxyList(options.trustedProxies ?? []),
    // Only a renewal shows that a session is in use, so one must fall due well within the limit.
    accessMs: Math.min(duration('accessTtl', '15m'), idleMs / 2),
    idleMs,
    sessionMs: duration('sessionTtl', '30d'),
    recentMs: duration('recentTtl', '10m'),
    auditMs: duration('auditTtl', '90d'),
    // No limit is the largest number that PostgreSQL's column holds.
    maxRenewals: whole('maxRenewals', 0, 1e9) ?? 2 ** 31 - 1,
    passwordMin: whole('passwordMin', 8, 64) ?? 8,
    rateLimits: options.rateLimits ?? true,
    appName: options.appName ?? address.hostname,
    hasMail: Boolean(options.smtpUrl || options.sendMail),
    providers: options.providers ?? [],
    pages: {
      signIn: page('signIn', '/sign-in'),
      resetPassword: page('resetPassword', '/reset-password'),
      verifyEmail: page('verifyEmail', '/verify-email'),
    },
  }
}

export type Settings = ReturnType<typeof resolveSettings>
