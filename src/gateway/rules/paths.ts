// Servers differ in how they read a path, so a path is judged as the most lenient one would read it.

const MAX_DECODINGS = 3

/** Most paths are like this, and can be read in only one way. */
const PLAIN = /^(\/[\w-]+)*$/

const decodeOnce = (text: string): string =>
  text.replace(/(%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())

function decode(path: string): string {
  let text = path
  for (let n = 0; n < MAX_DECODINGS && text.includes('%'); n++) text = decodeOnce(text)
  return text.normalize('NFKC')
}

/** Java's servers drop what follows a semicolon in a segment. */
const withoutParameters = (segment: string): string => segment.split(';', 1)[0]!.trim()

/** Whether `path`, which is to follow the path of `baseURL`, could lead out of it. */
export function canEscape(path: string): boolean {
  if (PLAIN.test(path)) return false
  const decoded = decode(path)
  if (decoded.startsWith('//') || /[\\\p{Cc}]/u.test(decoded) || path.includes('#')) return true
  return decoded.split('/').some((segment) => /^\.\.?$/.test(withoutParameters(segment)))
}

/** One spelling for all the ways to write a path, such as `/index.php/OAuth//token.json;a`. */
export function canonicalPath(path: string): string {
  if (PLAIN.test(path)) return `${path.toLowerCase()}/`
  const segments = decode(path)
    .toLowerCase()
    .split('/')
    .map(withoutParameters)
    .filter((segment) => segment && segment !== 'index.php')
  const withoutFormats = segments.map((segment) => segment.replace(/(?<=.)\.(\w*|\.*)$/, ''))
  return withoutFormats.map((segment) => `/${segment}`).join('') + '/'
}

/** Whether `path` is one of the canonical paths in `blocked`, or lies below one. */
export function isBlocked(path: string, blocked: readonly string[]): boolean {
  const canonical = canonicalPath(path)
  return blocked.some((entry) => canonical.startsWith(entry))
}

/** `value` if it is a path on this origin, and otherwise nothing. */
export const localPath = (value: unknown): string | undefined =>
  typeof value === 'string' && /^\/(?![/\\])[\x21-\x7e]*$/.test(value) ? value : undefined
