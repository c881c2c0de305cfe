import type { AuthEnv, AuthServer } from 'handstamp/server'
import { Hono } from 'hono'
import { z } from 'zod'
import { BOARDS, MAX_NOTICE } from '../../shared/boards.js'
import { PERMISSIONS } from '../../shared/roles.js'
import type { Overview } from '../../shared/site.js'
import { found, line, parse, parseBody } from '../input.js'
import { ID, idSchema } from '../rows.js'
import { countNotices, noticesOn } from './notices.js'

const listQuery = z.object({ cursor: idSchema.optional() })
const newNotice = z.object({ text: line(MAX_NOTICE).min(1) })

export function boardRoutes(auth: AuthServer): Hono<AuthEnv> {
  const routes = new Hono<AuthEnv>()
  const mayPost = auth.requireUser(...PERMISSIONS['notices:post'])
  const mayDelete = auth.requireUser(...PERMISSIONS['notices:delete'])

  routes.get('/overview', async (c) =>
    c.json<Overview>({ boards: BOARDS.length, notices: await countNotices(auth.db) }),
  )
  routes.get('/boards', auth.requireUser(), (c) => c.json(BOARDS))

  for (const { name, roles } of BOARDS) {
    const notices = noticesOn(auth.db, name)
    const board = new Hono<AuthEnv>()
    board.use(auth.requireUser(...roles))
    board.get('/', async (c) => c.json(await notices.list(parse(listQuery, c.req.query()).cursor)))
    board.post('/', mayPost, async (c) =>
      c.json(await notices.post(c.var.user, (await parseBody(c, newNotice)).text), 201),
    )
    board.delete(`/${ID}`, mayDelete, async (c) => {
      found(await notices.delete(c.req.param('id')), 'notice')
      return c.body(null, 204)
    })
    routes.route(`/boards/${name}`, board)
  }
  return routes
}
