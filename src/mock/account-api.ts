import { http, HttpResponse, type HttpHandler, type PathParams } from 'msw'
import type { Device, ServerConfig } from '../protocol/index.js'
import {
  PASSWORD_MIN,
  problem,
  profileIn,
  refuseNewPassword,
  refuseProfile,
  refuseWrongPassword,
  USER_DEFAULTS,
  type Profile,
} from './account-rules.js'
import type { Accounts, SignedInUser } from './accounts.js'
import type { MockUser } from './store.js'

type Body = Profile & { password?: string; currentPassword?: string }

interface Call {
  user: SignedInUser<MockUser>
  sessionId: string
  body: Body
  params: PathParams
}

const CONFIG: ServerConfig = {
  signUp: true,
  mail: false,
  codeSignIn: false,
  secondFactor: false,
  providers: [],
  passwordMin: PASSWORD_MIN,
  passkeys: false,
  impersonation: false,
  secondFactorRequired: false,
  phoneConfirmation: false,
}

const done = () => new HttpResponse(null, { status: 204 })

/** The routes of the auth server that `handstamp/account` calls for sign-up and one's own account. */
export function accountHandlers(
  accounts: Accounts<MockUser>,
  basePath: string,
  plugins: ServerConfig['plugins'],
): HttpHandler[] {
  // Unlike a seeded user, one of the auth server may have `null` for a username.
  const save = (fields: object) => accounts.save(fields)
  const signedIn = (method: keyof typeof http, path: string, answer: (call: Call) => Response) =>
    http[method](`*${basePath}${path}`, async ({ request, params }) => {
      const body = JSON.parse((await request.text()) || '{}')
      const caller = accounts.callerOf(request)
      if (!caller) return problem(401, 'unauthenticated', 'Sign in first.')
      return answer({ ...caller, body, params })
    })

  function signUp(body: Body): Response {
    const profile = profileIn(body)
    const refusal = refuseNewPassword(body.password) ?? refuseProfile(profile, {}, accounts.list())
    if (refusal) return refusal
    const own = { password: body.password, roles: ['user'], createdAt: new Date().toISOString() }
    const user = save({ ...USER_DEFAULTS, ...profile, ...own })
    return HttpResponse.json({ user }, { status: 201 })
  }

  function editProfile({ user, body }: Call): Response {
    const changes = profileIn(body, user)
    const refusal = refuseProfile(changes, user, accounts.list())
    return refusal ?? HttpResponse.json({ user: save({ id: user.id, ...changes }) })
  }

  function changeEmail({ user, body }: Call): Response {
    const changes = profileIn({ email: body.email })
    const refusal = refuseProfile(changes, user, accounts.list())
    if (refusal) return refusal
    const changed = { id: user.id, ...changes, emailVerified: false }
    return HttpResponse.json({ user: save(changed), pending: false })
  }

  function devicesOf({ user, sessionId }: Call): Device[] {
    return accounts.sessionsOf(user.id).map(({ id, createdAt = 0, lastUsedAt = 0 }) => ({
      id,
      current: id === sessionId,
      bound: false,
      userAgent: globalThis.navigator?.userAgent ?? null,
      address: null,
      createdAt: new Date(createdAt).toISOString(),
      lastUsedAt: new Date(lastUsedAt).toISOString(),
    }))
  }

  function endOtherDevices(call: Call): Response {
    for (const { id, current } of devicesOf(call)) if (!current) accounts.end(id)
    return done()
  }

  function endDevice(call: Call): Response {
    const device = devicesOf(call).find(({ id }) => id === call.params.id)
    if (!device) return problem(404, 'not-found', 'There is no such device.')
    accounts.end(device.id)
    return done()
  }

  function changePassword(call: Call): Response {
    const { user, body } = call
    const refusal = refuseNewPassword(body.password)
    if (refusal) return refusal
    if (!accounts.hasPassword(user.id, body.currentPassword)) {
      return refuseWrongPassword('currentPassword')!
    }
    endOtherDevices(call)
    return HttpResponse.json({ user: save({ id: user.id, password: body.password }) })
  }

  function deleteAccount({ user }: Call): Response {
    accounts.remove(user.id)
    return done()
  }

  return [
    http.get(`*${basePath}/config`, () => HttpResponse.json({ ...CONFIG, plugins })),
    http.post<never, Body>(`*${basePath}/sign-up`, async ({ request }) =>
      signUp(await request.json()),
    ),
    signedIn('get', '/me', ({ user }) => HttpResponse.json(user)),
    signedIn('patch', '/me', editProfile),
    signedIn('delete', '/me', deleteAccount),
    signedIn('get', '/email', () => HttpResponse.json({ pendingEmail: null })),
    signedIn('post', '/email', changeEmail),
    signedIn('get', '/password', () => HttpResponse.json({ dropped: false })),
    signedIn('post', '/password', changePassword),
    signedIn('post', '/confirm', ({ user, body }) =>
      accounts.hasPassword(user.id, body.password) ? done() : refuseWrongPassword('password')!,
    ),
    signedIn('get', '/sessions', (call) => HttpResponse.json({ items: devicesOf(call) })),
    signedIn('delete', '/sessions', endOtherDevices),
    signedIn('delete', '/sessions/:id', endDevice),
  ]
}
