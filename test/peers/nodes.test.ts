import { execFile } from 'node:child_process'
import { delimiter, dirname } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { describeWith } from '../services/describe-with.js'
import { programOf } from '../services/find.js'

const QUICK = '--config=vitest.quick.config.ts'

/** The unit tests that lean most on Node: its fetch, the native modules and the server on SQLite. */
const PART = [
  'src/core/index.node.test.ts',
  'src/gateway/create.test.ts',
  'src/server/identity',
  'app/api/index.test.ts',
  'app/api/demo/module.test.ts',
]
/** With `NODES=full`: all of `npm run test:quick`, and the rest of the server's tests on SQLite. */
const FULL = [[QUICK], ['test/server/sqlite-features.test.ts']]
const runs = process.env.NODES === 'full' ? FULL : [[QUICK, ...PART]]

for (const version of [22, 24]) {
  describeWith(`node${version}`)(`Node ${version}`, () => {
    test('passes the unit and server tests', { timeout: 1_200_000 }, async () => {
      // Through PATH, so that the programs which the tests start get this Node too.
      const PATH = dirname(programOf(`node${version}`)) + delimiter + process.env.PATH
      const node = (...args) => promisify(execFile)('node', args, { env: { ...process.env, PATH } })
      expect((await node('--version')).stdout).toContain(`v${version}.`)

      for (const args of runs) {
        const running = node('node_modules/vitest/vitest.mjs', 'run', '--reporter=dot', ...args)
        const { code = 0, stdout, stderr } = await running.catch((error) => error)
        expect(code, stdout + stderr).toBe(0)
      }
    })
  })
}
