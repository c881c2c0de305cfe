import { parse } from 'hono/utils/cookie'
import type { Incoming } from './message.js'

/** Browsers keep no cookie for longer. */
const MAX_AGE = 400 * 24 * 60 * 60

/**
 * This install's cookies. Their names hold its id, because cookies ignore ports and two servers may
 * share a host. Names and values are all base64url and dots, so nothing needs escaping.
 */
export function createCookies(install: string, isHttps: boolean) {
  const prefix = `${isHttps ? '__Host-' : ''}hs_${install}_`
  const attributes = `Path=/; HttpOnly${isHttps ? '; Secure' : ''}`

  /** Without `seconds`, it goes when the browser closes. */
  function set(name: string, value: string, seconds?: number, sameSite = 'Strict'): string {
    const age = seconds === undefined ? '' : `; Max-Age=${Math.min(Math.ceil(seconds), MAX_AGE)}`
    return `${prefix}${name}=${value}; ${attributes}; SameSite=${sameSite}${age}`
  }

  const clear = (name: string) => set(name, '', 0)

  /** A cookie's name and attributes, without its value and its life. */
  const describe = (name: string, sameSite: string) => ({
    name: prefix + name,
    attributes: `${attributes}; SameSite=${sameSite}`,
  })

  function read(request: Incoming): Map<string, string> {
    const found = new Map<string, string>()
    const all = parse(request.header('cookie') ?? '')
    for (const name of Object.keys(all)) {
      const value = all[name]
      if (value && name.startsWith(prefix)) found.set(name.slice(prefix.length), value)
    }
    return found
  }

  /** Clears the oldest cookies whose names begin with `kind`, until the rest fit in `freeBytes`. */
  function clearOldest(request: Incoming, kind: string, freeBytes: number): string[] {
    const cleared = []
    let bytes = 0
    // Browsers send the oldest cookie first.
    for (const [name, value] of [...read(request)].reverse()) {
      if (!name.startsWith(kind)) continue
      bytes += value.length
      if (bytes > freeBytes) cleared.push(clear(name))
    }
    return cleared
  }

  return { set, clear, describe, read, clearOldest }
}

export type Cookies = ReturnType<typeof createCookies>
