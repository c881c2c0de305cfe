import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { createAuthServer } from 'handstamp/server'
import { expect } from 'vitest'
import { createBrowser, PASSWORD } from '../../../server/support/browser.js'
import { freePort } from '../../../services/listen.js'
import { startProgram } from '../../../services/program.js'

export const SECRET = 'a-client-secret-for-tests'
export const ADA = { username: 'ada', name: 'Ada Lovelace', email: 'ada@example.test' }

// The contract suite replaces the global, to break the gateway's calls. Ada's must still get through.
const { fetch } = globalThis

async function ok(replying) {
  const { status, text, body } = await replying
  expect(status, text).toBeLessThan(300)
  return body
}

/** Follows an authorization URL, and gives the path at which the consent page finds the request. */
async function requestOf(authorizationUrl) {
  const visit = await fetch(authorizationUrl, { redirect: 'manual' })
  const page = visit.headers.get('location') ?? (await visit.text())
  expect(page).toContain('/consent?request=')
  return `/auth/oauth/requests/${new URL(page).searchParams.get('request')}`
}

/** Ada, signed in at the provider, who makes the calls that its pages would make. */
export async function signedInAt(url, password = PASSWORD) {
  const browser = createBrowser({ url, fetch: (request) => fetch(request) })
  await ok(browser.signIn('ada', password))
  const user = {
    browser,
    /** The scopes of each question that she has been asked. */
    asked: [],

    /** Follows an authorization URL, and gives the URL to which she is sent back. */
    async allow(authorizationUrl) {
      const path = `${await requestOf(authorizationUrl)}/answer`
      let next = await ok(browser.post(path))
      if (next.step === 'consent') {
        user.asked.push(next.scopes.map(({ name }) => name).join(' '))
        next = await ok(browser.post(path, { allow: true }))
      }
      return new URL(next.redirect)
    },
    async cancel(authorizationUrl) {
      const path = `${await requestOf(authorizationUrl)}/cancel`
      return new URL((await ok(browser.post(path))).redirect)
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
