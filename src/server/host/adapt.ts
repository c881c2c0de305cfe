import { isId } from '../../service/secrets/random.js'
import type { Context } from '../identity/context.js'
import type { Feature } from '../identity/feature.js'
import type { Draft } from '../identity/mail/types.js'
import { toUser } from '../identity/users/queries.js'
import type { PluginDefinition } from '../plugin/define.js'
import type { Host } from '../plugin/host.js'
import { toAccount } from './account.js'
import { adaptRoute } from './adapt-routes.js'
import { aboutUser, adaptSecondFactor, adaptSignInMethod } from './adapt-sign-in.js'
import { createHost } from './create-host.js'
import type { Mount } from './mount.js'
import { toPluginRequest } from './request.js'
import { settingsFor } from './settings.js'

// A plugin's members take a host and accounts. The identity layer calls with its context and rows.

function mountOf({ id, options = {} }: PluginDefinition, prefix: string): Mount {
  const hosts = new WeakMap<Context, Host>()
  const mount: Mount = {
    id,
    options,
    prefix,
    hostIn(ctx) {
      if (!hosts.has(ctx)) hosts.set(ctx, createHost(ctx, mount))
      return hosts.get(ctx)!
    },
  }
  return mount
}

function mailJobsOf(mount: Mount, { mail = {} }: PluginDefinition): Feature['mailJobs'] {
  const jobs = Object.entries(mail).map(([kind, write]) => {
    async function draft(ctx: Context, job: object): Promise<Draft | undefined> {
      const written = await write(mount.hostIn(ctx), job)
      if (!written) return undefined
      const { to, locale, subject, blocks, language = 'en', data = {} } = written
      return { to, locale, kind, data, language, wording: { subject, blocks } }
    }
    return [kind, draft]
  })
  return Object.fromEntries(jobs)
}

const callersOf =
  (mount: Mount, callers: NonNullable<PluginDefinition['callers']>): Feature['callers'] =>
  (ctx) => {
    const holderOf = callers(mount.hostIn(ctx))
    return async (token, request) => {
      const holder = await holderOf(token, request)
      if (!holder) return undefined
      const { kind, scopes, organization, client, userId } = holder
      if (kind !== 'api-key' && kind !== 'app') {
        throw new TypeError(`A caller of the plugin ${mount.id} must be an api-key or an app.`)
      }
      if (userId === undefined) return { kind, scopes, organization, client }
      const row = isId(userId) && (await ctx.statements.enabledUser(userId))
      if (!row) return undefined
      return { kind, scopes, organization, client, user: toUser(ctx, row) }
    }
  }

const oauthOf =
  (mount: Mount, oauth: NonNullable<PluginDefinition['oauth']>): Feature['oauth'] =>
  (ctx) => {
    const extension = oauth(mount.hostIn(ctx))
    return {
      ...extension,
      token: (request) => extension.token(toPluginRequest(ctx, request, mount)),
      revoke: (request, token) => extension.revoke(toPluginRequest(ctx, request, mount), token),
    }
  }

function hooksOf(mount: Mount, plugin: PluginDefinition) {
  const { acting, beforeRoute, beforePassword, beforeSignIn, waivesSecondFactor } = plugin
  const { onContactChanged, onEvent, onAppSignedOut, sweep } = plugin
  const { credentialsAtStake, canClaimByPhone, onCredentialsDropped, onUserDeleted } = plugin
  const host = mount.hostIn
  return {
    allowsActing:
      acting && ((ctx: Context, user, actor) => acting.allows(host(ctx), { user, actor })),
    onActingEnded:
      acting && ((ctx: Context, ended, source) => acting.onEnded?.(host(ctx), ended, source)),
    beforeRoute:
      beforeRoute &&
      ((ctx, request, call) => beforeRoute(host(ctx), toPluginRequest(ctx, request, mount), call)),
    beforePassword:
      beforePassword &&
      ((ctx, request, attempt) =>
        beforePassword(host(ctx), toPluginRequest(ctx, request, mount), attempt)),
    waivesSecondFactor:
      waivesSecondFactor &&
      ((ctx: Context, request, row) =>
        waivesSecondFactor(host(ctx), toPluginRequest(ctx, request, mount), toAccount(ctx, row))),
    beforeSignIn:
      beforeSignIn &&
      ((ctx: Context, request, { row, method, isMultiFactor, profile, actorId, app }) => {
        const who = { user: toAccount(ctx, row), method, isMultiFactor, profile, actorId, app }
        return beforeSignIn(host(ctx), toPluginRequest(ctx, request, mount), who)
      }),
    credentialsAtStake: credentialsAtStake && aboutUser(mount, credentialsAtStake),
    canClaimByPhone: canClaimByPhone && aboutUser(mount, canClaimByPhone),
    onCredentialsDropped: onCredentialsDropped && aboutUser(mount, onCredentialsDropped),
    onContactChanged:
      onContactChanged &&
      ((ctx: Context, row, { old, source }) =>
        onContactChanged(host(ctx), toAccount(ctx, row), { old: toAccount(ctx, old), source })),
    onUserDeleted: onUserDeleted && aboutUser(mount, onUserDeleted),
    onEvent: onEvent && ((ctx: Context, event) => onEvent(host(ctx), event)),
    onAppSignedOut:
      onAppSignedOut && ((ctx: Context, session) => onAppSignedOut(host(ctx), session)),
    sweep: sweep && ((ctx: Context) => sweep(host(ctx))),
  } satisfies Partial<Feature>
}

/** The feature that stands for a plugin, apart from what it stores. `Mount` explains `prefix`. */
export function adaptPlugin(plugin: PluginDefinition, prefix: string): Feature {
  const { id, checkOptions, routes, api, config, contentSources } = plugin
  const { claims, callers, oauth, members, listeners } = plugin
  const mount = mountOf(plugin, prefix)
  const host = mount.hostIn
  return {
    id,
    options: plugin.options,
    checkOptions: checkOptions && ((settings) => checkOptions(settingsFor(settings, mount))),
    limits: plugin.limits,
    routes: routes && ((ctx) => routes(host(ctx)).map((route) => adaptRoute(mount, route))),
    api: api && ((ctx) => api(host(ctx))),
    config: config && ((ctx) => config(host(ctx))),
    contentSources: contentSources && ((ctx) => contentSources(host(ctx))),
    mailJobs: mailJobsOf(mount, plugin),
    notices: plugin.notices,
    events: plugin.events,
    listeners: listeners && ((ctx) => listeners(host(ctx))),
    claims: claims && ((ctx, user) => claims(host(ctx), user)),
    signInMethod: plugin.signInMethod && adaptSignInMethod(mount, plugin.signInMethod),
    secondFactor: plugin.secondFactor && adaptSecondFactor(mount, plugin.secondFactor),
    callers: callers && callersOf(mount, callers),
    oauth: oauth && oauthOf(mount, oauth),
    members: members && ((ctx) => members(host(ctx))),
    ...hooksOf(mount, plugin),
  }
}
