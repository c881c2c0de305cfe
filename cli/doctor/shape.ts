import { parseJson } from './client.js'

const MAX_DEPTH = 4
const MAX_KEYS = 30

/** A reply's keys and types, and none of its values. */
export function shapeOf(value: unknown, depth = 0): string {
  if (value === null) return 'null'
  if (typeof value === 'string') {
    const inner = parseJson(value)
    if (inner && typeof inner === 'object') return `JSON in a string ${shapeOf(inner, depth + 1)}`
    return /^eyJ[\w-]+\.[\w-]+\./.test(value) ? 'JWT' : 'string'
  }
  if (typeof value !== 'object') return typeof value
  if (depth >= MAX_DEPTH) return '…'
  if (Array.isArray(value)) return `[${value.length ? shapeOf(value[0], depth + 1) : ''}]`
  const fields = Object.entries(value)
    .slice(0, MAX_KEYS)
    // A key that does not look like a name may be a token.
    .map(
      ([key, inner]) =>
        `${/^[a-z_-]{1,30}\d?$/i.test(key) ? key : '…'}: ${shapeOf(inner, depth + 1)}`,
    )
  return `{ ${fields.join(', ')} }`
}

/** The expression that most likely reads the access token from `value`, itself read by `path`. */
export function tokenPath(value: unknown, path = 'body', depth = 0): string | undefined {
  const isEncoded = typeof value === 'string'
  const object = isEncoded ? parseJson(value) : value
  if (!object || typeof object !== 'object' || depth >= MAX_DEPTH) return undefined
  const base = isEncoded ? `JSON.parse(${path})` : path
  const entries = Object.entries(object).filter(([key]) => /^[a-z_]{1,30}$/i.test(key))
  const token = entries.find(
    ([key, inner]) =>
      /^((access|auth)_?token|access|token|jwt|key)$/i.test(key) && typeof inner === 'string',
  )
  if (token) return `${base}.${token[0]}`
  return entries.map(([key, inner]) => tokenPath(inner, `${base}.${key}`, depth + 1)).find(Boolean)
}
