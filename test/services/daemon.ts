import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { vi } from 'vitest'
import { programOf } from './find.js'
import { freePort } from './listen.js'
import { owner } from './postgres.js'

/** Runs a server on a free loopback port, in a folder of its own that holds the file `config`. */
async function startDaemon(name, args, configFor, givenPort = undefined) {
  const folder = mkdtempSync(join(tmpdir(), `handstamp-${name}-`))
  const options = { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'], ...owner() }
  if (options.uid) chownSync(folder, options.uid, options.gid)
  const port = givenPort ?? (await freePort())
  writeFileSync(join(folder, 'config'), configFor(port))
  const child = spawn(programOf(name), args, options)
  const closed = once(child, 'close')
  let log = ''
  child.stderr.on('data', (chunk) => (log += chunk))

  async function stop() {
    child.kill()
    await closed
    rmSync(folder, { recursive: true, force: true })
  }
  async function knock() {
    const socket = connect(port, '127.0.0.1')
    await once(socket, 'connect').finally(() => socket.destroy())
  }
  await vi.waitFor(knock, { timeout: 20_000 }).catch(async () => {
    await stop()
    throw new Error(`${name} did not start:\n${log}`)
  })
  return { port, stop }
}

/** PgBouncer in transaction mode, in front of the database at `url`. */
export async function startPgBouncer(url) {
  const target = new URL(url)
  const { port, stop } = await startDaemon(
    'pgbouncer',
    ['config'],
    (port) => `[databases]
* = host=127.0.0.1 port=${target.port} user=postgres
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 3
`,
  )
  return { url: Object.assign(new URL(url), { port }).href, stop }
}

/** nginx with its default buffers, and `location` in its one server. */
export async function startNginx(location) {
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
  const { port, stop } = await startDaemon(
    'nginx',
    ['-p', '.', '-c', 'config', '-e', 'stderr'],
    (port) => `daemon off; master_process off; pid pid; events {}
      http {
        access_log off;
        ${folders.map((name) => `${name}_temp_path ${name};`).join(' ')}
        server { listen 127.0.0.1:${port}; ${location} }
      }`,
  )
  return { url: `http://127.0.0.1:${port}`, stop }
}

/** Apache with mod_auth_openidc. */
export function startApache(port, directives) {
  const modules = 'mpm_event authn_core authz_core authz_user auth_openidc proxy proxy_http'.split(
    ' ',
  )
  const load = (name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`
  const config = `${modules.map(load).join('\n')}
    ServerName localhost
    Listen 127.0.0.1:${port}
    PidFile pid
    ErrorLog "|$cat >&2"
    DocumentRoot .
    ${directives}`
  const args = ['-d', '.', '-f', 'config', '-X']
  return startDaemon('modAuthOpenIdc', args, () => config, port)
}
