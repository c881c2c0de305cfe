import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { sql } from 'kysely'
import { expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { createDeferred } from '../../src/core/deferred.js'
import { startApi } from '../gateway/support/api.js'
import { createVisitor, outcomeOf } from '../gateway/support/visitor.js'
import { PASSWORD, times } from './support/browser.js'
import { onEachDatabase } from './support/each-database.js'
import { handstamp } from './support/programs.js'
import { eventually, tempFolder } from './support/server.js'

const METRICS_TOKEN = 'a-token-for-metrics'

/** A config file with `options`. It notes each process that runs it, and fails while `broken` exists. */
function writeConfig(options) {
  const folder = tempFolder()
  const [file, pids, broken] = ['config.mjs', 'pids', 'broken'].map((it) => join(folder, it))
  writeFileSync(
    file,
    `import { appendFileSync, existsSync } from 'node:fs'
    appendFileSync(${JSON.stringify(pids)}, process.pid + ' ')
    if (existsSync(${JSON.stringify(broken)})) throw new Error('A slip in the file')
    export default { data: ${JSON.stringify(join(folder, 'data'))}, ${options} }`,
  )
  return {
    file,
    pids: () => readFileSync(pids, 'utf8').trim().split(' ').map(Number),
    breakIt: () => writeFileSync(broken, ''),
  }
}

/** A process whose parent has died may stay listed until someone collects it. */
const isRunning = (pid) =>
  existsSync(`/proc/${pid}/stat`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))

/** On a connection of its own, so that the workers take turns. */
async function ask(url, headers = {}) {
  const [response] = await once(get(url, { agent: false, headers }), 'response')
  return { status: response.statusCode, body: await text(response) }
}

const statusesOf = async (url, headers?) => {
  const statuses = []
  for (let turn = 0; turn < 6; turn++) statuses.push((await ask(url, headers)).status)
  return [...new Set(statuses)]
}

const scrape = async (url) =>
  (await ask(`${url}/metrics`, { authorization: `Bearer ${METRICS_TOKEN}` })).body

