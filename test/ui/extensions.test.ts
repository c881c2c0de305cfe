// @vitest-environment happy-dom
import { callRoute } from 'handstamp/account'
import { handstampServer } from 'handstamp/backends'
import * as ui from 'handstamp/ui'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { h, ref } from 'vue'
import { useRoute } from 'vue-router'
import { all, baseURL, input, open, sessionOn, shows, submit, text } from './dom.js'
import { CONFIG } from './support.js'

const ADA = { id: '1', username: 'ada', roles: ['user'], hasPassword: true }
const SIGNED_IN = [200, { accessToken: 'a', expiresIn: 900, session: 's', user: ADA }]
const CHALLENGE = [401, { code: 'challenge', challenge: { type: 'totp', token: 't' } }]

const press = (name) =>
  [...document.querySelectorAll('button')].find((it) => it.textContent.trim() === name).click()
const part = (setup, props?) => ({ setup, props })
const page = (setup) => async () => ({ default: part(setup) })

/** `answers` has a function for each path. `sent` gets the JSON of each call to one of them. */
async function openWith(extension, path, { answers = {}, config, prefix, ...options } = {}) {
  const sent = []
  const { session } = sessionOn(handstampServer({ baseURL }), (called, json) => {
    const answer = answers[called.replace('/auth', '')]
    if (called === '/auth/me') return [200, ADA]
    if (called === '/auth/config') return [200, { ...CONFIG, ...config }]
    if (called === '/auth/refresh') return [401, { code: 'session-ended' }]
    if (!answer) return [404, { code: 'not-found' }]
    sent.push(json)
    return answer(json)
  })
  const extensions = [extension]
  const routes = ui.authRoutes({ prefix, extensions })
  return { sent, session, router: await open(path, session, { routes, extensions, ...options }) }
}

test("the manual's sample adds a page and a condition to sign-up, in the reader's language", async () => {
  const folder = mkdtempSync(resolve('.samples-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const manual = readFileSync('docs/ui-extensions.md', 'utf8')
  for (const [, code, name] of manual.matchAll(/```\w+\n((?:\/\/|<!--) (\S+)[^]*?)```/g)) {
    writeFileSync(join(folder, name), code)
  }
  const { default: terms } = await import(join(folder, 'terms.ts'))

  const answers = { '/sign-up': () => [201, { user: ADA }] }
  const { sent, router } = await openWith(terms, '/sign-up', { answers, locale: 'de-AT' })
  await shows('Ich akzeptiere die AGB')
  await submit({ username: 'ada', password: 'a long phrase' })
  await shows('Akzeptieren Sie die AGB.')
  document.querySelector('.hs-box').click()
  await submit({})
  await shows('Your account is ready')
  expect(sent).toMatchObject([{ username: 'ada', termsVersion: 3 }])
  await router.push('/terms')
  expect(document.title).toBe('AGB')
})

test('only the language in use is loaded, and English stands in for one that fails', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => logged.mockRestore())
  const fr = vi.fn(async () => ({ default: { hello: 'Bonjour' } }))
  const messages = { en: { hello: 'Hello' }, fr, de: () => Promise.reject(new Error('offline')) }
  function setup() {
    const { t } = ui.useLightUi()
    return () => t('hello')
  }
  const locale = ref('de')
  await openWith({ messages, parts: { 'sign-in-button': part(setup) } }, '/sign-in', { locale })
  await shows('Hello')
  expect(fr).not.toHaveBeenCalled()
  locale.value = 'fr'
  await shows('Bonjour')
})

test.each([
  [{ hello: {} }, 1],
  [{}, 0],
])("with the plugins %j, a plugin's English is loaded %i times", async (plugins, times) => {
  const en = vi.fn(async () => ({ default: { signIn: { title: 'Hello' } } }))
  await openWith({ plugin: 'hello', messages: { en } }, '/sign-in', { config: { plugins } })
  expect(document.querySelector('h1').textContent.trim()).toBe(times ? 'Hello' : 'Sign in')
  expect(en).toHaveBeenCalledTimes(times)
})

