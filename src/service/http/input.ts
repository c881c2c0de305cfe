import type { z } from 'zod'
import { AuthError, REQUIRED, type Fault } from '../errors.js'
import { checkNesting, notUtf8 } from './body.js'
import type { Incoming } from './message.js'

const MAX_FAULTS = 10

function faultOf(issue: z.core.$ZodIssue): Fault {
  if (issue.code === 'custom') return [issue.params?.code ?? 'invalid', issue.message]
  const isText = 'origin' in issue && issue.origin === 'string'
  if (issue.code === 'too_big' && isText) {
    return ['too-long', `Use at most ${issue.maximum} characters.`]
  }
  const isEmpty = issue.code === 'too_small' && isText
  const isMissing = issue.code === 'invalid_type' && issue.message.endsWith('undefined')
  return isEmpty || isMissing ? REQUIRED : ['invalid', `${issue.message}.`]
}

/** Throws a 400 that names each wrong field. */
export function parse<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const result = schema.safeParse(input)
  if (result.success) return result.data
  const faults = new Map<string, Fault>()
  for (const issue of result.error.issues) {
    const isUnknown = issue.code === 'unrecognized_keys'
    const field = isUnknown ? issue.keys[0]!.slice(0, 40) : String(issue.path[0] ?? 'body')
    if (faults.has(field) || faults.size >= MAX_FAULTS) continue
    faults.set(field, isUnknown ? ['invalid', 'This cannot be set here.'] : faultOf(issue))
  }
  throw AuthError.fields(Object.fromEntries(faults))
}

/** `URLSearchParams` would put U+FFFD for each escape that is not UTF-8. */
function checkEscapes(encoded: string): void {
  try {
    for (const [escapes] of encoded.matchAll(/(%[0-9a-f]{2})+/gi)) decodeURIComponent(escapes)
  } catch {
    throw notUtf8()
  }
}

/** An empty value counts as absent, as RFC 6749 asks. */
function fieldsOf(encoded: string): Record<string, string> {
  checkEscapes(encoded)
  const fields = new Map<string, string>()
  for (const [name, value] of new URLSearchParams(encoded)) {
    if (fields.has(name)) throw new AuthError(400, 'invalid-input', 'A parameter is given twice.')
    if (value) fields.set(name, value)
  }
  return Object.fromEntries(fields)
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text || '{}')
  } catch {
    throw new AuthError(400, 'invalid-input', 'The body is not valid JSON.')
  }
}

/** How a route takes its input: a GET from the query, and any other from a JSON or form body. */
interface InputForm {
  method: string
  form?: true
  maxBody?: number
}

export const mediaTypeOf = ({ form }: InputForm) =>
  form ? 'application/x-www-form-urlencoded' : 'application/json'

/** A member of the body that `readInput` has read, even one that the route's schema drops. */
export function bodyMemberOf(request: Incoming, name: string): unknown {
  const body = Object(request.parsedBody)
  return Object.hasOwn(body, name) ? body[name] : undefined
}

export async function readInput<Input>(
  route: InputForm,
  schema: z.ZodType<Input>,
  request: Incoming,
): Promise<Input> {
  if (route.method === 'GET') return parse(schema, fieldsOf(request.query))
  // Another site's form cannot send JSON, and its scripts cannot without a preflight.
  const expected = mediaTypeOf(route)
  const given = request.header('content-type')?.split(';')[0]!.trim().toLowerCase()
  // A type such as application/scim+json is JSON too.
  if (given?.replace(/^application\/[\w.-]+\+json$/, 'application/json') !== expected) {
    throw new AuthError(415, 'unsupported-media-type', `Send the body as ${expected}.`)
  }
  const text = await request.text(route.maxBody)
  const input = route.form ? fieldsOf(text) : jsonOf(text)
  checkNesting(input)
  request.parsedBody = input
  return parse(schema, input)
}
