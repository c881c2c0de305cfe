import { nativePlatform } from '../core/platform/native.js'
import { guardRedirects } from '../core/platform/redirects.js'
import type { Database } from '../service/database/database.js'
import { doAlone } from '../service/database/lease.js'
import { migrate } from '../service/database/migrate.js'
import { closeToOtherRoles } from '../service/database/postgres-grants.js'
import { openBinding } from '../service/device-binding/open.js'
import { HEALTH_MS, probe } from '../service/health.js'
import { createCookies } from '../service/http/cookies.js'
import { createLogger } from '../service/logger.js'
import { createMetrics } from '../service/metrics/metrics.js'
import { newId } from '../service/secrets/random.js'
import type { Vault } from '../service/secrets/vault.js'
import { openStorage, type Storage } from '../service/storage.js'
import type { Context } from './context.js'
import { createLimitSignIn } from './limits.js'
import { createLogouts } from './logout/index.js'
import { migrations } from './migrations.js'
import { createFetch } from './network.js'
import type { Settings } from './options.js'
import { createTargets } from './proxy/target.js'
import { BINDING_PATH } from './routes/binding.js'
import { isSessionId } from './rules/session-id.js'
import { bindingTableOf } from './sessions/binding-table.js'
import { createSessions } from './sessions/index.js'
import { createSqlTable, TABLE_NAMES, type Tables } from './sessions/sql-table.js'

export const SQLITE_FILE = 'gateway.db'

export const readInstall = ({ db }: Database<Tables>) =>
  db
    .selectFrom('gateway_settings')
    .select('value')
    .where('name', '=', 'install')
    .executeTakeFirstOrThrow()

/** Gives the install's id. It is stored sealed, so that a wrong secret stops the start. */
async function installIdOf(database: Database<Tables>, vault: Vault): Promise<string> {
  const value = await vault.seal('gateway-install', newId().slice(-8))
  await database.db
    .insertInto('gateway_settings')
    .values({ name: 'install', value })
    .onConflict((conflict) => conflict.doNothing())
    .execute()
  const stored = await readInstall(database)
  return vault.open<string>('gateway-install', stored.value)
}

function noteCheck({ db }: Database<Tables>): Promise<unknown> {
  const value = String(Date.now())
  return db
    .insertInto('gateway_settings')
    .values({ name: 'checked-at', value })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ value }))
    .execute()
}

/** Opens and migrates the database, and joins the parts. Any failure is a `StartupError`. */
export async function openContext(settings: Settings): Promise<Context> {
  const log = await createLogger(settings)

  async function setUp({ database, vault }: Storage<Tables>): Promise<Context> {
    await migrate(database, 'handstamp gateway', migrations, { allowNewer: true })
    await closeToOtherRoles(database, [...TABLE_NAMES, 'auth_migrations'], log)
    const cookies = createCookies(await installIdOf(database, vault), settings.isHttps)
    const metrics = createMetrics()
    const table = createSqlTable(database, { readsBinding: !!settings.bindingMs })
    const bindingServices = await openBinding(settings.bindingMs, log, {
      path: settings.appPath + BINDING_PATH,
      table: bindingTableOf(table),
      cookies,
      vault,
      sessionsIn: (request) => [...cookies.read(request).keys()].filter(isSessionId),
    })
    const sessions = createSessions({
      ...settings,
      log,
      vault,
      platform: { ...nativePlatform(), fetch: createFetch(), guardRedirects },
      table,
      sweepAlone: (sweep) =>
        doAlone({ db: database.db, table: 'gateway_settings', name: 'sweep-lease' }, sweep),
      countRenewal: metrics.counter(
        'handstamp_renewals_total',
        'Renewals, by outcome.',
        'outcome',
        ['renewed', 'ended', 'failed'],
      ),
    })
    const probes = {
      read: probe(HEALTH_MS, () => readInstall(database)),
      write: probe(HEALTH_MS, () => noteCheck(database)),
    }
    const limitSignIn = createLimitSignIn(settings, { db: database.db, vault, log })
    const logouts = createLogouts(settings, { database, vault, sessions })
    return {
      ...bindingServices,
      settings,
      log,
      database,
      vault,
      cookies,
      metrics,
      probes,
      sessions,
      targets: createTargets(settings),
      limitSignIn,
      logouts,
    }
  }

  return openStorage(settings, { sqliteFile: SQLITE_FILE, log }, setUp)
}
