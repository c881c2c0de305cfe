import { generateKeyPairSync } from 'node:crypto'
import Database from 'better-sqlite3'
import Provider from 'oidc-provider'
import { API, API_SCOPE, CLIENT, REDIRECT } from './client.js'

const SCHEMA = `
  create table if not exists accounts (id text primary key, name text not null) without rowid;
  create table if not exists models (
    model text, id text, payload text not null, expires_at integer, primary key (model, id)
  ) without rowid`

/**
 * The calls that these grants make, each as one prepared statement. It is spared the indexes that a
 * whole adapter would keep up, to find a row by its grant, its `uid` or its user code.
 */
function adapterOn(database) {
  const upsert = database.prepare('insert or replace into models values (?, ?, ?, ?)')
  const find = database.prepare('select payload from models where model = ? and id = ?').pluck()
  const consume = database.prepare(`update models
    set payload = json_set(payload, '$.consumed', unixepoch()) where model = ? and id = ?`)
  return (model) => ({
    async upsert(id, payload, expiresIn) {
      upsert.run(model, id, JSON.stringify(payload), Date.now() + expiresIn * 1000)
    },
    async find(id) {
      const payload = find.get(model, id)
      return payload && JSON.parse(payload)
    },
    consume: async (id) => void consume.run(model, id),
  })
}

const newKey = (type, options) =>
  generateKeyPairSync(type, options).privateKey.export({ format: 'jwk' })

export function openOidcProvider(file) {
  const database = new Database(file)
  // As in handstamp, a write is on the disk before it is answered.
  database.exec(`pragma journal_mode = wal; pragma synchronous = full; ${SCHEMA}`)
  const account = database.prepare('select * from accounts where id = ?')
  const days30 = 30 * 86_400

  const provider = new Provider('http://auth.test', {
    adapter: adapterOn(database),
    clients: [
      {
        client_id: CLIENT.id,
        client_secret: CLIENT.secret,
        redirect_uris: [REDIRECT],
        grant_types: ['authorization_code', 'refresh_token', 'client_credentials'],
        token_endpoint_auth_method: 'client_secret_post',
      },
    ],
    jwks: { keys: [newKey('rsa', { modulusLength: 2048 }), newKey('ec', { namedCurve: 'P-256' })] },
    findAccount: (_, id) => account.get(id) && { accountId: id, claims: () => ({ sub: id }) },
    rotateRefreshToken: true,
    ttl: {
      ...{ AccessToken: 900, ClientCredentials: 900, IdToken: 900 },
      ...{ Grant: days30, RefreshToken: days30 },
    },
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      introspection: { enabled: true, allowedPolicy: () => true },
      resourceIndicators: {
        getResourceServerInfo: () => ({
          audience: API,
          scope: API_SCOPE,
          accessTokenFormat: 'jwt',
          jwt: { sign: { alg: 'ES256' } },
        }),
      },
    },
  })
  return { provider, database }
}
