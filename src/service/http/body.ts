import { AuthError } from '../errors.js'
import { cutShort, MAX_BODY, tooLarge } from './message.js'

const MAX_NESTING = 64

const utf8 = new TextDecoder('utf-8', { fatal: true })

export const notUtf8 = () =>
  new AuthError(400, 'invalid-input', 'The text is not UTF-8. Send it in that encoding.')

/**
 * Reads to the end, or until it has more than `limit` bytes. It fills one buffer: a list of chunks
 * would cost hundreds of bytes for each, and a client may send one byte at a time.
 */
export async function readUpTo(chunks: AsyncIterable<Uint8Array>, limit: number): Promise<Buffer> {
  let buffer = Buffer.alloc(0)
  let size = 0
  for await (const chunk of chunks) {
    const newSize = size + chunk.length
    if (newSize > buffer.length) {
      const larger = Buffer.allocUnsafe(Math.max(newSize, Math.min(2 * size, limit)))
      buffer.copy(larger, 0, 0, size)
      buffer = larger
    }
    buffer.set(chunk, size)
    size = newSize
    if (size > limit) break
  }
  return buffer.subarray(0, size)
}

/** The bytes of a request to one of our own routes, and perhaps more than `textOf` takes. */
export const readBody = (chunks: AsyncIterable<Uint8Array>, maxBytes = MAX_BODY): Promise<Buffer> =>
  readUpTo(chunks, maxBytes).catch(() => Promise.reject(cutShort()))

/** Throws a 413 past `maxBytes`, and a 400 for what is not UTF-8. */
export function textOf(bytes: Uint8Array, maxBytes = MAX_BODY): string {
  if (bytes.length > maxBytes) throw tooLarge(maxBytes)
  try {
    return utf8.decode(bytes)
  } catch {
    throw notUtf8()
  }
}

/** The same for a body that the host has decoded, which puts U+FFFD for each byte that it loses. */
export function checkDecoded(text: string, maxBytes = MAX_BODY): string {
  if (Buffer.byteLength(text) > maxBytes) throw tooLarge(maxBytes)
  if (text.includes('\uFFFD')) throw notUtf8()
  return text
}

/** The text of a form that the host has parsed into pairs of a name and a value. */
export function formText(fields: unknown[][], maxBytes: number): string {
  const decoded = fields.map((field) => field.map((part) => checkDecoded(String(part), maxBytes)))
  return checkDecoded(String(new URLSearchParams(decoded)), maxBytes)
}

/** Throws a 400 for JSON that is so deep that code which walks it could run out of stack. */
export function checkNesting(value: unknown, depth = 1): void {
  if (typeof value !== 'object' || value === null) return
  if (depth > MAX_NESTING) {
    throw new AuthError(400, 'invalid-input', `A body may have at most ${MAX_NESTING} levels.`)
  }
  for (const member of Object.values(value)) checkNesting(member, depth + 1)
}
