import { BlockList } from 'node:net'
import { resolve } from 'node:path'
import { z } from 'zod'
import { deviceBindingOption } from '../device-binding/option.js'
import { LOG_LEVELS, type Logger } from '../logger.js'
import { listOf } from './env.js'
import {
  duration,
  parseOrigin,
  parseSubnet,
  parseWebUrl,
  pathOrOff,
  text,
  textLike,
  textRead,
} from './values.js'
import { variable } from './variables.js'

export const MIN_SECRET = 32

/** The options that mean the same in every service. */
export interface SharedOptions {
  /** The public URL: the issuer of tokens, the base of links, and the first allowed origin. */
  url: string
  /** The folder for SQLite and the generated secret. Default: `'.handstamp'`. */
  data?: string
  /** A `postgres://` URL. Without it: SQLite. */
  database?: string
  /** 32 characters or more. PostgreSQL requires it; with SQLite it is generated once. */
  secret?: string
  /** Further secrets that are accepted, and never used for anything new, while `secret` changes. */
  previousSecrets?: readonly string[]
  /** Further origins that may call from a browser or a web view. */
  origins?: readonly string[]
  /** Addresses or ranges, such as `'10.0.0.0/8'`, whose `X-Forwarded-For` counts. */
  trustedProxies?: readonly string[]
  /** A session that is not renewed for this long ends. Default: `'3d'`. */
  idleTtl?: string
  /** No session lasts longer. Default: `'30d'`. */
  sessionTtl?: string
  /** Binds each session to a key on its device, so that a copy of its cookies stops within `ttl`. Default `ttl`: `'10m'`. */
  deviceBinding?: boolean | { ttl?: string }
  /** Turns `/metrics` on, for whoever sends this as a Bearer token. */
  metricsToken?: string
  /** Where metrics are. Default: `'/metrics'`. With `false`, a route's path is left to your app. */
  metricsPath?: string | false
  /** Where the health check is, with `/live` and `/ready` below it. Default: `'/healthz'`. */
  healthPath?: string | false
  /** Default: `'info'`. */
  logLevel?: 'debug' | 'info' | 'warn' | 'error' | 'silent'
  /** Takes the place of JSON lines on standard error. */
  logger?: Logger
}

const ORIGINS_FORM = 'a list of origins, such as https://app.example.com, with no wildcard'

const PROXIES_FORM = 'a list of addresses or ranges, such as 127.0.0.1, 10.0.0.0/8'

const SECRETS_FORM = `a list of secrets, each of ${MIN_SECRET} characters or more. If one holds a space, a comma or a semicolon, give a JSON list`

function readSecrets(value: string): unknown {
  try {
    return value.startsWith('["') ? JSON.parse(value) : listOf(value)
  } catch {
    // The schema refuses it by name. The parser's own message would quote the secret.
    return value
  }
}

const logger = z.custom<Logger>(
  (value) =>
    ['debug', 'info', 'warn', 'error'].every((it) => typeof Object(value)[it] === 'function'),
  'an object with the methods debug, info, warn and error',
)

/** Their schemas. A service spreads these into its own `z.object`. */
export const sharedOptions = {
  url: variable(
    'text',
    textRead('the public URL, such as https://example.com', parseWebUrl),
    'The public URL: the issuer, the base of links, and the first allowed origin.',
    'where it listens',
  ),
  origins: variable(
    'list',
    z.array(textRead(ORIGINS_FORM, parseOrigin), ORIGINS_FORM).default([]),
    'Further origins that may call. To use cookies, they must share a site with the server. ' +
      'An app with its own scheme, such as `capacitor://localhost`, uses `/oauth/token`.',
  ),
  trustedProxies: variable(
    'list',
    z.array(textRead(PROXIES_FORM, parseSubnet), PROXIES_FORM).default([]),
    'IP addresses or ranges whose `X-Forwarded-For` counts.',
    'nobody',
  ),
  data: variable(
    'text',
    text.default('.handstamp'),
    'The folder for SQLite and the generated secret.',
  ),
  database: variable(
    'text',
    textLike('a postgres:// URL, or unset for SQLite', /^postgres(ql)?:\/\//).optional(),
    'A `postgres://` URL.',
    'SQLite',
  ),
  secret: variable(
    'text',
    text.min(MIN_SECRET, `${MIN_SECRET} characters or more`).optional(),
    `${MIN_SECRET} characters or more. PostgreSQL requires it.`,
    'generated',
  ),
  previousSecrets: variable(
    readSecrets,
    z.array(z.string(SECRETS_FORM).min(MIN_SECRET, SECRETS_FORM), SECRETS_FORM).default([]),
    'Further secrets that are accepted, while you [change the secret](deployment.md#a-new-secret).',
  ),
  idleTtl: variable(
    'text',
    duration.prefault('3d'),
    'A session that is not renewed for this long ends.',
  ),
  sessionTtl: variable('text', duration.prefault('30d'), 'No session lasts longer.'),
  deviceBinding: deviceBindingOption,
  metricsToken: variable(
    'text',
    textLike('16 characters or more, with no spaces', /^\S{16,}$/).optional(),
    'Turns metrics on, for whoever sends it as a Bearer token.',
  ),
  metricsPath: variable('path', pathOrOff.default('/metrics'), 'Where metrics are, or `off`.'),
  healthPath: variable(
    'path',
    pathOrOff.default('/healthz'),
    'Where the [health checks](deployment.md#health-checks) are, or `off`.',
  ),
  logLevel: variable(
    'text',
    text
      .toLowerCase()
      .pipe(z.enum(LOG_LEVELS, `one of ${LOG_LEVELS.join(', ')}`))
      .default('info'),
    '`debug` adds a line for each request. Also `warn`, `error` and `silent`.',
  ),
  logger: logger.optional(),
} satisfies Record<keyof SharedOptions, z.ZodType>

type Parsed = z.output<z.ZodObject<typeof sharedOptions>>

/** For the `superRefine` of a service's schema. */
export function requireSecretWithPostgres(options: Parsed, context: z.RefinementCtx): void {
  if (!options.database || options.secret) return
  const message = `set with PostgreSQL, to ${MIN_SECRET} characters or more`
  context.addIssue({ code: 'custom', path: ['secret'], message })
}

function proxyList(subnets: Parsed['trustedProxies']): BlockList | undefined {
  if (subnets.length === 0) return undefined
  const proxies = new BlockList()
  for (const { address, prefix, family } of subnets) proxies.addSubnet(address, prefix, family)
  return proxies
}

/** The parsed options in the form that the code uses. */
export function sharedSettingsOf(options: Parsed) {
  const { database, secret, metricsToken, metricsPath, healthPath, logLevel, logger } = options
  return {
    /** It has no last slash. */
    url: options.url.href.replace(/\/+$/, ''),
    isHttps: options.url.protocol === 'https:',
    origins: [...new Set([options.url.origin, ...options.origins])],
    proxies: proxyList(options.trustedProxies),
    data: resolve(options.data),
    idleMs: options.idleTtl,
    sessionMs: options.sessionTtl,
    /** Nothing if sessions are not bound. */
    bindingMs: options.deviceBinding?.ttl,
    database,
    secret,
    previousSecrets: options.previousSecrets,
    metricsToken,
    metricsPath,
    healthPath,
    logLevel,
    logger,
  }
}

export type SharedSettings = ReturnType<typeof sharedSettingsOf>
