import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { createAuthServer } from 'handstamp/server'
import { expect } from 'vitest'
import { PASSWORD } from '../../../server/support/browser.js'
import { browserAt } from '../../../server/support/programs.js'
import { freePort } from '../../../services/listen.js'
import { startProgram } from '../../../services/program.js'

export const SECRET = 'a-client-secret-for-tests'
export const ADA = { username: 'ada', name: 'Ada Lovelace', email: 'ada@example.test' }

async function ok(replying) {
  const { status, text, body } = await replying
  expect(status, text).toBeLessThan(300)
  return body
}

/** Ada, signed in at the provider, who makes the calls that its pages would make. */
export async function signedInAt(url) {
  const browser = browserAt(url)
  await ok(browser.signIn('ada'))
  const user = {
    browser,
    /** The scopes of each question that she has been asked. */
    asked: [],

    /** Follows an authorization URL, and gives the URL to which she is sent back. */
    async allow(authorizationUrl) {
      const visit = await fetch(authorizationUrl, { redirect: 'manual' })
      const page = visit.headers.get('location') ?? (await visit.text())
      expect(page).toContain(`${url}/consent?request=`)
      const path = `/auth/oauth/requests/${new URL(page).searchParams.get('request')}/answer`
      let next = await ok(browser.post(path))
      if (next.step === 'consent') {
        user.asked.push(next.scopes.map(({ name }) => name).join(' '))
        next = await ok(browser.post(path, { allow: true }))
      }
      return new URL(next.redirect)
    },
    allowDevice: (userCode) =>
      ok(browser.post('/auth/oauth/device/answer', { userCode, allow: true })),
  }
  return user
}

/** The built `handstamp serve`, with a config file that gives `options` to `oauthProvider`. */
export async function serveProvider(options, { env = {}, config = undefined } = {}) {
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const data = mkdtempSync(join(tmpdir(), 'handstamp-provider-'))
  const auth = await createAuthServer({ url, data, logLevel: 'silent' })
  const ada = await auth.users.create({ ...ADA, emailVerified: true, password: PASSWORD })
  await auth.close()

  const file = resolve(config ?? join(import.meta.dirname, 'handstamp.config.js'))
  const server = await startProgram(
    process.execPath,
    [resolve('dist/cli/main.js'), 'serve', '--port', port, '--data', data, '--config', file],
    { PROVIDER_OPTIONS: JSON.stringify(options), ...env },
  )
  return {
    url,
    data,
    adaId: ada.id,
    async stop() {
      await server.stop()
      rmSync(data, { recursive: true, force: true })
    },
  }
}
