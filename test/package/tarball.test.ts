import { spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { isReleaseRun } from '../services/release-run.js'
import { RELEASES } from '../services/release.js'
import { bytesOnDisk } from './on-disk.js'
import { sampleOf } from './samples.js'
import { env, expectWellFormed, INSTALL, MINUTES_5, run } from './shell.js'

const root = fs.mkdtempSync(join(tmpdir(), 'handstamp-package-'))
const [consumer, project, bare] = ['consumer', 'My App', 'bare'].map((name) => join(root, name))
const USERS = 'npx --no handstamp user export users.json && cat users.json'
let tarball

/** Starts a server, and gives its URL once it has printed it. */
async function start(command, cwd) {
  const child = spawn(command, {
    cwd,
    env,
    shell: true,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const closed = once(child, 'close')
  onTestFinished(() => (child.exitCode === null && process.kill(-child.pid), closed))
  for await (const line of createInterface(child.stdout)) {
    const [, url] = line.match(/^Ready at (\S+)/) ?? []
    if (url) return (child.stdout.resume(), url)
  }
  throw new Error(`${command} ended without a URL.`)
}

async function expectPagesAndSignIn(url) {
  const html = await (await fetch(`${url}/sign-in`)).text()
  const script = await fetch(url + html.match(/src="(\/assets\/[^"]+\.js)"/)[1])
  expect(script.headers.get('content-type')).toContain('javascript')
  await script.text()

  const headers = { 'content-type': 'application/json' }
  const body = JSON.stringify({ username: 'kim', identifier: 'kim', password: 'tidy walrus lamp' })
  expect((await fetch(`${url}/auth/sign-up`, { method: 'POST', headers, body })).status).toBe(201)
  const reply = await fetch(`${url}/auth/sign-in`, { method: 'POST', headers, body })
  const { user, accessToken } = await reply.json()
  expect(user.username).toBe('kim')
  return accessToken
}

/** Sets an option in the config file that `create` wrote. */
function configure(folder) {
  const file = join(folder, 'handstamp.config.ts')
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('// passkeys', 'passkeys'))
}

async function expectConfigured(url) {
  expect(await (await fetch(`${url}/auth/config`)).json()).toMatchObject({ passkeys: true })
}

/** The paths that a page links to, and those of this repository that it names in its text. */
function citedBy(page, text) {
  const prose = text.replace(/```[^]*?```|`[^`]*`/g, '')
  const links = prose.match(/(?<=\]\(|^\[[^\]]+\]: )(?!\w+:)[^)#\s]+/gm) ?? []
  const named =
    text.match(
      /(?<=[`\s])(examples|bench|docs|scripts|test|app\/(api|web|shared))\/[\w./-]*\w(?=[`\s])/g,
    ) ?? []
  // A page of the manual also names files of the reader's own project, which are not here.
  return [...links.map((link) => join(dirname(page), link)), ...named.filter(fs.existsSync)]
}

beforeAll(async () => {
  const [{ filename }] = JSON.parse(await run(`npm pack --json --pack-destination "${root}"`, '.'))
  tarball = join(root, filename)
  fs.mkdirSync(consumer)
  fs.writeFileSync(join(consumer, 'package.json'), '{}')
  await run(`${INSTALL} --ignore-scripts "${tarball}"`, consumer)
}, MINUTES_5)
afterAll(() => fs.rmSync(root, { recursive: true, force: true }), MINUTES_5)

test('publint and arethetypeswrong find nothing', () => expectWellFormed(tarball), MINUTES_5)

test('it installs no framework, and its subpaths load in Node without one', async () => {
  const installed = fs.readdirSync(join(consumer, 'node_modules'))
  expect(installed.filter((name) => /^(vue|axios|msw|vite)$/.test(name))).toEqual([])
  const imports = ['', '/backends', '/account', '/server', '/server-testing', '/config'].map(
    (path) => `import 'handstamp${path}';`,
  )
  await run(`node --input-type=module --eval "${imports.join('')}"`, consumer)
})

test('it installs at most 83 MB', () => {
  expect(bytesOnDisk(join(consumer, 'node_modules'))).toBeLessThanOrEqual(83_000_000)
})

test('the libraries that are built into it work, and come with their licences', async () => {
  const csv = '\ufeffusername,phone\r\nada,+44 20 7946 0958\r\n'
  fs.writeFileSync(join(consumer, 'old.csv'), csv, 'utf16le')
  fs.writeFileSync(join(consumer, 'old.json'), '[{ "username": "grace" }]')
  const handstamp = (words) => run(`npx --no handstamp user ${words} --data imported`, consumer)
  await handstamp('import old.csv')
  await handstamp('import old.json')
  await handstamp('export new.json')
  const users = fs.readFileSync(join(consumer, 'new.json'), 'utf8')
  expect(users).toContain('+442079460958')
  expect(users).toContain('grace')

  const built = join(consumer, 'node_modules/handstamp/dist/src/service')
  const code = fs
    .readdirSync(built, { recursive: true })
    .filter((path) => /\.c?js$/.test(path))
    .map((path) => fs.readFileSync(join(built, path), 'utf8'))
    .join()
  for (const name of ['@exodus/bytes', '@streamparser/json', 'csv-parse', 'libphonenumber-js']) {
    expect(fs.existsSync(join(consumer, 'node_modules', name)), name).toBe(false)
    expect(code.includes(fs.readFileSync(`node_modules/${name}/LICENSE`, 'utf8')), name).toBe(true)
  }
})

test('it holds every file that its pages cite, and no hidden one', () => {
  const installed = join(consumer, 'node_modules/handstamp')
  const files = fs.readdirSync(installed, { recursive: true })
  const cited = files
    .filter((path) => /^(docs\/.*|examples\/.*|README[^/]*)\.md$/.test(path))
    .flatMap((page) => citedBy(page, fs.readFileSync(join(installed, page), 'utf8')))
  expect(cited).toContain('examples/server/verify.py')
  expect(cited.filter((path) => !fs.existsSync(join(installed, path)))).toEqual([])
  expect(files.filter((path) => /(^|\/)\./.test(path) && !path.startsWith('node_modules'))).toEqual(
    [],
  )
})

test('handstamp serve gives the pages and the API', async () => {
  await expectPagesAndSignIn(await start('npx --no handstamp serve --port 0', consumer))
})

test('handstamp serve loads no plugin and no demo that it does not run', async () => {
  const hook = `import { appendFileSync } from 'node:fs'
    export const load = (url, context, next) => (appendFileSync('loaded', url + '\\n'), next(url))`
  fs.writeFileSync(join(consumer, 'hook.mjs'), hook)
  const register = "import { register } from 'node:module'\nregister('./hook.mjs', import.meta.url)"
  fs.writeFileSync(join(consumer, 'register.mjs'), register)
  await start('node --import ./register.mjs node_modules/.bin/handstamp serve --port 0', consumer)

  const loaded = fs.readFileSync(join(consumer, 'loaded'), 'utf8').split('\n')
  const own = loaded.filter((url) => url.includes('/handstamp/dist/src/'))
  expect(own.join()).toContain('server/index.js')
  expect(own.length).toBeLessThan(100)
  expect(
    loaded.filter((url) => /src\/plugins|demo\/ledger|csv-|service\/binding-/.test(url)),
  ).toEqual([])
})

test(
  'handstamp create writes a project that installs, type-checks, passes its tests and starts',
  async () => {
    await run(`npx --no handstamp create "${project}"`, consumer)
    await expect(run(`npx --no handstamp create "${project}"`, consumer)).rejects.toThrow(
      /Nothing was written/,
    )
    const listOf = async (file) => (await run(`tar -tzf "${file}"`, root)).split('\n').sort()
    expect(await listOf(join(project, 'vendor', basename(tarball)))).toEqual(await listOf(tarball))
    await run(INSTALL, project)
    // These repeat the checkout's own checks of the app, on the types and code as they are shipped.
    if (isReleaseRun) {
      await run('npm run typecheck', project)
      await run('npm test', project)
    }

    configure(project)
    const url = await start('npm start -- --port 0', project)
    await expectConfigured(url)
    await expectPagesAndSignIn(url)
    expect(await (await fetch(`${url}/api/site`)).json()).toEqual({ demo: false })
    expect(await run(USERS, project)).not.toContain('"admin"')
    const demo = await start('npm run demo -- --port 0', project)
    expect(await (await fetch(`${demo}/api/site`)).json()).toEqual({ demo: true })
    const headers = { 'content-type': 'application/json' }
    const body = JSON.stringify({ phone: '138 0013 8000', password: 'tidy walrus lamp' })
    expect((await fetch(`${demo}/auth/sign-up`, { method: 'POST', headers, body })).status).toBe(
      201,
    )
  },
  2 * MINUTES_5,
)

test(
  'with --bare, the project has one protected page and no trace of the demo, and works as well',
  async () => {
    await run(`npx --no handstamp create "${bare}" --bare`, consumer)
    const sources = fs
      .readdirSync(bare, { recursive: true })
      .filter((path) => !path.startsWith('vendor') && fs.statSync(join(bare, path)).isFile())
    const traces = sources.filter((path) =>
      /ledger|\bboards?\b|moderator|faker|demo[/\\]|账本/i.test(
        path + fs.readFileSync(join(bare, path)),
      ),
    )
    expect(sources).toContain(join('app', 'web', 'DashboardPage.vue'))
    // With the tarball, that is 31.
    expect(sources.length).toBeLessThanOrEqual(30)
    expect(traces).toEqual([])

    // The rest repeats the full project's steps.
    if (!isReleaseRun) return

    // Starting from the other project's packages saves time. npm removes those that are not listed.
    const installed = join(project, 'node_modules')
    if (fs.existsSync(installed)) fs.renameSync(installed, join(bare, 'node_modules'))
    await run(INSTALL, bare)
    expect(fs.existsSync(join(bare, 'node_modules/@faker-js/faker'))).toBe(false)

    await Promise.all(['run build', 'run typecheck', 'test'].map((it) => run(`npm ${it}`, bare)))
    // A host builds, and then takes the build tools away.
    await run(`${INSTALL} --omit=dev`, bare)
    await expect(
      run('mv handstamp.config.ts left.ts && npm start -- --port 0', bare),
    ).rejects.toThrow('There is no file')
    fs.renameSync(join(bare, 'left.ts'), join(bare, 'handstamp.config.ts'))
    configure(bare)
    const url = await start('npm start -- --port 0', bare)
    await expectConfigured(url)
    const headers = { authorization: `Bearer ${await expectPagesAndSignIn(url)}` }
    expect((await fetch(`${url}/api/greeting`)).status).toBe(401)
    expect(await (await fetch(`${url}/api/greeting`, { headers })).json()).toEqual({ name: 'kim' })
  },
  2 * MINUTES_5,
)

test.runIf(isReleaseRun)(
  "the manual's upgrade replaces handstamp in a project that 0.2.0 wrote, and keeps its users",
  async () => {
    const [release, old] = [join(root, 'release'), join(root, 'old')]
    fs.mkdirSync(release)
    await run(`git archive ${RELEASES['0.2.0']} | tar -x -C "${release}"`, '.')
    fs.symlinkSync(resolve('node_modules'), join(release, 'node_modules'))
    await run(
      'node node_modules/typescript/bin/tsc -p tsconfig.build.json --declaration false',
      release,
    )
    await run(`node dist/cli/main.js create "${old}" --bare`, release)
    fs.writeFileSync(join(old, '.npmrc'), 'omit=dev\nprefer-offline=true\naudit=false')
    await run(INSTALL, old)
    await run('echo "tidy walrus lamp" | npx --no handstamp user add kim --password-stdin', old)
    expect(await run('npx --no -- handstamp --version', old)).toBe('0.1.0\n')

    const steps = sampleOf('getting-started.md', 'cp ').replace('/path/to', root)
    await run(`set -e\n${steps}`, old)
    // The lock must name the new code too.
    await run(`rm -r node_modules && ${INSTALL}`, old)
    expect(await run('npx --no -- handstamp --version', old)).toBe(`${manifest.version}\n`)
    expect(fs.readdirSync(join(old, 'vendor'))).toEqual([basename(tarball)])
    expect(await run(USERS, old)).toContain('kim')
  },
  2 * MINUTES_5,
)

test.runIf(isReleaseRun)(
  'npm accepts it beside Nuxt 3',
  async () => {
    const app = join(root, 'nuxt3')
    fs.mkdirSync(join(app, 'nuxt'), { recursive: true })
    // Only the version matters to npm's check of peers. With RELEASE=1, test/nuxt runs a real one.
    fs.writeFileSync(join(app, 'nuxt/package.json'), '{ "name": "nuxt", "version": "3.12.0" }')
    fs.writeFileSync(join(app, 'package.json'), '{ "dependencies": { "nuxt": "file:nuxt" } }')
    await run(`${INSTALL} --package-lock-only "${tarball}"`, app)
    expect(fs.readFileSync(join(app, 'package-lock.json'), 'utf8')).toContain(
      'node_modules/handstamp',
    )
  },
  MINUTES_5,
)
