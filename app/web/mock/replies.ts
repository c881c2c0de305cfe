import { HttpResponse } from 'msw'
import { PAGE_SIZE, type Slice } from '../../shared/paging.js'

export const queryOf = (request: Request) => Object.fromEntries(new URL(request.url).searchParams)

/** The part of `items` that follows the request's cursor. */
export function sliceOf<Item extends { id: string }>(items: Item[], request: Request) {
  const { cursor } = queryOf(request)
  const rest = items.slice(items.findIndex(({ id }) => id === cursor) + 1)
  const next = rest.length > PAGE_SIZE ? rest[PAGE_SIZE - 1]!.id : undefined
  return HttpResponse.json<Slice<Item>>({ items: rest.slice(0, PAGE_SIZE), next })
}

export const done = () => new HttpResponse(null, { status: 204 })

export const notFound = () => HttpResponse.json({ code: 'not-found' }, { status: 404 })

export const wrongFields = (fieldCodes: Record<string, string>) =>
  HttpResponse.json({ code: 'invalid-input', fieldCodes }, { status: 400 })
