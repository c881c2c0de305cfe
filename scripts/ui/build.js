// Compiles `handstamp/ui` into dist/src/ui: a module for each source file, so that an app's bundler
// can drop and split them, their types, and one style sheet.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import ts from 'typescript'
import { compileScript, parse } from 'vue/compiler-sfc'

const SOURCE = 'src/ui'
const OUT = 'dist/src/ui'

const read = (file) => readFileSync(file, 'utf8')
const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true }).filter((path) => pattern.test(path))

/** With `.js`, Node's own resolution finds a component and its types. */
const withExtensions = (code) => code.replace(/\.vue(?=['"])/g, '.vue.js')

function scriptOf(filename) {
  if (!filename.endsWith('.vue')) return read(filename)
  const { descriptor, errors } = parse(read(filename), {
    filename,
    templateParseOptions: { comments: false },
  })
  if (errors.length > 0) throw errors[0]
  return compileScript(descriptor, { id: filename, inlineTemplate: true, isProd: true }).content
}

const compilerOptions = { target: 'ES2022', module: 'ESNext', verbatimModuleSyntax: true }
for (const path of filesIn(SOURCE, /(?<!\.test)\.(ts|vue)$/)) {
  const { outputText } = ts.transpileModule(scriptOf(join(SOURCE, path)), { compilerOptions })
  const file = join(OUT, `${path.replace(/\.ts$/, '')}.js`)
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, withExtensions(outputText))
}

const inline = (_, path) => read(join(SOURCE, path))
writeFileSync(join(OUT, 'style.css'), inline('', 'style.css').replace(/@import '(.+)';/g, inline))

const vueTsc = ['node_modules/vue-tsc/bin/vue-tsc.js', '-p', 'scripts/ui/tsconfig.json']
execFileSync(process.execPath, vueTsc, { stdio: 'inherit' })

for (const path of filesIn(OUT, /\.d\.ts$/)) {
  const file = join(OUT, path)
  writeFileSync(file, withExtensions(read(file)))
}
