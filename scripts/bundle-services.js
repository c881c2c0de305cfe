// Joins what tsc has written of the server and the gateway into a few files. Node takes time and
// memory for each module that it loads, and each file takes a block of disk.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'
import { build } from 'esbuild'

const ROOT = 'dist/src'
const SUBPATHS = ['config', 'gateway', 'plugins', 'server', 'server-testing']
const FOLDERS = [...SUBPATHS, 'service']
const PHONES = 'service/phone-library'

/**
 * handstamp uses a small part of each of these, so users get that part and not the package. A library
 * that checks a credential stays a dependency, which `npm audit` sees and `npm update` mends.
 */
const INCLUDED = ['@exodus/bytes', '@streamparser/json', 'csv-parse', 'libphonenumber-js']

const packageOf = (specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0]

/** Leaves other packages as imports, and the core too, whose classes an app must share with us. */
function resolveImport({ path, importer, kind }) {
  if (kind === 'entry-point' || !importer.startsWith(resolve(ROOT))) return undefined
  if (!path.startsWith('.')) return { external: !INCLUDED.includes(packageOf(path)) }
  const parts = relative(ROOT, join(dirname(importer), path)).split(sep)
  if (FOLDERS.includes(parts[0]) && !path.endsWith('.cjs')) return undefined
  // Every file that is written lies one folder below the root.
  return { path: ['..', ...parts].join('/'), external: true }
}

function licenceOf(name) {
  const folder = join('node_modules', name)
  const read = (file) => readFileSync(join(folder, file), 'utf8')
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file))
  if (files.length === 0) throw new Error(`${name} has no licence file, so it cannot be included.`)
  const { version } = JSON.parse(read('package.json'))
  return `/*! ${name} ${version}\n\n${files.map(read).join('\n')}*/\n`
}

/** Gives each file's path and text, which ends with the licences of the libraries in it. */
async function bundle(options) {
  const shared = { bundle: true, platform: 'node', target: 'node20', metafile: true, write: false }
  const { outputFiles, metafile } = await build({ ...shared, ...options })
  return Object.entries(metafile.outputs).map(([path, { inputs }]) => {
    const { text } = outputFiles.find((file) => file.path === resolve(path))
    const foreign = Object.keys(inputs).filter((input) => input.includes('node_modules/'))
    const libraries = new Set(foreign.map((input) => packageOf(input.split('node_modules/').pop())))
    return { path, text: text + [...libraries].map(licenceOf).join('') }
  })
}

const services = await bundle({
  entryPoints: SUBPATHS.map((name) => `${ROOT}/${name}/index.js`),
  outdir: ROOT,
  chunkNames: 'service/[name]-[hash]',
  format: 'esm',
  splitting: true,
  allowOverwrite: true,
  plugins: [{ name: 'imports', setup: (it) => it.onResolve({ filter: /./ }, resolveImport) }],
})
const phones = await bundle({
  entryPoints: [`src/${PHONES}/library.cjs`],
  outfile: `${ROOT}/${PHONES}/library.cjs`,
  minify: true,
})

for (const folder of FOLDERS) {
  const paths = readdirSync(join(ROOT, folder), { recursive: true })
  for (const path of paths.filter((it) => it.endsWith('.js'))) rmSync(join(ROOT, folder, path))
}
for (const { path, text } of [...services, ...phones]) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}
cpSync(`src/${PHONES}/load.cjs`, `${ROOT}/${PHONES}/load.cjs`)
