import { z } from 'zod'
import { StartupError } from '../../service/errors.js'
import { refuseUnknownOptions } from '../../service/settings/unknown-options.js'
import type { Context } from '../identity/context.js'
import type { Feature } from '../identity/feature.js'
import type { PluginDefinition } from '../plugin/define.js'
import { adaptPlugin } from './adapt.js'
import { deleteRowsOf, textColumnsOf } from './stored-data.js'

const MEMBERS = Object.keys({
  id: true,
  after: true,
  options: true,
  checkOptions: true,
  migrations: true,
  limits: true,
  routes: true,
  api: true,
  config: true,
  contentSources: true,
  mail: true,
  notices: true,
  events: true,
  listeners: true,
  onEvent: true,
  claims: true,
  signInMethod: true,
  secondFactor: true,
  callers: true,
  oauth: true,
  members: true,
  acting: true,
  beforeRoute: true,
  beforePassword: true,
  waivesSecondFactor: true,
  beforeSignIn: true,
  credentialsAtStake: true,
  canClaimByPhone: true,
  onCredentialsDropped: true,
  onContactChanged: true,
  onAppSignedOut: true,
  onUserDeleted: true,
  sweep: true,
} satisfies Record<keyof PluginDefinition, true>)

const definition = z.object(Object.fromEntries(MEMBERS.map((name) => [name, z.unknown()])))

function checked(plugin: unknown, index: number): PluginDefinition {
  if (typeof plugin === 'function') {
    const name = plugin.name || 'plugin'
    throw new StartupError(`plugins.${index} is a function. Call it, as in ${name}().`)
  }
  const { id, routes } = Object(plugin)
  if (typeof id !== 'string' || !/^[a-z][a-z\d-]{0,39}$/i.test(id)) {
    throw new StartupError(
      `plugins.${index} must be what definePlugin gives, with an id of letters, digits and dashes.`,
    )
  }
  // A misspelt hook may be the one that removes a stranger's credentials.
  refuseUnknownOptions(definition, plugin, `plugins.${id}.`)
  if (Array.isArray(routes)) {
    throw new StartupError(`The routes of the plugin ${id} must be a function: (host) => [...].`)
  }
  return plugin as PluginDefinition
}

function requireEarlier(
  { id, after = [] }: PluginDefinition,
  index: number,
  listed: PluginDefinition[],
): void {
  const earlier = listed.slice(0, index).map((plugin) => plugin.id)
  const missing = after.find((needed) => !earlier.includes(needed))
  if (missing) throw new StartupError(`The plugin ${id} needs ${missing}() before it in plugins.`)
}

/** The option `plugins`, once it is known to hold plugins. */
export function listedIn({ plugins }: { plugins?: unknown }): PluginDefinition[] {
  if (plugins === undefined || plugins === null) return []
  if (!Array.isArray(plugins)) throw new StartupError('The option plugins must be a list.')
  const listed = plugins.map(checked)
  listed.forEach(requireEarlier)
  return listed
}

/** The feature that stands for a listed plugin, whose tables the server looks after. */
export function adaptListed(plugin: PluginDefinition): Feature {
  const { id } = plugin
  const feature = adaptPlugin(plugin, `${id}.`)
  return {
    ...feature,
    isListed: true,
    migrations: plugin.migrations,
    sealedColumns: (ctx: Context) => textColumnsOf(ctx, id),
    async onUserDeleted(ctx: Context, row, source) {
      await feature.onUserDeleted?.(ctx, row, source)
      await deleteRowsOf(ctx, id, row.id)
    },
  }
}
