import type { Reply } from '../../service/http/message.js'
import type { Context } from '../context.js'
import type { Visit } from '../visit.js'

/** One of the gateway's own routes. */
export interface Route {
  method: 'GET' | 'POST'
  path: string
  /** With `'any'`, a POST is taken whatever its `Origin`. */
  origins?: 'any'
  handle(ctx: Context, visit: Visit): Promise<Reply>
}
