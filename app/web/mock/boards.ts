import type { Mock } from 'handstamp/mock'
import { http, HttpResponse } from 'msw'
import { BOARDS } from '../../shared/boards.js'
import { PERMISSIONS } from '../../shared/roles.js'
import type { Overview } from '../../shared/site.js'
import { fakeNotices, newId, type FakeUser } from './data.js'
import { done, sliceOf } from './replies.js'

export function boardHandlers({ signedIn }: Mock<FakeUser>) {
  const boards = BOARDS.map((board) => ({ ...board, notices: fakeNotices() }))
  const overview = (): Overview => ({
    boards: boards.length,
    notices: boards.flatMap(({ notices }) => notices).length,
  })

  function handlersOf(board: (typeof boards)[number]) {
    const url = `*/api/boards/${board.name}`
    const list = signedIn(({ request }) => sliceOf(board.notices, request), { roles: board.roles })
    const post = signedIn(
      async ({ request, user }) => {
        const { text } = (await request.json()) as { text: string }
        const notice = { id: newId(), text, author: user.name, postedAt: new Date().toISOString() }
        board.notices.unshift(notice)
        return HttpResponse.json(notice, { status: 201 })
      },
      { roles: PERMISSIONS['notices:post'] },
    )
    const remove = signedIn(
      ({ params }) => {
        board.notices = board.notices.filter(({ id }) => id !== params.id)
        return done()
      },
      { roles: PERMISSIONS['notices:delete'] },
    )
    return [http.get(url, list), http.post(url, post), http.delete(`${url}/:id`, remove)]
  }

  const menu = signedIn(() => HttpResponse.json(BOARDS))
  return [
    http.get('*/api/overview', () => HttpResponse.json(overview())),
    http.get('*/api/boards', menu),
    ...boards.flatMap(handlersOf),
  ]
}
