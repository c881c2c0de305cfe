import type { Backend, Grant, Untyped } from '../core/backend.js'
import { SessionError } from '../core/error.js'
import { beginSession } from '../core/flows/grants.js'
import { assembleSession } from '../core/session.js'
import type { Session } from '../core/types.js'
import { isolatedPlatform } from './isolated-platform.js'

export interface TestSessionOptions<Credentials = Untyped, User = Untyped, Result = unknown> {
  /** Who is signed in. Leave it out for a guest. */
  user?: User
  /** The app's own backend, for its types, `roles`, `can`, URLs and headers. It is never called. */
  backend?: Backend<Credentials, User, Result>
  /** Gives the user for `session.signIn`, or throws a `SessionError`. By default, `user` signs in. */
  signIn?(credentials: Credentials): User | Promise<User>
  /** Answers `session.fetch`, which otherwise rejects. */
  fetch?: typeof fetch
}

/** The backend's rules for users and requests, without any of its calls. */
function rulesOf(backend: Backend | undefined): Partial<Backend> {
  return {
    roles: backend?.roles?.bind(backend),
    can: backend?.can?.bind(backend),
    authorize: backend?.authorize?.bind(backend),
    isExpired: backend?.isExpired?.bind(backend),
  }
}

/**
 * A real session for an app's unit tests. It has no network and no storage, and its state is ready
 * as soon as this returns.
 *
 * @example
 * const session = createTestSession({ user: { name: 'Ada', roles: ['admin'] } })
 * mount(Menu, { global: { plugins: [sessionPlugin(session)] } })
 */
export function createTestSession<Credentials = Untyped, User = Untyped, Result = unknown>(
  options: TestSessionOptions<Credentials, User, Result> = {},
): Session<Credentials, User, Result> {
  const { user, fetch, signIn = () => user } = options
  let issued = 0
  const newGrant = (): Grant => ({ accessToken: `test-token-${++issued}`, refreshToken: 'test' })

  const backend: Backend = {
    ...rulesOf(options.backend),
    baseURL: options.backend?.baseURL ?? '/',
    basePath: options.backend?.basePath,
    async signIn(credentials) {
      const user = await signIn(credentials)
      if (user) return { ...newGrant(), user }
      throw new SessionError('misconfigured', 'Give createTestSession a user or a signIn.')
    },
    renew: newGrant,
  }

  const session = assembleSession(
    { backend, fetch, storage: 'memory' },
    isolatedPlatform(),
    (context, store) => user && beginSession(context, store, { ...newGrant(), user }, { epoch: 1 }),
  )
  return session as Session<Credentials, User, Result>
}
