import { join } from 'node:path'
import { expect, test } from 'vitest'
import { handstamp } from '../test/server/support/programs.js'
import { tempFolder } from '../test/server/support/server.js'

function addUser(data, name, role) {
  const args = ['user', 'add', name, '--role', role, '--password-stdin', '--data', data]
  return handstamp(args, { input: 'tidy walrus lamp' }).ended
}

test('user add says when it made a database, and when a role only looks like admin', async () => {
  const data = join(tempFolder(), 'data')
  expect((await addUser(data, 'kim', 'Admin')).stdout.split('\n')).toEqual([
    `Created a new database in ${data}.`,
    'Added kim, with the roles user, Admin.',
    'Roles keep their case: only "admin" makes an administrator.',
    '',
  ])
  expect((await addUser(data, 'ada', 'admin, editor,')).stdout).toBe(
    'Added ada, with the roles user, admin, editor.\n',
  )
})

test('create refuses an empty name, as from a variable that is not set', async () => {
  expect(await handstamp(['create', '']).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: Name a folder.*\n$/),
  })
})
