import { defineExtension } from '../extensions/define.js'
import { lazyPart } from '../extensions/lazy-part.js'
import { Key } from '../parts/icons.js'

const PUBLIC = { requiresAuth: false }
const ADMINS = { roles: ['admin'] }

/** The screens of `oauthProvider()`. */
export const oauthProviderExtension = defineExtension({
  plugin: 'oauthProvider',
  routes: [
    { path: '/consent', component: () => import('./AppConsent.vue'), meta: PUBLIC },
    { path: '/device', component: () => import('./DeviceConsent.vue') },
    { path: '/end-session', component: () => import('./EndSession.vue'), meta: PUBLIC },
    { path: '/admin/clients', component: () => import('./AdminClients.vue'), meta: ADMINS },
  ],
  menu: [{ to: '/admin/clients', label: 'clients.title', icon: Key, ...ADMINS }],
  parts: {
    'account-section': lazyPart(() => import('./ConnectedAppsSection.vue')),
    'admin-user-section': lazyPart(() => import('./UserApps.vue')),
  },
  messages: {
    en: () => import('./locales/en.js'),
    ar: () => import('./locales/ar.js'),
    de: () => import('./locales/de.js'),
    es: () => import('./locales/es.js'),
    fr: () => import('./locales/fr.js'),
    ja: () => import('./locales/ja.js'),
    ko: () => import('./locales/ko.js'),
    'pt-BR': () => import('./locales/pt-BR.js'),
    'zh-CN': () => import('./locales/zh-CN.js'),
    'zh-TW': () => import('./locales/zh-TW.js'),
  },
})
