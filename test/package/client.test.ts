import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { bytesOnDisk } from './on-disk.js'
import { expectWellFormed, INSTALL, MINUTES_5, packClient, run } from './shell.js'

const root = fs.mkdtempSync(join(tmpdir(), 'handstamp-client-test-'))
const modules = join(root, 'node_modules')
let tarball, installed

beforeAll(async () => {
  tarball = await packClient(root)
  fs.writeFileSync(join(root, 'package.json'), '{ "type": "module" }')
  await run(`${INSTALL} "${tarball}"`, root)
  const { packages } = JSON.parse(fs.readFileSync(join(modules, '.package-lock.json'), 'utf8'))
  installed = { packages: Object.values(packages), bytes: bytesOnDisk(modules) }

  for (const peer of ['axios', 'msw', 'vue', 'vue-router']) {
    fs.symlinkSync(resolve('node_modules', peer), join(modules, peer), 'junction')
  }
}, MINUTES_5)
afterAll(() => fs.rmSync(root, { recursive: true, force: true }))

test('it installs at most 10 packages and 7 MB', () => {
  expect(installed.packages.length).toBeLessThanOrEqual(10)
  expect(installed.bytes).toBeLessThanOrEqual(7_000_000)
})

test('none of them is tied to a system, or runs a script', () => {
  const tied = installed.packages.filter(
    (entry) => entry.os || entry.cpu || entry.optionalDependencies || entry.hasInstallScript,
  )
  expect(tied).toEqual([])
})

test('publint and arethetypeswrong find nothing', () => expectWellFormed(tarball), MINUTES_5)

test("each browser subpath loads, and exports what handstamp's does", async () => {
  const subpaths = [
    '',
    '/backends',
    '/axios',
    '/http',
    '/vue',
    '/ui',
    '/account',
    '/mock',
    '/testing',
  ]
  const imports = subpaths.map((path) => `Object.keys(await import('handstamp-client${path}'))`)
  fs.writeFileSync(join(root, 'list.js'), `console.log(JSON.stringify([${imports}]))`)

  const whole = await Promise.all(subpaths.map((path) => import(`handstamp${path}`)))
  const expected = whole.map((module) => Object.keys(module).sort())
  expect(JSON.parse(await run('node list.js', root))).toEqual(expected)
})

test('under its own name, Register gives useSession the types of the backend', async () => {
  const source = fs.readFileSync('test/package/webpack-app/src/session.ts', 'utf8')
  fs.writeFileSync(join(root, 'session.ts'), source.replaceAll("'handstamp", "'handstamp-client"))
  const tsc = resolve('node_modules/typescript/bin/tsc')
  await run(`node "${tsc}" --noEmit --strict --skipLibCheck --module nodenext session.ts`, root)
})
