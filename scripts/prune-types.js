// Only the types that a user can reach are shipped. Each of the others would take a block of disk.
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** Each subpath's door, the catalogues, and all of the Nuxt module, which names files to Nuxt. */
const ENTRY = /^dist\/src\/([^/]+\/index\.|ui\/locales\/|nuxt\/)/

const declarations = readdirSync('dist', { recursive: true })
  .filter((path) => path.endsWith('.d.ts'))
  .map((path) => join('dist', path))

const reachable = new Set(declarations.filter((path) => ENTRY.test(path.replaceAll('\\', '/'))))
for (const file of reachable) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g)) {
    const imported = join(dirname(file), `${path}.d.ts`)
    if (declarations.includes(imported)) reachable.add(imported)
  }
}
for (const file of declarations) if (!reachable.has(file)) rmSync(file)
