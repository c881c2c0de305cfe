// oauthProvider beside oidc-provider and better-auth's OAuth provider plugin, on SQLite.
import { deepEqual } from 'node:assert/strict'
import { sideBySide } from '../measure.js'
import { printGoals, printRates } from '../report.js'
import { ACTIVE, save } from '../targets.js'
import { startBetterAuth } from './better-auth.js'
import { API, API_SCOPE, formOf, jsonOf, scopeOf } from './client.js'
import { startHandstamp } from './handstamp.js'
import { startOidcProvider } from './oidc-provider.js'

const TOTAL = 100_000
const SECONDS = 2

const renewals = ({ refreshTokens }, isSignIn) =>
  refreshTokens
    .filter((_, index) => scopeOf(index).includes('openid') === isSignIn)
    .map((refresh_token) => formOf({ grant_type: 'refresh_token', resource: API, refresh_token }))

const ownToken = formOf({ grant_type: 'client_credentials', resource: API, scope: API_SCOPE })

/** `signs` lists the algorithms of a reply's tokens, which must be the same at every provider. */
const WORK = {
  'A renewal': {
    script: 'renew',
    forms: (target) => renewals(target, false),
    expected: '"access_token":"ey',
    signs: ['ES256'],
  },
  'A renewal with an ID token': {
    script: 'renew',
    forms: (target) => renewals(target, true),
    expected: '"id_token":"ey',
    signs: ['ES256', 'RS256'],
  },
  'Client credentials': {
    forms: () => [ownToken, ownToken],
    expected: '"access_token":"ey',
    signs: ['ES256'],
  },
  Introspection: {
    path: 'introspection',
    forms: ({ accessTokens }) => accessTokens.map((token) => formOf({ token })),
    expected: '"active":true',
    signs: [],
  },
}

const algorithmOf = (token) => JSON.parse(Buffer.from(token.split('.')[0], 'base64url')).alg

async function loadOf(folder, target, { script = 'form', path = 'token', forms, expected, signs }) {
  const { server, paths } = target
  const url = server.url + paths[path]
  const [body, ...others] = forms(target)
  const reply = await jsonOf(fetch(url, { method: 'POST', body }))
  deepEqual([reply.access_token, reply.id_token].filter(Boolean).map(algorithmOf), signs)
  return [{ server, script, url, file: save(folder, others), expected }]
}

export async function benchProvider(folder) {
  const targets = {
    handstamp: await startHandstamp(folder, ACTIVE, TOTAL),
    'oidc-provider': await startOidcProvider(folder, ACTIVE, TOTAL),
    'better-auth': await startBetterAuth(folder, ACTIVE, TOTAL),
  }
  const goals = []
  for (const [title, work] of Object.entries(WORK)) {
    const loads = {}
    for (const [name, target] of Object.entries(targets)) {
      loads[name] = await loadOf(folder, target, work)
    }
    const rates = await sideBySide(loads, SECONDS)
    printRates(title, Object.entries(rates))
    const goal = (peer, atLeast) => ({
      work: `${title}, to ${peer}`,
      ratio: rates.handstamp.rate / rates[peer].rate,
      atLeast,
    })
    goals.push(goal('oidc-provider', 1.5), goal('better-auth', 8))
  }
  await Promise.all(Object.values(targets).map(({ server }) => server.stop()))
  printGoals(goals)
}
