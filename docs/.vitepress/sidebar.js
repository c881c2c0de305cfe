import { readdirSync, readFileSync } from 'node:fs'

const pagesIn = (folder) =>
  readdirSync(`docs/${folder}`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name.replace('.md', '')}`)
    .sort()

const GROUPS = {
  Guide: ['getting-started', 'ui', 'routes', 'tokens', 'gateway', 'server', 'nuxt', 'deployment'],
  'The client': [
    'api',
    'ui-reference',
    'ui-extensions',
    'http-clients',
    'guarantees',
    'migrating',
    'admin-templates',
  ],
  Backends: pagesIn('backends'),
  'The server': [
    'account',
    'providers',
    'sign-in-methods',
    'customizing',
    'own-tables',
    'import',
    'app',
    'security',
    'device-binding',
  ],
  Plugins: [
    'plugins',
    'organizations',
    'sso',
    'api-keys',
    'oauth-provider',
    'events',
    'magic-link',
    'captcha',
  ],
  Tools: ['testing', 'mocks', 'doctor', 'troubleshooting', 'benchmarks'],
  中文: ['zh/getting-started', 'zh/gateway', 'zh/nuxt'],
}

const listed = ['README', ...Object.values(GROUPS).flat()]
const unlisted = pagesIn('.').filter((page) => !listed.includes(page.replace('./', '')))
if (unlisted.length > 0) throw new Error(`Add these pages to the sidebar: ${unlisted.join(', ')}`)

const titleOf = (page) => readFileSync(`docs/${page}.md`, 'utf8').match(/^# (.*)/)[1]

export const sidebar = Object.entries(GROUPS).map(([text, pages]) => ({
  text,
  collapsed: text === 'Backends',
  items: pages.map((page) => ({ text: titleOf(page).replaceAll('`', ''), link: `/docs/${page}` })),
}))