const teams = {
  plugin: 'teams',
  routes: [
    {
      path: '/teams',
      component: page(() => {
        const { pathOf, plugin } = ui.useAuthUi()
        return () => h('a', { href: pathOf('teams/:team', { team: 'a/b' }) }, plugin('teams').word)
      }),
    },
    {
      path: '/teams/:team',
      component: page(() => {
        const { team } = useRoute().params
        const { call } = ui.useAuthUi()
        const loader = ui.useResource(() =>
          call(callRoute, 'GET /auth/teams/{team}', { params: { team } }),
        )
        return () => loader.data?.name
      }),
    },
  ],
  menu: [
    { to: '/teams', label: 'Teams' },
    { to: '/payouts', label: 'Payouts', roles: ['owner'] },
  ],
  parts: {
    'account-section': part((props) => () => `The teams of ${props.user.username}`, ['user']),
  },
}

test.each([true, false])('pages, menu entries and sections follow the plugin: %s', async (isOn) => {
  const { router } = await openWith(teams, '/teams', {
    prefix: '/id',
    config: { plugins: isOn ? { teams: { word: 'Crews' } } : {} },
    answers: { '/sign-in': () => SIGNED_IN, '/teams/7': () => [200, { name: 'Team seven' }] },
  })
  await submit({ identifier: 'ada', password: 'right' })
  await shows(isOn ? 'Crews' : 'Home')
  document.querySelector('.hs-opener').click()
  await shows('Sign out')
  expect(all('a', 'href')).toEqual([
    '/id/account',
    ...(isOn ? ['/id/teams', '/id/teams/a%2Fb'] : []),
  ])
  await router.push('/teams/7')
  await shows(isOn ? 'Team seven' : 'Home')
  await router.push('/id/account')
  expect(text().includes('The teams of ada')).toBe(isOn)
})

test('a sign-in method has a button, a step, and a page that goes on to the second factor', async () => {
  const button = part(() => {
    const signIn = ui.useCurrentSignIn()
    return () => h(ui.UiButton, { onClick: () => signIn.goTo('link') }, () => 'Mail me a link')
  })
  const landing = page(() => {
    const signIn = ui.useSignIn()
    const { call } = ui.useAuthUi()
    const link = ui.useMailLink('link', (token) =>
      call(callRoute, 'POST /auth/link', { input: { token }, asAnyone: true }),
    )
    const form = ui.useForm({}, {}, () => link.redeem((token) => signIn.send({ link: token })))
    return () =>
      h(ui.SignInSteps, () =>
        h(ui.UiForm, { form, button: `Go on as ${link.visit.value.link?.name}` }),
      )
  })
  const trust = part(() => {
    ui.useFormHook((send) => send({ trustBrowser: true }))
    return () => 'Trust this browser'
  })
  const { router, sent } = await openWith(
    {
      routes: [{ path: '/link', component: landing, meta: { guestOnly: true } }],
      parts: { 'sign-in-button': button, 'step:link': () => 'Where to?', 'form:challenge': trust },
    },
    '/sign-in',
    {
      answers: {
        '/link': () => [200, { name: 'Ada' }],
        '/sign-in': ({ code }) => (code ? SIGNED_IN : CHALLENGE),
      },
    },
  )
  press('Mail me a link')
  await shows('Where to?')
  expect(router.currentRoute.value.query).toEqual({ step: 'link' })

  await router.push('/link#token=secret')
  await shows('Go on as Ada')
  await submit({})
  await shows('Trust this browser')
  await submit({ code: '123456' })
  await shows('Home')
  expect(sent.slice(1)).toMatchObject([{ link: 'secret' }, { code: '123456', trustBrowser: true }])
  expect(sent[1]).not.toHaveProperty('trustBrowser')
})

