// Installs and builds whatever is missing or older than its source, so that `npm start` and
// `npm test` work in a fresh clone. It may import only what ships with Node.
import { spawnSync } from 'node:child_process'
import { chmodSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const BUILT = 'dist/.built'
const SOURCES = [
  'src',
  'cli',
  'app',
  'scripts/bundle-services.js',
  'scripts/prune-types.js',
  'scripts/single-file',
  'scripts/ui',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
]

function changedAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0
  const children = readdirSync(path).filter((name) => !/^(node_modules$|\.)/.test(name))
  return Math.max(0, ...children.map((name) => changedAt(join(path, name))))
}

function run(command) {
  // Standard output stays free for the command that follows, such as `npm pack --json`.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

const installed =
  process.argv.includes('--installed') ||
  changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json')
if (!installed) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error')

if (process.argv.includes('--force') || changedAt(BUILT) < Math.max(...SOURCES.map(changedAt))) {
  console.error('Building handstamp…')
  rmSync('dist', { recursive: true, force: true })
  run('node node_modules/typescript/bin/tsc -p tsconfig.build.json')
  run('node scripts/ui/build.js')
  run('node scripts/bundle-services.js')
  run('node scripts/prune-types.js')
  run(
    'node node_modules/vite/bin/vite.js build app/web --outDir ../../dist/app/web --logLevel warn',
  )
  run('node node_modules/vite/bin/vite.js build --config scripts/single-file/vite.config.js')
  chmodSync('dist/cli/main.js', 0o755)
  writeFileSync(BUILT, '')
}
