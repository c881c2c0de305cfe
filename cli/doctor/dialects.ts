import type { Backend } from 'handstamp'
import { aspNetIdentity, handstampServer, oauth2, sanctum, simpleJwt } from 'handstamp/backends'
import type { Answer } from './client.js'

export type PresetCall = { baseURL: string } & Record<string, string>

/** A preset, and how its server is told from the others. */
export interface Dialect {
  preset: string
  create(options: PresetCall): Backend
  /** Where such servers take a sign-in. The first is the preset's default. */
  paths: [string, ...string[]]
  /** The option that names any other path. */
  pathOption?: string
  /** Judges the answer to a sign-in with empty fields. */
  recognises(answer: Answer): boolean
  nameField: string
  /** Whether a sign-in goes as a form, and not as JSON. */
  postsForm?: boolean
  /** The preset's default, if it has one. */
  userUrl?: string
  usesCookies?: boolean
  /** The request headers that the preset adds to API calls. Default: `authorization`. */
  headers?: string[]
  corsCure?: string
}

export const dialects: Dialect[] = [
  {
    preset: 'handstampServer',
    create: handstampServer,
    paths: ['/auth/sign-in'],
    recognises: ({ body }) => body?.code === 'invalid-input' && Boolean(body.fieldCodes),
    nameField: 'identifier',
    userUrl: '/auth/me',
    usesCookies: true,
    corsCure: 'Add it to HANDSTAMP_ORIGINS.',
  },
  {
    preset: 'simpleJwt',
    create: simpleJwt,
    paths: ['/api/token/', '/token/'],
    pathOption: 'tokenUrl',
    recognises: ({ status, body }) => status === 400 && Array.isArray(body?.password),
    nameField: 'username',
    corsCure: 'Add it to CORS_ALLOWED_ORIGINS, with CorsMiddleware first in MIDDLEWARE.',
  },
  {
    preset: 'oauth2',
    create: oauth2,
    paths: ['/oauth/token', '/o/token/', '/token'],
    pathOption: 'tokenUrl',
    recognises: ({ body }) =>
      /^(invalid_(request|client)|unsupported_grant_type)$/.test(body?.error) ||
      body?.detail?.[0]?.loc?.[1] === 'username',
    nameField: 'username',
    postsForm: true,
  },
  {
    preset: 'aspNetIdentity',
    create: aspNetIdentity,
    paths: ['/login'],
    recognises: ({ status, body }) => status === 401 && body?.detail === 'Failed',
    nameField: 'email',
    userUrl: '/manage/info',
    corsCure: 'Add it to the policy of UseCors, and call that before UseAuthentication.',
  },
  {
    preset: 'sanctum',
    create: sanctum,
    paths: ['/login'],
    pathOption: 'signInUrl',
    recognises: ({ status }) => status === 419,
    nameField: 'email',
    userUrl: '/api/user',
    usesCookies: true,
    headers: ['x-requested-with', 'x-xsrf-token'],
    corsCure: 'Add it to allowed_origins in config/cors.php, and turn supports_credentials on.',
  },
]

/** The preset's options for a server that takes sign-ins at `url`. */
export function optionsFor({ paths: [usual], pathOption }: Dialect, url: URL): PresetCall {
  if (url.pathname.endsWith(usual)) return { baseURL: url.href.slice(0, -usual.length) }
  const revokeUrl = url.pathname.match(/^(.*\/o\/)token\/$/)?.[1]?.concat('revoke_token/')
  return {
    baseURL: url.origin,
    ...(pathOption && { [pathOption]: url.pathname }),
    ...(revokeUrl && { revokeUrl }),
  }
}

export function printCall(preset: string, options: Record<string, string>): string {
  const pairs = Object.entries(options).map(([name, value]) => `${name}: '${value}'`)
  return `createSession({ backend: ${preset}({ ${pairs.join(', ')} }) })`
}
