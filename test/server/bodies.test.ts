import express from 'express'
import { Hono } from 'hono'
import { describe, expect, onTestFinished, test } from 'vitest'
import { listen, listenFetch } from '../services/listen.js'
import { newSqlite, starterOn } from './support/server.js'

const PASSWORD = 'grüne Wälder blühen'
const [JSON_TYPE, FORM_TYPE] = ['application/json', 'application/x-www-form-urlencoded']

const inExpress =
  (...before) =>
  (auth) =>
    listen(express().use(...before, auth.express.routes))

const inHono = (read) => (auth) => {
  const app = new Hono().use((c, next) => read(c.req).then(next, next))
  return listenFetch(app.use(auth.routes).fetch)
}

function asText(request, _response, next) {
  request.setEncoding('utf8')
  next()
}

function withListener(request, _response, next) {
  request.on('readable', () => {})
  next()
}

const HOSTS = {
  'auth.fetch': (auth) => listenFetch((request) => auth.fetch(request)),
  Express: inExpress(),
  'Express, after its parsers': inExpress(express.json(), express.urlencoded()),
  'Express, after express.text()': inExpress(express.text({ type: '*/*' })),
  'Express, after express.raw()': inExpress(express.raw({ type: '*/*' })),
  'Express, after setEncoding': inExpress(asText),
  'Express, with a listener for readable': inExpress(withListener),
  'Hono, after json()': inHono((request) => request.json()),
  'Hono, after arrayBuffer()': inHono((request) => request.arrayBuffer()),
  'Hono, after parseBody()': inHono((request) => request.parseBody()),
}

async function startIn(host) {
  const server = await starterOn(newSqlite)({ passwordGrant: true })
  const { url, stop } = await host(server.auth)
  async function post(path, type, body) {
    const headers = { 'content-type': type }
    const response = await fetch(url + path, { method: 'POST', headers, body })
    return `${response.status} ${await response.text()}`
  }
  onTestFinished(stop)
  return { ...server, post }
}

const grantWith = (password) => `grant_type=password&username=ann&password=${password}`

describe.each(Object.keys(HOSTS))('in %s', (name) => {
  test('a body in Latin-1 is refused, and the same in UTF-8 is taken', async () => {
    const { auth, post } = await startIn(HOSTS[name])
    const signUp = JSON.stringify({ username: 'ann', password: PASSWORD })
    const latin1 = (text) => Buffer.from(text, 'latin1')

    expect(await post('/auth/sign-up', JSON_TYPE, latin1(signUp))).toMatch(/^400.*not UTF-8/)
    expect(await auth.users.find('ann')).toBeUndefined()
    expect(await post('/auth/sign-up', JSON_TYPE, signUp)).toMatch(/^20/)

    const grant = (body) => post('/oauth/token', FORM_TYPE, body)
    expect(await grant(grantWith(encodeURIComponent(PASSWORD)))).toMatch(/^200/)
    expect(await grant(latin1(grantWith(PASSWORD)))).toMatch(/^400.*not UTF-8/)
    // Express's parser leaves such escapes as they are, so there they make a wrong password.
    const refusal = name.includes('parsers') ? /^400.*invalid_grant/ : /^400.*not UTF-8/
    expect(await grant(grantWith('gr%FCne+W%E4lder+bl%FChen'))).toMatch(refusal)
    expect(await grant(`${grantWith('a')}&password=b`)).toMatch(/^400.*given twice/)

    const deep = `{"username":${'['.repeat(20_000)}${']'.repeat(20_000)}}`
    expect(await post('/auth/sign-up', JSON_TYPE, deep)).toMatch(/^400.*levels/)
  })
})

test('a form that Hono has kept only as fields is refused too', async () => {
  const { post } = await startIn(inHono((request) => request.formData()))
  expect(await post('/oauth/token', FORM_TYPE, grantWith('gr%FCne'))).toMatch(/^400.*not UTF-8/)
})

test('a percent sign that begins no escape stays as it is', async () => {
  const { add, post } = await startIn(HOSTS.Express)
  await add('ann', { password: 'all-of-it-100%-sure' })
  expect(await post('/oauth/token', FORM_TYPE, grantWith('all-of-it-100%-sure'))).toMatch(/^200/)
})
