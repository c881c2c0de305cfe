import type { Database } from '../service/database/database.js'
import { closeToOtherRoles } from '../service/database/postgres-grants.js'
import { openBinding } from '../service/device-binding/open.js'
import { createCookies } from '../service/http/cookies.js'
import { createLogger, type Logger } from '../service/logger.js'
import type { Queue } from '../service/queue.js'
import { addKey, createKeyring } from '../service/secrets/keyring.js'
import { newId } from '../service/secrets/random.js'
import type { Vault } from '../service/secrets/vault.js'
import { openStorage, type Storage } from '../service/storage.js'
import { migratePlugin, refuseUnlistedData, tablesOf } from './host/stored-data.js'
import { manageUsers } from './identity/accounts/manage.js'
import type { Context } from './identity/context.js'
import { migrateOwnTables } from './identity/database/migrations.js'
import { readSetting, writeSetting } from './identity/database/stored-settings.js'
import { RELATIONS, type Tables } from './identity/database/tables.js'
import type { Feature } from './identity/feature.js'
import { createOutbox } from './identity/mail/outbox.js'
import { createServerMetrics } from './identity/metrics.js'
import { createHashQueue } from './identity/passwords/queue.js'
import { bindingTableOf } from './identity/sessions/binding.js'
import { carriedSessions } from './identity/sessions/refresh-cookies.js'
import { prepareSessionStatements } from './identity/sessions/statements.js'
import type { Settings } from './identity/settings/settings.js'
import { createAccessTokens } from './identity/tokens/access.js'
import type { ClaimsSource } from './identity/tokens/claims.js'
import { createProbes } from './identity/upkeep/probes.js'
import { checkSecret } from './identity/upkeep/secret-change.js'
import { defaultFieldsOf } from './identity/users/own-fields.js'

export const SQLITE_FILE = 'handstamp.db'

/** Gives the install's id. The first process to come makes it, with the first signing key. */
const install = (database: Database<Tables>, vault: Vault) =>
  database.db.transaction().execute(async (trx) => {
    await database.lock(trx, 'install')
    const known = await readSetting(trx, 'install')
    if (known) return known
    const id = newId().slice(-8)
    await writeSetting(trx, 'install', id)
    await addKey(trx, vault, Date.now())
    return id
  })

async function prepareTables(
  database: Database<Tables>,
  features: readonly Feature[],
  log: Logger,
) {
  const own = features.filter(({ isListed }) => !isListed)
  const listed = features.filter(({ isListed }) => isListed)
  await migrateOwnTables(
    database,
    own.map(({ migrations }) => migrations ?? {}),
  )
  await refuseUnlistedData(
    database,
    listed.map(({ id }) => id),
  )

  const tables = [...RELATIONS, ...own.flatMap((feature) => feature.tables ?? [])]
  for (const { id, migrations } of listed) {
    if (migrations) await migratePlugin(database, id, migrations)
    tables.push(...(await tablesOf(database.db, id)))
  }
  await closeToOtherRoles(database, tables, log)
}

/** What adds to each access token. The context is asked for later, since it holds the result. */
function claimsSourcesOf(
  settings: Settings,
  features: readonly Feature[],
  contextOf: () => Context,
) {
  const sources: ClaimsSource[] = []
  for (const { id, claims } of features) {
    if (claims)
      sources.push({ name: `The plugin ${id}`, claims: (user) => claims(contextOf(), user) })
  }
  if (settings.claims) sources.push({ name: 'The option claims', claims: settings.claims })
  return sources
}

/** Opens and migrates the database, and joins the parts. Any failure is a `StartupError`. */
export async function openContext(
  settings: Settings,
  features: readonly Feature[],
  deliveries: Queue,
): Promise<Context> {
  const log = await createLogger(settings)
  const defaultFields = await defaultFieldsOf(settings)
  return openStorage(
    settings,
    { sqliteFile: SQLITE_FILE, log },
    async ({ database, vault }: Storage<Tables>) => {
      await prepareTables(database, features, log)
      const cookies = createCookies(await install(database, vault), settings.isHttps)
      const keyring = createKeyring(database.db, vault, settings.accessMs)
      await keyring.reload()
      await checkSecret(database.db, vault)
      const phoneRegion = settings.phoneRegion ?? (await readSetting(database.db, 'phone-region'))
      const claimsSources = claimsSourcesOf(settings, features, () => ctx)
      const appPath = new URL(settings.url).pathname.replace(/\/$/, '')
      const bindingServices = await openBinding(settings.bindingMs, log, {
        path: `${appPath}${settings.basePath}/device`,
        table: bindingTableOf(database),
        cookies,
        vault,
        sessionsIn: (request) => carriedSessions(ctx, request).map(({ id }) => id),
      })
      const ctx: Context = {
        ...bindingServices,
        settings: { ...settings, phoneRegion },
        log,
        vault,
        database,
        cookies,
        keyring,
        db: database.db,
        accessTokens: createAccessTokens(settings, keyring, vault, claimsSources),
        statements: prepareSessionStatements(database),
        metrics: createServerMetrics(),
        probes: createProbes(database, keyring.reload),
        hashQueue: createHashQueue(),
        outbox: createOutbox(),
        listeners: new Map(),
        deliveries,
        limitsTable: 'auth_limits',
        features,
        deletionHooks: [],
        defaultFields,
        manageUsers,
      }
      return ctx
    },
  )
}
