import { SessionError, type Session, type SessionErrorCode } from '../core/index.js'
import type { ErrorCode, Problem, User } from '../protocol/index.js'

const MISCONFIGURED: string[] = ['origin-not-allowed', 'feature-off'] satisfies ErrorCode[]

const asProblem = (body?: Partial<Problem> | null) =>
  typeof body?.code === 'string' ? (body as Problem) : undefined

/**
 * The server's problem behind an error of these calls or of `session.signIn`, if it sent one.
 *
 * @example
 * try {
 *   await signUp(session, { username, password })
 * } catch (error) {
 *   if (problemOf(error)?.code === 'sign-up-closed') showClosedNotice()
 * }
 */
export function problemOf(error: unknown): Problem | undefined {
  return error instanceof SessionError ? asProblem(error.reply?.body) : undefined
}

function codeOf(status: number, problem: Problem | undefined): SessionErrorCode {
  if (status === 429) return 'rate-limited'
  if (status >= 500 || !problem) return 'unreachable'
  if (status === 401) return 'session-ended'
  if (MISCONFIGURED.includes(problem.code)) return 'misconfigured'
  return 'invalid-input'
}

type Call = [
  session: Session,
  method: string,
  path: string,
  json?: object,
  headers?: HeadersInit,
  timeoutMs?: number,
]

/** For a whole call: a renewal that it waits for, the request, and the reply's body. */
const TIMEOUT_MS = 20_000

const pathOn = (session: Session, path: string) => (session.basePath ?? '/auth') + path

async function exchange(
  withToken: boolean,
  [session, method, path, json, own, timeoutMs = TIMEOUT_MS]: Call,
) {
  const headers = new Headers(own)
  if (json) headers.set('content-type', 'application/json')
  const controller = new AbortController()
  const timer = setTimeout(() => controller.abort(), timeoutMs)
  try {
    const response = await session.fetch(pathOn(session, path), {
      method,
      session: withToken,
      signal: controller.signal,
      headers,
      body: json && JSON.stringify(json),
    })
    return { response, body: await response.json().catch(() => undefined) }
  } catch (cause) {
    if (cause instanceof SessionError) throw cause
    const fault = controller.signal.aborted ? 'did not answer in time' : 'could not be reached'
    throw new SessionError('unreachable', `The server ${fault}.`, { cause })
  } finally {
    clearTimeout(timer)
  }
}

async function send<Result>(withToken: boolean, request: Call): Promise<Result> {
  const [session, , path] = request
  const { response, body } = await exchange(withToken, request)
  const { status, headers } = response
  if (status === 202 || status === 204) return undefined as Result
  if (response.ok && body) return body

  const problem = asProblem(body)
  throw new SessionError(
    codeOf(status, problem),
    problem?.detail ??
      `The reply to ${pathOn(session, path).split('?')[0]} (${status}) is not handstamp's.`,
    {
      fields: problem?.fields,
      retryAfter: Number(headers.get('retry-after')) || undefined,
      reply: { status, headers, body },
    },
  )
}

/** Calls a route below the server's base path as the signed-in user, and gives its JSON. */
export const call = <Result = void>(...request: Call) => send<Result>(true, request)

/** A call that needs nobody to be signed in, and so works while a session is expired too. */
export const callAsAnyone = <Result = void>(...request: Call) => send<Result>(false, request)

/** For a removal: what is already gone counts as done. */
export function ignoreNotFound(error: unknown): void {
  if (problemOf(error)?.code !== 'not-found') throw error
}

/** A call whose reply holds a changed user. If that is who is signed in, every tab learns of it. */
export async function showingUser<Result extends { user: User }>(
  session: Session,
  reply: Promise<Result>,
): Promise<Result> {
  const result = await reply
  if (session.state.user?.id === result.user.id) session.setUser(result.user)
  return result
}

export function withQuery(path: string, query: object): string {
  const given = Object.entries(query).filter(([, value]) => (value ?? '') !== '')
  return `${path}?${new URLSearchParams(given)}`
}
