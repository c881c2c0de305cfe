import type { Context } from '../../identity/context.js'
import { tokenLimitOf } from '../../identity/sessions/binding.js'
import { signForOthers, verifyForOthers } from '../../identity/tokens/for-others.js'
import type { Host } from '../../plugin/host.js'
import type { Mount } from '../mount.js'
import { stillSignedIn } from './sessions.js'

export const tokensService = (ctx: Context, { id }: Mount): Host['tokens'] => ({
  async issue(caller, { audience, claims }) {
    if (!audience || audience === ctx.settings.url)
      throw new TypeError('Give the audience of another service.')
    const { user, sessionId, expiresAt } = await stillSignedIn(ctx, caller)
    const own = { name: `The plugin ${id}`, claims: () => claims, audience }
    const endsAt = Math.min(expiresAt, await tokenLimitOf(ctx, caller))
    return ctx.accessTokens.issue(user, sessionId, endsAt, own)
  },

  sign: (type, claims) => signForOthers(ctx, type, claims),
  verify: (type, token) => verifyForOthers(ctx, type, token),

  async keys() {
    const { id: signingId } = await ctx.keyring.signer()
    return { signingId, published: ctx.keyring.published().map((key) => ({ ...key })) }
  },
})
