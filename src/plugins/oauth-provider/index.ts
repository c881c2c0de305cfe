import type { OAuthProviderApi } from '../../protocol/index.js'
import { definePlugin, type Host } from '../../server/plugin/index.js'
import { describeScopes } from './access.js'
import { appRoutes } from './app-routes.js'
import { callerOf, challengeFor } from './callers.js'
import { adminRoutes } from './clients/admin-routes.js'
import { registrationRoute } from './clients/registration.js'
import { connectedApps, disconnect } from './consents.js'
import { discoveryRoutes, metadataOf } from './discovery.js'
import { formPostRoute } from './flows/answers.js'
import { authorizeRoutes } from './flows/authorize.js'
import { logoutListener, noteSignOut } from './flows/backchannel.js'
import { consentRoutes } from './flows/consent.js'
import { deviceRoutes } from './flows/device.js'
import { logoutRoutes } from './flows/logout.js'
import { rulesOf, type OAuthProviderOptions } from './options.js'
import { createProvider, type Provider } from './provider.js'
import { sweep } from './sweep.js'
import { migrations } from './tables.js'
import { answerGrant } from './tokens/grants.js'
import { revoke, tokenRoutes } from './tokens/routes.js'

export type { OAuthProviderOptions }

const CONNECTED = {
  en: 'An app was connected to your account',
  ar: 'تم ربط تطبيق بحسابك',
  de: 'Eine App wurde mit Ihrem Konto verbunden',
  es: 'Se ha conectado una aplicación a tu cuenta',
  fr: 'Une application a été connectée à votre compte',
  ja: 'アカウントにアプリが連携されました',
  ko: '계정에 앱이 연결되었습니다',
  'pt-BR': 'Um aplicativo foi conectado à sua conta',
  'zh-CN': '有应用已连接到你的账号',
  'zh-TW': '有應用程式已連結至你的帳號',
}

const LIMITS = {
  // A whole company signs in from one address in the morning.
  oauth: { max: 2_000, per: '15m' },
  'oauth-allow': { max: 300, per: '15m' },
  'oauth-device': { max: 100, per: '15m' },
  'oauth-device-all': { max: 10_000, per: '15m' },
  'oauth-user-code': { max: 30, per: '15m' },
  'oauth-user-code-from': { max: 300, per: '15m' },
  'oauth-register': { max: 60, per: '1h' },
  'oauth-register-all': { max: 2_000, per: '1h' },
  'oauth-document': { max: 60, per: '15m' },
}

const routesOf = (provider: Provider) => [
  ...discoveryRoutes(provider),
  ...authorizeRoutes(provider),
  formPostRoute(provider),
  ...consentRoutes(provider),
  ...deviceRoutes(provider),
  ...logoutRoutes(provider),
  ...tokenRoutes(provider),
  registrationRoute(provider),
  ...appRoutes(provider),
  ...adminRoutes(provider),
]

/**
 * Makes the server an OAuth 2.1 and OpenID provider, for your other apps, your command-line tool and
 * AI agents.
 *
 * @example
 * oauthProvider({ clients: [{ id: 'docs', redirectUris: ['https://docs.example.com/'], trusted: true }] })
 */
export function oauthProvider(options: OAuthProviderOptions = {}) {
  const rules = rulesOf(options)
  const providers = new WeakMap<Host, Provider>()
  function providerOf(host: Host): Provider {
    if (!providers.has(host)) providers.set(host, createProvider(host, rules))
    return providers.get(host)!
  }

  return definePlugin({
    id: 'oauthProvider',
    migrations,
    limits: LIMITS,
    routes: (host) => routesOf(providerOf(host)),
    api: (host): OAuthProviderApi => ({
      appsOf: (userId) => connectedApps(host, rules, userId),
      disconnect: (userId, clientId) => disconnect(host, userId, clientId, {}),
    }),
    config: (host) => ({
      issuer: host.settings.url,
      scopes: describeScopes(rules, rules.offered),
      registration: rules.registration,
    }),
    events: ['app.connected', 'app.disconnected', 'app.signed-out'],
    notices: { 'app-connected': CONNECTED },
    listeners: (host) => ({ logout: logoutListener(providerOf(host)) }),

    callers(host) {
      const provider = providerOf(host)
      return (token, request) => callerOf(provider, token, request)
    },
    oauth(host) {
      const provider = providerOf(host)
      return {
        metadata: () => metadataOf(provider),
        keys: async () => (await provider.rsaKeys.published()).map(({ jwk }) => jwk),
        token: (request) => answerGrant(provider, request),
        revoke: (request, token) => revoke(provider, request, token),
        challenge: (request, need) => challengeFor(provider, request, need),
      }
    },

    onAppSignedOut: (host, session) => noteSignOut(host, rules, session),
    sweep,
  })
}
