import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { startNode } from '../programs.js'
import { API, API_SCOPE, CLIENT, scopeOf } from './client.js'
import { openOidcProvider } from './oidc-provider-options.js'

export async function startOidcProvider(folder, active, total) {
  const file = join(mkdtempSync(join(folder, 'peer-')), 'oidc-provider.db')
  const { provider, database } = openOidcProvider(file)
  const client = await provider.Client.find(CLIENT.id)
  const addAccount = database.prepare('insert into accounts values (?, ?)')
  const [refreshTokens, accessTokens] = [[], []]

  database.exec('begin')
  for (let index = 0; index < total; index++) addAccount.run(`user${index}`, `User ${index}`)
  for (let index = 0; index < active; index++) {
    const [accountId, scope] = [`user${index}`, scopeOf(index)]
    const grant = new provider.Grant({ accountId, clientId: CLIENT.id })
    grant.addOIDCScope(scope.replace(` ${API_SCOPE}`, ''))
    grant.addResourceScope(API, API_SCOPE)
    const grantId = await grant.save()
    const given = { accountId, client, grantId, scope, gty: 'authorization_code' }
    refreshTokens.push(await new provider.RefreshToken({ ...given, resource: API }).save())
    // It introspects no JWT, so these are opaque.
    accessTokens.push(await new provider.AccessToken(given).save())
  }
  database.exec('commit').close()

  return {
    server: await startNode('provider/oidc-provider-server.js', [file]),
    paths: { token: '/token', introspection: '/token/introspection' },
    refreshTokens,
    accessTokens,
  }
}
