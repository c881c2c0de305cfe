import { idempotencyMigrations } from '../console/idempotency.js'
import type { ApiContext, DemoAccount } from '../console/modules.js'
import { boardRoutes } from './boards/routes.js'
import { boardMigrations } from './boards/tables.js'
import { householdLedgerRoutes, ownLedgerRoutes } from './ledger/access.js'
import { householdMigrations, ledgerMigrations } from './ledger/tables.js'
import { createDemoAccounts } from './samples/accounts.js'
import { demoMigrations } from './samples/tables.js'

/** Creates the demo's tables and accounts, and adds its routes. */
export async function addDemo({ auth, api }: ApiContext): Promise<DemoAccount[]> {
  const plugins: { organizations?: unknown } = auth.plugins
  await auth.migrate('demo', demoMigrations)
  await auth.migrate('idempotency', idempotencyMigrations)
  await auth.migrate('ledger', ledgerMigrations)
  await auth.migrate('boards', boardMigrations)
  api.route('/ledger', ownLedgerRoutes(auth))
  if (plugins.organizations) {
    await auth.migrate('households', householdMigrations)
    api.route('/households/:organization/ledger', householdLedgerRoutes(auth))
  }
  api.route('/', boardRoutes(auth))
  return createDemoAccounts(auth)
}