const workersIn = (metrics, start) =>
  metrics
    .split('\n')
    .filter((line) => line.match(start))
    .map((line) => line.match(/\{worker="(\d+)"/)[1])
    .sort()

async function runTwo(args, env = {}) {
  const variables = { HANDSTAMP_WORKERS: '2', HANDSTAMP_METRICS_TOKEN: METRICS_TOKEN, ...env }
  const running = handstamp(args, { env: variables })
  const service = await running.listening()
  await eventually(() => expect(service.output.stdout).toContain('Running 2 workers.'))
  return { ...service, ended: running.ended }
}

onEachDatabase((start, newStore) => {
  test('on PostgreSQL, each of eight workers opens five connections', async (context) => {
    vi.stubEnv('WORKER_OF_HANDSTAMP', JSON.stringify({ number: 1, count: 8 }))
    onTestFinished(() => void vi.unstubAllEnvs())
    const { db, dialect } = (await start()).auth
    if (dialect !== 'postgres') context.skip()
    const query = sql`select pg_backend_pid() as pid, pg_sleep(0.05)`
    const results = await Promise.all(times(20, () => query.execute(db)))
    expect(new Set(results.map(({ rows }) => rows[0].pid)).size).toBe(5)
  })

  test('two workers start once, share sessions and metrics, outlive a kill, and drain', async () => {
    const { database = '', secret = '' } = await newStore()
    const config = writeConfig(`hooks: {
      async beforeSignUp() {
        console.log('Signing up')
        await new Promise((resolve) => setTimeout(resolve, 500))
      },
    }`)
    const env = { HANDSTAMP_DATABASE: database, HANDSTAMP_SECRET: secret }
    const service = await runTwo(['serve', '--demo', '--config', config.file], env)
    const { url, output } = service
    expect(output.stdout.match(/Ready at|Demo accounts/g)).toEqual(['Ready at', 'Demo accounts'])
    expect(JSON.parse((await ask(`${url}/.well-known/jwks.json`)).body).keys).toHaveLength(1)

    const admin = service.browser()
    await admin.signIn('admin', output.stdout.match(/admin +(\S+)/)[1])
    const asAdmin = [`${url}/auth/me`, { authorization: `Bearer ${admin.token}` }]
    expect(await statusesOf(...asAdmin)).toEqual([200])
    const metrics = await scrape(url)
    expect(workersIn(metrics, /^handstamp_requests_total.*auth\/me/)).toEqual(['1', '2'])
    expect(metrics.match(/# TYPE handstamp_requests_total/g)).toHaveLength(1)

    // The replacement takes no connection while it starts.
    process.kill(config.pids()[0], 'SIGKILL')
    await eventually(() => expect(output.stderr).toContain('A worker has ended (SIGKILL)'))
    const seen = new Set()
    await eventually(async () => {
      for (const status of await statusesOf(...asAdmin)) seen.add(status)
      expect(workersIn(await scrape(url), /^process_resident/)).toEqual(['1', '2'])
    })
    expect([...seen]).toEqual([200])
    await admin.post('/auth/sign-out')
    expect(await statusesOf(...asAdmin)).toEqual([401])

    const signUps = times(4, (n) =>
      service.browser().post('/auth/sign-up', { username: `kim${n}`, password: PASSWORD }),
    )
    await eventually(() => expect(output.stdout.match(/Signing up/g)).toHaveLength(4))
    // A terminal sends Ctrl-C to every process, and a supervisor signals only the first.
    if (database) for (const pid of config.pids().slice(1)) process.kill(pid, 'SIGINT')
    const { code, stdout } = await service.stop(database ? 'SIGINT' : 'SIGTERM')
    for (const { status } of await Promise.all(signUps)) expect(status).toBeLessThan(300)
    expect([code, stdout.match(/Ready at/g).length]).toEqual([0, 1])
    expect(config.pids().map(isRunning)).toEqual([false, false, false])
  }, 120_000)

  test("the gateway's workers forward sockets, and finish their calls when the primary is killed", async () => {
    const api = await startApi()
    onTestFinished(api.stop)
    const config = writeConfig(`block: ['/login', '/refresh'], backend: {
    baseURL: '${api.baseURL}',
    signIn: async (json, http) => (await http.post('/login', { json })).body,
    renew: async (json, http) => (await http.post('/refresh', { json })).body,
  }`)
    const { database = '', secret = '' } = await newStore()
    const env = { HANDSTAMP_DATABASE: database, HANDSTAMP_SECRET: secret }
    const { url, child, ended } = await runTwo(['gateway', config.file], env)
    const visitor = createVisitor(url)
    await visitor.signIn()
    const headers = { cookie: visitor.cookie() }
    api.expire()
    const calls = await Promise.all(times(8, () => ask(`${url}/api/orders`, headers)))
    expect(calls.map(({ status }) => status)).toEqual(times(8, () => 200))
    expect(api.callsTo('/refresh')).toHaveLength(1)
    expect(workersIn(await scrape(url), /^handstamp_renewals.*renewed/)).toEqual(['1', '2'])

    const sockets = times(4, () => new WebSocket(`${url}/api/feed`, { origin: url, headers }))
    await Promise.all(sockets.map((socket) => once(socket, 'message')))
    const closed = Promise.all(sockets.map((socket) => once(socket, 'close')))
    expect(await outcomeOf(visitor.post('sign-out', { session: visitor.session }))).toBe('204')
    expect(await statusesOf(`${url}/api/orders`, headers)).toEqual([401])
    await closed

    // Guesses that are all under way at once get no more than the limit, though two workers take them.
    const { promise: mayAnswer, resolve: letAnswer } = createDeferred()
    let judged = 0
    api.routes['/login'] = () => (judged++, mayAnswer.then(() => [401, {}]))
    const guess = () => outcomeOf(visitor.post('sign-in', { credentials: { name: 'bob' } }))
    const guesses = times(30, () => guess().finally(() => judged++))
    await eventually(() => expect(judged).toBe(30))
    letAnswer()
    const refused = (await Promise.all(guesses)).filter((it) => it.startsWith('429'))
    expect(refused.length).toBeGreaterThanOrEqual(20)
    delete api.routes['/login']

    await visitor.signIn()
    let answer
    api.routes['/slow'] = () => new Promise((resolve) => (answer = resolve))
    const slow = outcomeOf(visitor.call('/slow'))
    await eventually(() => expect(answer).toBeDefined())
    child.kill('SIGKILL')
    await eventually(() => expect(config.pids().filter(isRunning)).toHaveLength(1))
    answer([200, {}])
    expect(await slow).toBe('200')
    // The workers have the same output, which closes with the last of them.
    await ended
  }, 120_000)
})

test('replacements that cannot start wait ever longer, and it exits once none serves', async () => {
  const config = writeConfig('')
  const { url, output, ended } = await runTwo(['serve', '--config', config.file])
  const [first, second] = config.pids()
  config.breakIt()
  process.kill(first, 'SIGKILL')
  await eventually(() => expect(output.stderr).toMatch(/in 100 ms[^]*A slip[^]*in 200 ms/))
  expect(await statusesOf(`${url}/healthz`)).toEqual([200])
  process.kill(second, 'SIGKILL')
  expect((await ended).code).toBe(1)
}, 120_000)

test.for([
  ['HANDSTAMP_IDLE_TTL', '3', { HANDSTAMP_IDLE_TTL: 'soon' }],
  ['whole number', '0', {}],
  ['whole number', 'many', {}],
])('a wrong setting is reported once: %s with --workers %s', async ([cause, count, env]) => {
  const args = ['serve', '--workers', count, '--data', tempFolder()]
  expect(await handstamp(args, { env }).ended).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`^error: .*${cause}.*\n$`)),
  })
})

test('with one worker, the command serves by itself', async () => {
  const config = writeConfig('')
  const { child } = await handstamp([
    'serve',
    '--workers',
    '1',
    '--config',
    config.file,
  ]).listening()
  expect(config.pids()).toEqual([child.pid])
})
