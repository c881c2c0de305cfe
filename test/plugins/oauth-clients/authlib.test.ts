import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { text } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { describeWith } from '../../services/describe-with.js'
import { programOf } from '../../services/find.js'
import { ADA, SECRET, serveProvider, signedInAt } from './support/provider.js'

const REDIRECT = 'https://app.example.test/callback'

describeWith('authlib')("Python's Authlib", () => {
  test('signs in, checks the ID token, renews, introspects, revokes, and gets its own token', async () => {
    const clients = [{ id: 'python', secret: SECRET, redirectUris: [REDIRECT] }]
    const provider = await serveProvider({ clients, scopes: ['orders:read'] })
    onTestFinished(provider.stop)
    const ada = await signedInAt(provider.url)

    const script = join(import.meta.dirname, 'support/authlib_client.py')
    const env = { ...process.env, no_proxy: '127.0.0.1' }
    const args = [script, provider.url, 'python', SECRET, REDIRECT]
    const python = spawn(programOf('authlib'), args, { env })
    onTestFinished(() => void python.kill())
    const errors = text(python.stderr)
    const lines = createInterface(python.stdout)[Symbol.asyncIterator]()
    const nextLine = async () => (await lines.next()).value ?? expect.fail(await errors)

    python.stdin.end(`${await ada.allow(await nextLine())}\n`)
    expect(JSON.parse(await nextLine())).toEqual({
      subject: provider.adaId,
      email: ADA.email,
      hasRotated: true,
      wasActive: true,
      isActive: false,
      ownScope: 'orders:read',
    })
  })
})
