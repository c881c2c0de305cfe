import { hash } from 'node:crypto'
import { isSame, type Host } from '../../../server/plugin/index.js'
import type { Client } from '../clients/client.js'
import { invalidGrant } from '../errors.js'
import { required, type Parameters } from '../parameters.js'
import type { Authorization } from './authorize.js'

// A code is sealed, and not stored. It names a session that can be started once, so its replay is
// noticed for as long as that session lives.

export const CODE_TTL = '1m'

interface Code extends Pick<
  Authorization,
  'clientKey' | 'isRedirectNamed' | 'challenge' | 'nonce'
> {
  sessionId: string
  redirectHash: string
}

const digestOf = (text: string) => hash('sha256', text, 'base64url')

export function sealCode(host: Host, sessionId: string, authorization: Authorization) {
  const { clientKey, redirectUri, isRedirectNamed, challenge, nonce } = authorization
  const redirectHash = digestOf(redirectUri)
  const code: Code = { sessionId, clientKey, redirectHash, isRedirectNamed, challenge, nonce }
  return host.vault.seal('code', code)
}

function checkVerifier({ challenge }: Code, verifier: string | undefined): void {
  // A verifier without a challenge means that someone has stripped that (RFC 9700, section 4.8).
  if (!challenge && !verifier) return
  const isRight = challenge && verifier && isSame(digestOf(verifier), challenge)
  if (!isRight) throw invalidGrant('code_verifier does not match the code_challenge.')
}

function checkRedirect(code: Code, redirectUri: string | undefined): void {
  // OAuth 2.1 no longer sends it, since PKCE does its job.
  if (!redirectUri && (code.challenge || !code.isRedirectNamed)) return
  if (digestOf(redirectUri ?? '') === code.redirectHash) return
  throw invalidGrant('redirect_uri is not that of the authorization request.')
}

/** It changes nothing, so whoever has only seen a code cannot end what it gave. */
export async function checkCode(host: Host, client: Client, form: Pick<Parameters, 'one'>) {
  const code = await host.vault.open<Code>('code', required(form, 'code')).catch(() => undefined)
  if (code?.clientKey !== client.key) throw invalidGrant('This is not a code of this client.')
  checkVerifier(code, form.one('code_verifier'))
  checkRedirect(code, form.one('redirect_uri'))
  return code
}
