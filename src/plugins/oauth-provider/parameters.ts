import type { PluginRequest } from '../../server/plugin/index.js'
import { invalidRequest } from './errors.js'

const MAX_LENGTH = 4096

/** A request's parameters. An empty one counts as absent, as RFC 6749 asks. */
export interface Parameters {
  one(name: string): string | undefined
  all(name: string): string[]
}

/** The query, or a POST's form. A route's `input` would refuse the repeated `resource` of RFC 8707. */
export async function parametersOf(request: PluginRequest): Promise<Parameters> {
  const encoded = request.method === 'POST' ? await request.text() : new URL(request.url).search
  const given = new URLSearchParams(encoded)
  const all = (name: string) => given.getAll(name).filter(Boolean)
  function one(name: string): string | undefined {
    const [value, second] = all(name)
    if (second) throw invalidRequest(`${name} is given twice.`)
    if (value && value.length > MAX_LENGTH) throw invalidRequest(`${name} is too long.`)
    return value
  }
  return { one, all }
}

/** The same for a form that a route's `input` has read. */
export const fieldsOf = (request: PluginRequest): Pick<Parameters, 'one'> => ({
  one: (name) => request.field(name) as string | undefined,
})

export function required(given: Pick<Parameters, 'one'>, name: string): string {
  const value = given.one(name)
  if (!value) throw invalidRequest(`${name} is missing.`)
  return value
}

export const wordsIn = (text: string | undefined) =>
  text === undefined ? undefined : [...new Set(text.split(' ').filter(Boolean))]

export const bearerIn = (authorization: string | null | undefined) =>
  /^bearer +(\S+)/i.exec(authorization ?? '')?.[1]
