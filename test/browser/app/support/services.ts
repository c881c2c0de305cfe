import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import Provider from 'oidc-provider'
import { SMTPServer } from 'smtp-server'
import { vi } from 'vitest'
import { listen } from '../../../services/listen.js'

/** A real SMTP server on loopback. */
export async function startMailbox() {
  const unread = []
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream, { envelope }, done) {
      const raw = await text(stream)
      // Quoted-printable, which is how long lines travel.
      const body = raw.slice(raw.indexOf('\r\n\r\n')).replace(/=\r\n/g, '').replace(/=3D/g, '=')
      unread.push({ to: envelope.rcptTo[0].address, body })
      done()
    },
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  return {
    url: `smtp://127.0.0.1:${server.server.address().port}`,
    /** Waits for a mail to `address` that matches, and gives the match. */
    take: (address, pattern) =>
      vi.waitFor(
        () => {
          const index = unread.findIndex(({ to, body }) => to === address && pattern.test(body))
          if (index < 0) throw new Error(`No mail to ${address} matches ${pattern}.`)
          return pattern.exec(unread.splice(index, 1)[0].body)[0]
        },
        { timeout: 20_000 },
      ),
    stop: () => new Promise((resolve) => server.close(resolve)),
  }
}

const LOGIN = `<form method=post><input name=who aria-label=Who><button>Continue</button>
  <button formaction="?cancel">Cancel</button></form>`

/** A real OpenID provider at `localhost`, which is another site than the app's. Anyone may sign in. */
export async function startProvider(appUrl) {
  const server = await listen((request, response) => handle(request, response))
  const issuer = server.url.replace('127.0.0.1', 'localhost')
  const options = { id: 'acme', name: 'Acme', issuer, clientId: 'app', clientSecret: 'for-tests' }

  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: options.clientId,
        client_secret: options.clientSecret,
        redirect_uris: [`${appUrl}/auth/providers/acme/callback`],
      },
    ],
    claims: { openid: ['sub'], email: ['email', 'email_verified'], profile: ['name'] },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, email: `${sub}@example.test`, email_verified: true }),
    }),
    features: { devInteractions: { enabled: false } },
    pkce: { required: () => true },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
  })

  async function logIn({ req, res, query }) {
    if ('cancel' in query) return { error: 'access_denied' }
    const accountId = new URLSearchParams(await text(req)).get('who')
    const grant = new provider.Grant({ accountId, clientId: options.clientId })
    grant.addOIDCScope((await provider.interactionDetails(req, res)).params.scope)
    return { login: { accountId }, consent: { grantId: await grant.save() } }
  }

  provider.use(async (context, next) => {
    if (!context.path.startsWith('/interaction/')) return next()
    if (context.method === 'GET') return void (context.body = LOGIN)
    const result = await logIn(context)
    context.status = 303
    context.redirect(await provider.interactionResult(context.req, context.res, result))
  })
  const handle = provider.callback()
  return { options, stop: server.stop }
}
