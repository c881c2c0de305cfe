import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { sql } from 'kysely'
import { createAuthServer } from '../../../dist/src/server/index.js'
import { startNode } from '../programs.js'
import { seedHandstamp } from '../seed-handstamp.js'
import { CLIENT, formOf, jsonOf, REDIRECT, scopeOf } from './client.js'
import config from './handstamp.config.js'

/** The code flow, for a user who is signed in. */
async function grant(auth, { accessToken }, scope) {
  const send = (path, init) => auth.fetch(new Request(auth.url + path, { method: 'POST', ...init }))
  const asked = { client_id: CLIENT.id, redirect_uri: REDIRECT, response_type: 'code', scope }
  const visit = await send('/oauth/authorize', { body: new URLSearchParams(asked) })
  const id = new URL(visit.headers.get('location')).searchParams.get('request')
  const headers = { authorization: `Bearer ${accessToken}`, 'content-type': 'application/json' }
  const answer = await jsonOf(send(`/auth/oauth/requests/${id}/answer`, { headers, body: '{}' }))
  const code = new URL(answer.redirect).searchParams.get('code')
  const body = formOf({ grant_type: 'authorization_code', code, redirect_uri: REDIRECT })
  return jsonOf(send('/oauth/token', { body }))
}

export async function startHandstamp(folder, active, total) {
  const data = mkdtempSync(join(folder, 'data-'))
  const sessions = await seedHandstamp({ data }, active, total)
  const auth = await createAuthServer({ ...config, data, logLevel: 'error' })
  await sql`pragma synchronous = off`.execute(auth.db)
  const grants = []
  for (let start = 0; start < active; start += 10) {
    const some = sessions.slice(start, start + 10)
    const granting = some.map((session, offset) => grant(auth, session, scopeOf(start + offset)))
    grants.push(...(await Promise.all(granting)))
  }
  await auth.close()

  const file = fileURLToPath(new URL('handstamp.config.js', import.meta.url))
  const args = ['serve', '--port', '0', '--data', data, '--config', file]
  return {
    server: await startNode('../../dist/cli/main.js', args),
    paths: { token: '/oauth/token', introspection: '/oauth/introspect' },
    refreshTokens: grants.map((it) => it.refresh_token),
    accessTokens: grants.map((it) => it.access_token),
  }
}
