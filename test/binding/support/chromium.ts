import { execFile } from 'node:child_process'
import { createHash, X509Certificate } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { request as forward } from 'node:http'
import { createServer } from 'node:https'
import { connect } from 'node:net'
import { join } from 'node:path'
import { pipeline } from 'node:stream'
import { promisify } from 'node:util'
import { chromium } from '@playwright/test'
import { onTestFinished } from 'vitest'
import { tempFolder } from '../../server/support/server.js'
import { programOf } from '../../services/find.js'

let certificate

async function makeCertificate() {
  const cwd = tempFolder()
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=app.test'
  const files = '-addext subjectAltName=DNS:app.test,DNS:*.app.test -keyout key -out cert'
  await promisify(execFile)(programOf('openssl'), `${request} ${files}`.split(' '), { cwd })
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(cwd, name)))
  const publicKey = new X509Certificate(cert).publicKey.export({ type: 'spki', format: 'der' })
  return { key, cert, hash: createHash('sha256').update(publicKey).digest('base64') }
}

/**
 * A proxy that ends TLS for `app.test`, before the loopback server at `front.target`. `faults` has
 * `'down'` or `'lose reply'` by the last segment of a path, and `files` what it serves itself.
 */
export async function startFront() {
  const { key, cert } = await (certificate ??= makeCertificate())
  const sockets = new Set()

  const server = createServer({ key, cert }, (request, response) => {
    const path = request.url.split('?')[0]
    const file = front.files[path]
    if (file) return response.writeHead(200, { 'content-type': file.type }).end(file.text)
    const fault = front.faults[path.split('/device/')[1]]
    if (fault === 'down') return response.writeHead(503).end()

    const { method, headers } = request
    const upstream = forward(front.target + request.url, { method, headers }, (reply) => {
      front.seen.push(`${path} ${reply.statusCode}`)
      if (headers['sec-secure-session-id']) front.refreshed.push(headers['sec-secure-session-id'])
      if (fault === 'lose reply') return [reply, response].forEach((it) => it.destroy())
      pipeline(reply, response.writeHead(reply.statusCode, reply.headers), () => {})
    })
    pipeline(request, upstream, (error) => error && response.destroy())
  })
  server.on('upgrade', ({ url, headers }, socket) => {
    const { hostname, port } = new URL(front.target)
    const upstream = connect(Number(port), hostname)
    const lines = Object.entries(headers).map((pair) => `${pair.join(': ')}\r\n`)
    upstream.write(`GET ${url} HTTP/1.1\r\n${lines.join('')}\r\n`)
    sockets.add(socket)
    pipeline(socket, upstream, socket, () => {})
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy()
    server.close().closeAllConnections()
  })

  const url = `https://app.test:${server.address().port}`
  const front = { url, target: '', files: {}, faults: {}, seen: [], refreshed: [] }
  return front
}

const FEATURES = [
  // With its usual quota of signatures, a short `ttl` would stop the browser within seconds.
  'DeviceBoundSessions:RefreshQuota/false',
  'EnableBoundSessionCredentialsSoftwareKeysForManualTesting',
]

/** Chromium with software keys, on the profile in `folder`. Only names under `.test` resolve. */
export async function openBindingBrowser(folder = tempFolder(), { canBind = true } = {}) {
  const { hash } = await certificate
  const context = await chromium.launchPersistentContext(folder, {
    executablePath: programOf('fullChromium'),
    args: [
      '--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      '--no-proxy-server',
      '--disable-quic',
      `--ignore-certificate-errors-spki-list=${hash}`,
      ...(canBind ? [`--enable-features=${FEATURES}`] : []),
    ],
  })
  onTestFinished(() => context.close())

  return {
    context,
    folder,
    async open(url) {
      const page = await context.newPage()
      await page.goto(url)
      return page
    },
    /** Every cookie, as malware would take them. */
    async cookieHeader() {
      const cookies = await context.cookies()
      return cookies.map(({ name, value }) => `${name}=${value}`).join('; ')
    },
  }
}
