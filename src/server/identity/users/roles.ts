import { fold, plain } from '../input/identifiers.js'
import type { Uses } from '../services.js'
import { rolesOf } from './queries.js'

// A role that a person types must not turn into a second one that only looks like the first. Roles
// that an app's own code gives are stored as they are.

const BUILT_IN = ['admin', 'user']

/**
 * Every role that means something here. The server's own come first, and so win a tie. It reads all
 * users, so call it outside a transaction.
 */
export async function knownRoles(ctx: Uses<'database' | 'settings'>): Promise<string[]> {
  const lists = await ctx.database.scan((db) =>
    db.selectFrom('auth_users').select('roles').distinct().execute(),
  )
  const required = ctx.settings.requireSecondFactor.filter((role) => role !== 'all')
  return [...new Set([...BUILT_IN, ...required, ...lists.flatMap(rolesOf)])]
}

const lookOf = (role: string) => fold(role).replace(/\.$/, '')

/** The known role that `typed` is in another case or width, or with a full stop. */
export function spellRole(typed: string, known: string[]): string {
  if (known.includes(typed)) return typed
  if (known.includes(plain(typed))) return plain(typed)
  return known.find((role) => lookOf(role) === lookOf(typed)) ?? plain(typed)
}

/** For roles from a form. `held` are the user's own, which spare the search through all users. */
export async function spellRoles(
  ctx: Uses<'database' | 'settings'>,
  typed: string[],
  held: string[] = [],
) {
  const areAllKnown = typed.every((role) => BUILT_IN.includes(role) || held.includes(role))
  if (areAllKnown) return typed
  const known = await knownRoles(ctx)
  return [...new Set(typed.map((role) => spellRole(role, known)))]
}