test.for([
  ['sign-in', '/sign-in', '/sign-in', { identifier: 'ada', password: 'right' }],
  ['sign-up', '/sign-up', '/sign-up', { username: 'ada', password: 'a long phrase' }],
  ['send-code', '/sign-in?step=ask-for-code', '/code', { identifier: 'ada' }],
  ['forgot-password', '/forgot-password', '/password/forgot', { identifier: 'ada' }],
])('a widget in the form %s answers once the server asks', async ([name, at, path, values]) => {
  const captcha = part(() => {
    const isAsked = ref(false)
    ui.useFormHook(async (send) => {
      try {
        return await send(isAsked.value ? { captcha: 'solved' } : {})
      } catch (error) {
        isAsked.value = ui.failureOf(error).code === 'captcha-needed'
        throw error
      }
    })
    return () => (isAsked.value ? 'The widget' : 'No widget yet')
  })
  const { sent } = await openWith({ parts: { [`form:${name}`]: captcha } }, at, {
    config: { codeSignIn: true },
    answers: { [path]: (json) => (json.captcha ? SIGNED_IN : [403, { code: 'captcha-needed' }]) },
  })
  await shows('No widget yet')
  await submit(values)
  await shows('The widget')
  await submit({})
  await vi.waitFor(() => expect(sent).toMatchObject([values, { ...values, captcha: 'solved' }]))
})

test("a refusal with a plugin's code gets its message and its next step", async () => {
  const next = part(
    ({ failure }) =>
      () =>
        `Continue at ${failure.problem.provider}`,
    ['failure'],
  )
  await openWith(
    {
      parts: { 'failure:sso-needed': next },
      messages: { en: { errors: { 'sso-needed': 'Use work.' } } },
    },
    '/sign-in',
    { answers: { '/sign-in': () => [403, { code: 'sso-needed', provider: 'Acme' }] } },
  )
  await submit({ identifier: 'ada', password: 'right' })
  await shows('Use work.')
  await shows('Continue at Acme')
})

test('a page signs a newcomer up through its own request, and the password is cleared', async () => {
  const send = vi.fn(async () => ADA)
  const invitation = page(() => {
    const signUp = ui.useSignUp({ email: 'ada@example.test', send })
    return () => [h(ui.SignUpForm, { signUp }), signUp.created.value?.username && 'Welcome']
  })
  const routes = [{ path: '/join', component: invitation, meta: { requiresAuth: false } }]
  await openWith({ routes }, '/join', { config: { signUp: false } })
  await submit({ password: 'a long phrase' })
  await shows('Welcome')
  expect(send.mock.calls).toMatchObject([
    [{ email: 'ada@example.test', password: 'a long phrase' }],
  ])
  expect(input('password').value).toBe('')
})

const extensionFolders = readdirSync('src/ui').filter((it) =>
  existsSync(`src/ui/${it}/extension.ts`),
)

test.each(extensionFolders)('%s imports only public names', (folder) => {
  const index = readFileSync('src/ui/index.ts', 'utf8')
  const isPublic = (name, from) =>
    name in ui ||
    name in ui.icons ||
    from.endsWith('/index.js') ||
    new RegExp(`type ({ )?${name}\\b`).test(index)
  const imported = readdirSync(`src/ui/${folder}`)
    .filter((file) => /\.(ts|vue)$/.test(file) && !file.endsWith('.test.ts'))
    .map((file) => readFileSync(`src/ui/${folder}/${file}`, 'utf8'))
    .flatMap((source) => [...source.matchAll(/^import (?:type )?([^']*) from '(\.\.\/.*)'/gm)])
    .flatMap(([, names, from]) =>
      names
        .replace(/\w+ as /g, '')
        .match(/\w+/g)
        .map((name) => [name, from]),
    )
  expect(imported.length).toBeGreaterThan(3)
  expect(imported.filter(([name, from]) => !isPublic(name, from))).toEqual([])
})
