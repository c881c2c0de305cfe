import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'
import { layers } from './scripts/eslint/layers.js'
import { noCycle } from './scripts/eslint/no-cycle.js'

// `src/testing` is a subpath. Any other folder of that name holds helpers for tests.
const TESTS = ['**/*.test.ts', 'src/*/**/testing/**', '{app,cli,examples}/**/testing/**']

const CORE = 'src/core/index.ts'
const PROTOCOL = 'src/protocol/index.ts'

const PLUGIN_INTERFACE = 'src/server/plugin/index.ts'

/** The identity layer, from the bottom up. Each part may import only those before it. */
const IDENTITY = `errors.ts answer-of.ts types.ts metrics.ts input/ settings/ database/ services.ts
  audit/ tickets/ mail/ events/ users/ tokens/ factors/ sessions/ limits.ts passwords/ hooks.ts accounts/
  sign-in/ apps/ upkeep/ context.ts route.ts feature.ts routes/`
  .split(/\s+/)
  .map((part) => `src/server/identity/${part}`)

/** Each folder of `src`, and what else of the project it may import. The first match applies. */
const LAYERS = [
  ['src/core/'],
  ['src/protocol/'],
  ['src/service/'],
  ['src/backends/', CORE, PROTOCOL],
  ['src/account/', CORE, PROTOCOL],
  ['src/axios/', CORE],
  ['src/http/', CORE],
  ['src/vue/', CORE, 'src/http/index.ts', 'src/account/index.ts'],
  ['src/ui/', CORE, 'src/account/index.ts', 'src/vue/index.ts', 'src/vue/use-session.ts'],
  ['src/mock/', CORE, PROTOCOL],
  ['src/testing/', 'src/core/'],
  ['src/gateway/', 'src/core/', 'src/service/'],
  ['src/config/', 'src/service/errors.ts', 'src/server/index.ts'],
  ['src/server-testing/', 'src/server/index.ts'],
  ...IDENTITY.map((part, index) => [part, ...IDENTITY.slice(0, index), 'src/service/', PROTOCOL]),
  // A new part of the identity layer can import nothing until it has a place in that list.
  ['src/server/identity/*'],
  ['src/server/plugin/', 'src/server/identity/', 'src/service/', PROTOCOL],
  ['src/server/host/', 'src/server/plugin/', 'src/server/identity/', 'src/service/', PROTOCOL],
  ['src/server/built-in/*/', PLUGIN_INTERFACE, PROTOCOL],
  ['src/plugins/*/', PLUGIN_INTERFACE, PROTOCOL],
  ['src/plugins/'],
  ['src/server/features/*/', 'src/server/identity/', 'src/service/', PROTOCOL],
  ['src/server/', 'src/service/', PROTOCOL],
]

/** Forbids imports in `files` that match any of the `[regex, reason]` pairs. */
const forbid = (files, ...patterns) => ({
  files,
  ignores: TESTS,
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: patterns.map(([regex, message]) => ({ regex, message, caseSensitive: true })) },
    ],
  },
})

/** A browser subpath may import the packages named, and no other. */
const browserSubpath = (files, packages = []) =>
  forbid(
    [files],
    [
      `^(?!\\.|(${packages.join('|')})(/|$))`,
      `Allowed packages: ${packages.join(', ') || 'none'}.`,
    ],
  )

const publicOnly = ['(^|/)(src|dist)/', 'Import a public subpath, such as handstamp/server.']

export default defineConfig(
  {
    ignores: [
      '**/dist',
      '**/.nuxt',
      '**/.output',
      '**/node_modules',
      '**/.handstamp',
      '**/.vitepress/{cache,.temp}',
    ],
  },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/essential'],
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: ts.parser } } },

  {
    // Nuxt imports its composables by itself, and names a page after its path.
    files: ['{bench,examples,test}/nuxt/**'],
    rules: { 'no-undef': 'off', 'vue/multi-word-component-names': 'off' },
  },

  // Imports run one way: cli → app → src, and inside src as LAYERS says.
  {
    plugins: { handstamp: { rules: { layers, 'no-cycle': noCycle } } },
    rules: { 'handstamp/no-cycle': 'error' },
  },
  { files: ['src/**'], ignores: TESTS, rules: { 'handstamp/layers': ['error', LAYERS] } },
  browserSubpath('src/{core,protocol,backends,account,http,testing}/**'),
  browserSubpath('src/backends/oidc{.ts,/**}', ['oauth4webapi']),
  browserSubpath('src/axios/**', ['axios']),
  browserSubpath('src/vue/**', ['vue', 'vue-router', '@vue/devtools-api']),
  browserSubpath('src/ui/**', ['vue', 'vue-router', 'uqr', '@simplewebauthn/browser']),
  browserSubpath('src/mock/**', ['msw']),
  forbid(
    ['src/nuxt/**'],
    [
      '^(\\.\\./)+(core|backends|axios|vue|account|mock|server|service|gateway|protocol|app|cli)/',
      publicOnly[1],
    ],
  ),
  {
    files: ['src/protocol/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'VariableDeclaration, FunctionDeclaration, ClassDeclaration, TSEnumDeclaration',
          message: 'src/protocol holds only types.',
        },
      ],
    },
  },
  forbid(['app/**', 'examples/**'], publicOnly, [
    '^(\\.\\./)+cli/',
    'The command imports the app.',
  ]),
  forbid(
    ['app/*/console/**'],
    publicOnly,
    ['^(\\.\\./)+cli/', 'The command imports the app.'],
    ['/(demo|dashboard)/', 'The console never imports the demo, or any other module.'],
  ),
  forbid(['cli/**'], publicOnly, ['/app/(?!api/index\\.js$)', 'Import only app/api/index.js.']),
  {
    files: ['src/core/**'],
    ignores: ['src/core/platform/**', ...TESTS],
    rules: {
      'no-restricted-globals': [
        'error',
        ...`window document globalThis location navigator localStorage sessionStorage indexedDB
            BroadcastChannel fetch setTimeout setInterval performance crypto`
          .split(/\s+/)
          .map((name) => ({ name, message: 'Only platform/ touches the outside world.' })),
      ],
    },
  },
)
