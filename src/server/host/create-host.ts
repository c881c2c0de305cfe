import { prepareLookup } from '../../service/database/lookup.js'
import type { Context } from '../identity/context.js'
import { transaction } from '../identity/database/transaction.js'
import type { Feature } from '../identity/feature.js'
import { isPrintable } from '../identity/input/identifiers.js'
import type { Host } from '../plugin/host.js'
import type { Mount } from './mount.js'
import { auditService } from './services/audit.js'
import { credentialsService } from './services/credentials.js'
import { eventsService } from './services/events.js'
import { limitsService } from './services/limits.js'
import { mailService } from './services/mail.js'
import { sessionsService } from './services/sessions.js'
import { ticketsService } from './services/tickets.js'
import { tokensService } from './services/tokens.js'
import { usersService } from './services/users.js'
import { vaultService } from './services/vault.js'
import { settingsFor } from './settings.js'

/** It is made for one plugin alone, so nothing that a plugin does to it reaches any other. */
export function createHost(ctx: Context, mount: Mount): Host {
  const { database } = ctx
  return Object.freeze({
    db: ctx.db,
    dialect: database.dialect,
    transaction: (work) => transaction(ctx, (ctx) => work(mount.hostIn(ctx))),
    async lock(name) {
      if (!ctx.effects)
        throw new TypeError('A lock lasts until its transaction ends, so start one.')
      await database.lock(ctx.db, mount.prefix + name)
    },
    scan: (read) => database.scan(read),
    prepareLookup(query, column) {
      const lookup = prepareLookup(database, query, column)
      // PostgreSQL refuses a NUL, which would fail the other requests in the same query too.
      return async (key) => (isPrintable(key) ? lookup(key) : undefined)
    },
    plugin<Api>(id: string) {
      const features: readonly Feature[] = ctx.features
      return features.find((it) => it.id === id && it.isListed)?.api?.(ctx) as Api | undefined
    },

    users: usersService(ctx, mount),
    credentials: credentialsService(ctx, mount),
    sessions: sessionsService(ctx, mount),
    tickets: ticketsService(ctx, mount),
    limits: limitsService(ctx),
    audit: auditService(ctx),
    events: eventsService(ctx, mount),
    mail: mailService(ctx, mount),
    vault: vaultService(ctx, mount),
    tokens: tokensService(ctx, mount),
    ...settingsFor(ctx.settings, mount),
    log: { ...ctx.log },
  } satisfies Host)
}
