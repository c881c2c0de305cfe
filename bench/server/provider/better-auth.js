import { hash, randomBytes } from 'node:crypto'
import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { betterAuth } from 'better-auth'
import { getMigrations } from 'better-auth/db/migration'
import { beside, cloneRows } from '../clone-rows.js'
import { startNode } from '../programs.js'
import { providerOptions } from './better-auth-options.js'
import { API, API_SCOPE, CLIENT, REDIRECT, scopeOf } from './client.js'

const stored = (secret) => hash('sha256', secret, 'base64url')

export async function startBetterAuth(folder, active, total) {
  const file = join(mkdtempSync(join(folder, 'peer-')), 'better-auth.db')
  const options = providerOptions(file)
  const { database } = options
  database.pragma('synchronous = off')
  await (await getMigrations(options)).runMigrations()
  const { adapter, internalAdapter } = await betterAuth(options).$context
  const create = (model, data) => adapter.create({ model, data })

  await create('oauthClient', {
    clientId: CLIENT.id,
    clientSecret: stored(CLIENT.secret),
    redirectUris: [REDIRECT],
    grantTypes: ['authorization_code', 'refresh_token', 'client_credentials'],
    clientCredentialsScopes: [API_SCOPE],
    tokenEndpointAuthMethod: 'client_secret_post',
  })
  const [refreshTokens, accessTokens] = [[], []]
  for (let index = 0; index < active; index++) {
    const name = `user${index}`
    const user = await internalAdapter.createUser({ name, email: `${name}@example.test` })
    async function newToken(model) {
      const token = randomBytes(16).toString('hex')
      await create(model, {
        token: stored(token),
        clientId: CLIENT.id,
        userId: user.id,
        scopes: scopeOf(index).split(' '),
        resources: [API],
        createdAt: new Date(),
        expiresAt: new Date(Date.now() + 86_400_000),
      })
      return token
    }
    refreshTokens.push(await newToken('oauthRefreshToken'))
    accessTokens.push(await newToken('oauthAccessToken'))
  }
  const columns = database.pragma('table_info("user")').map(({ name }) => name)
  const changes = { id: beside('id'), email: 'n || email' }
  database.exec(cloneRows('user', columns, total / active, changes)).close()

  return {
    server: await startNode('provider/better-auth-server.js', [file]),
    paths: { token: '/api/auth/oauth2/token', introspection: '/api/auth/oauth2/introspect' },
    refreshTokens,
    accessTokens,
  }
}
