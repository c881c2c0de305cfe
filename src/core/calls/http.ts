import { attempt } from '../attempt.js'
import type { Http, HttpOptions, HttpReply } from '../backend.js'
import type { Context } from '../context.js'
import { toSessionError, type SessionErrorCode } from '../error.js'
import { errorOf, isPage } from '../rules/reply.js'
import { withoutQuery } from '../rules/url.js'
import type { Store } from '../shared/store.js'
import type { Runner } from '../types.js'
import { replyOf } from './exchange.js'
import { fetchExchange } from './fetch.js'

interface HttpSettings {
  /** What 400, 401 and 403 mean in this call. */
  refusal: SessionErrorCode
  /** Whether a page with status 200 is a success. By default it is a captive portal's. */
  acceptsPage?(response: Response): boolean
  /** Sends the request. By default, with no token. */
  run?: Runner
  timeout?: number
  /** Asked whenever the record changes. A call that is outdated is aborted. */
  isOutdated?(): boolean | undefined
  onBody?(body: unknown): void
}

const encode = (fields: NonNullable<HttpOptions['form']>): string =>
  String(
    new URLSearchParams(Object.entries(fields).filter(([, value]) => value != null) as string[][]),
  )

/** The `http` that a backend's functions are given. */
export function createHttp(context: Context, { changes }: Store, settings: HttpSettings): Http {
  const { backend, within, wallClock } = context
  const { refusal, acceptsPage, run, timeout, isOutdated, onBody } = settings

  async function send(
    url: string,
    init: RequestInit,
    { headers, session = true }: HttpOptions,
  ): Promise<HttpReply> {
    const exchange = fetchExchange(context, url, init, headers)
    const response = await (run && session ? run(exchange) : exchange.send({}, backend.credentials))
    const text = await response.text()
    const [body] = (await attempt(() => [JSON.parse(text)])) ?? [text]
    const reply = { status: response.status, headers: response.headers, body }
    onBody?.(body)
    if (response.ok && (!isPage(reply) || acceptsPage?.(response))) return reply
    // A refusal that a redirect brings from another origin is not the backend's.
    const meaning = replyOf(context, exchange, response) ? refusal : 'unreachable'
    throw errorOf(reply, withoutQuery(exchange.url), meaning, wallClock())
  }

  const call =
    (method: string) =>
    async (url: string, options: HttpOptions = {}) => {
      const { json, form, query } = options
      if (query) url += (url.includes('?') ? '&' : '?') + encode(query)
      const body = form ? encode(form) : JSON.stringify(json)
      const headers: Record<string, string> = { accept: 'application/json' }
      if (body) headers['content-type'] = `application/${form ? 'x-www-form-urlencoded' : 'json'}`

      const controller = new AbortController()
      const stop = changes.listen(() => isOutdated?.() && controller.abort())
      try {
        return await within(
          send(url, { method, headers, body, signal: controller.signal }, options),
          timeout,
        )
      } catch (error) {
        controller.abort()
        throw toSessionError(error)
      } finally {
        stop()
      }
    }

  return {
    get: call('GET'),
    post: call('POST'),
    put: call('PUT'),
    patch: call('PATCH'),
    delete: call('DELETE'),
  }
}
