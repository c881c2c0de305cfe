import type { Duplex } from 'node:stream'
import { attempt } from '../../core/attempt.js'
import type { Grant, Reply } from '../../core/backend.js'
import { headersOf } from '../../core/calls/exchange.js'
import { AuthError } from '../../service/errors.js'
import type { Context } from '../context.js'
import { apiStalled } from '../errors.js'
import { isAtOrBelow } from '../rules/apis.js'
import {
  forwardedHeaders,
  hasOtherCoding,
  returnedHeaders,
  type HeaderMap,
} from '../rules/headers.js'
import type { Session } from '../sessions/store.js'
import { secretsOf } from '../sessions/tokens.js'
import { createApiClient, type ApiRequest } from './api-client.js'
import type { ApiReply } from './api-reply.js'
import { canDecode, isStream, type Body } from './bodies.js'
import type { Cancellation } from './cancellation.js'
import { watchOpenReplies } from './open-replies.js'
import type { Target } from './target.js'
import { createTakeUpload } from './uploads.js'

/** A call to the API, from a browser or from a page that is being rendered. */
export interface Forwarding {
  requestId: string
  method: string
  /** Below `/api`, as it was sent. */
  path: string
  query: string
  headers: HeaderMap
  /** It is `'consumed'` if the host has read it, and has not kept its bytes. */
  body?: Body | 'consumed'
  ip: string | null
  isWebSocket?: boolean
  cancellation: Cancellation
}

/** The API's reply, as the browser may have it. */
export interface Forwarded {
  status: number
  headers: HeaderMap
  body: Body
  socket?: Duplex
}

const apiIsDown = () => new AuthError(502, 'bad-gateway', 'The API could not be reached.')

const sendAgain = () =>
  new AuthError(
    401,
    'send-again',
    'The token was renewed, but this body is too large to be kept. Send the request again.',
  )

/** Headers that every reply may need, and that `slide` may look at without finding a token there. */
const ORDINARY_HEADER = /^(content-.*|date|cache-control|etag|last-modified|location|vary)$/

const CONSUMED =
  'The body has been read already, so it cannot be forwarded as it was sent. ' +
  'Mount the gateway before any body parser, such as express.json().'

const unknownCoding = () =>
  new AuthError(501, 'not-implemented', 'The only transfer coding that is forwarded is chunked.')

/** RFC 9110, section 15, has no status above this. */
const MAX_STATUS = 599

export function createProxy({ settings, sessions, targets, log }: Context) {
  const { backend } = settings
  const clients = new Map(targets.map((it) => [it, createApiClient(it.origin, settings)]))
  const takeUpload = createTakeUpload(settings.stallMs)
  const openReplies = watchOpenReplies(sessions)
  const slidingHeaders = new Set<string>()

  /** Calls the backend's `slide`, and notes where it looks, so that the browser is not shown that. */
  async function slide({ status, headers }: Reply): Promise<Grant | undefined | void> {
    const watched = new Headers(headers)
    watched.get = (name) => {
      if (!ORDINARY_HEADER.test(name.toLowerCase())) slidingHeaders.add(name.toLowerCase())
      return headers.get(name)
    }
    let readsBody = false
    const json = async () => void (readsBody = true)
    const grant = await attempt(() => backend.slide?.({ status, headers: watched, json }))
    if (!readsBody) return grant
    throw new AuthError(
      502,
      'misconfigured',
      'The backend looks for a token in this body, so it is not passed on.',
    )
  }

  function requestHeaders({ headers: given, ip, isWebSocket }: Forwarding): HeaderMap {
    const headers = forwardedHeaders(given, ip)
    // Some WebSocket servers check it for themselves.
    if (isWebSocket && given.origin) headers.origin = given.origin
    if (backend.isExpired && headers['accept-encoding']) {
      // `isExpired` may read the body, so it must come in a coding that can be read here.
      const codings = String(headers['accept-encoding']).split(/\s*,\s*/)
      headers['accept-encoding'] =
        codings.filter((it) => canDecode(it.split(';')[0]!)).join(', ') || 'identity'
    }
    return headers
  }

  function finish(reply: ApiReply, target: Target, path: string, tokens: string[]): Forwarded {
    const headers = returnedHeaders(reply.rawHeaders, { names: slidingHeaders, tokens })
    if (reply.status === 204) delete headers['content-length']
    if (headers.location) headers.location = target.locationFor(String(headers.location), path)
    return { status: reply.status, headers, body: reply.body, socket: reply.socket }
  }

  async function bodyOf(call: Forwarding, hasToken: boolean): Promise<Body | undefined> {
    const { requestId, body, headers, cancellation } = call
    if (body === 'consumed') {
      log.error({ requestId }, CONSUMED)
      throw new AuthError(500, 'misconfigured', CONSUMED)
    }
    if (!isStream(body)) return body
    const length = Number(headers['content-length'])
    return takeUpload({ source: body, length, hasToken, cancellation })
  }

  /** What the caller is told of a call that has brought no reply. */
  function failureOf(thrown: unknown, { requestId, cancellation }: Forwarding): Error {
    const { code } = thrown as NodeJS.ErrnoException
    const isLate = code === 'UND_ERR_HEADERS_TIMEOUT'
    const stall = cancellation.reason ?? (isLate ? apiStalled() : undefined)
    if (stall) log.warn({ requestId }, stall.message)
    else if (!cancellation.aborted) {
      log.warn({ requestId, code, cause: String(thrown) }, 'The API gave no usable reply')
    }
    return stall ?? apiIsDown()
  }

  async function sendToApi(
    call: Forwarding,
    target: Target,
    request: ApiRequest,
  ): Promise<ApiReply> {
    try {
      // A request that was given up while it waited for a renewal is not sent.
      if (call.cancellation.aborted) throw apiIsDown()
      const reply = await clients.get(target)!.send(request)
      if (reply.status <= MAX_STATUS && !hasOtherCoding(reply.rawHeaders)) return reply
      reply.discard()
      throw new Error(`Its status, ${reply.status}, or its transfer coding cannot be passed on.`)
    } catch (error) {
      throw failureOf(error, call)
    }
  }

  /** Ends a reply that is still coming when its caller leaves, or when its session ends. */
  function watch(reply: ApiReply, { requestId, cancellation }: Forwarding, session?: Session) {
    if (!isStream(reply.body)) return
    const forget = session && openReplies.add(session.id, () => reply.discard())
    cancellation.onEnd(() => {
      forget?.()
      reply.discard()
    })
    reply.body.on('error', (error) => {
      if (cancellation.aborted || reply.socket) return
      log.warn({ requestId, cause: String(error) }, "The API's reply was cut short")
    })
  }

  /** Sends a call to the API, with the session's token or as a guest's. */
  async function forward(call: Forwarding, session: Session | undefined): Promise<Forwarded> {
    const { method, cancellation, ip, isWebSocket } = call
    const target = targets.find((it) => isAtOrBelow(call.path, it.path))!
    const path = target.pathFor(call.path, call.query)
    const headers = requestHeaders(call)
    if (hasOtherCoding(call.headers)) throw unknownCoding()
    const body = call.body && (await bodyOf(call, !!session))
    if (Buffer.isBuffer(body)) headers['content-length'] = String(body.length)
    let sentGrant: Grant | undefined

    function send(grant?: Grant): Promise<ApiReply> {
      const isSpentStream = sentGrant && isStream(body)
      if (isSpentStream) return Promise.reject(sendAgain())
      sentGrant = grant
      // A property is slow to add to a copy that a spread has made.
      const authorized = Object.assign({}, headers)
      for (const [name, value] of Object.entries(headersOf(backend, grant))) {
        authorized[name.toLowerCase()] = value
      }
      return sendToApi(call, target, {
        method,
        path,
        headers: authorized,
        body,
        isWebSocket,
        cancellation,
      })
    }

    const replyOf = (reply: ApiReply) => reply
    const discard = (reply: ApiReply) => reply.discard()
    const reply = await (session
      ? sessions.authorize(session, { ip, api: target.api, send, replyOf, slide, discard })
      : send())

    watch(reply, call, session)
    const tokens = sentGrant ? secretsOf(sentGrant) : []
    const slid = backend.slide && (await slide(reply))
    if (slid) tokens.push(...secretsOf(slid))
    return finish(reply, target, path, tokens)
  }

  return {
    forward,
    async close(): Promise<void> {
      openReplies.stop()
      await Promise.all([...clients.values()].map((client) => client.close()))
    },
  }
}

export type Proxy = ReturnType<typeof createProxy>
