import { hash } from 'node:crypto'
import { html, raw } from 'hono/html'
import { z } from 'zod'
import { route } from '../../../server/plugin/index.js'
import { withQuery } from '../clients/redirects.js'
import { refuseAsPage, requestExpired } from '../errors.js'
import type { Provider } from '../provider.js'

// How an authorization response reaches its client.

export const RESPONSE_MODES = ['query', 'form_post']

/** Where a client waits for its response. The address is known to be registered. */
export interface ReturnAddress {
  redirectUri: string
  state?: string
  isFormPost?: boolean
}

interface Posted {
  action: string
  fields: Record<string, string>
  expiresAt: number
}

const POSTED_WITHIN_MS = 60_000

/** The URL that takes a browser to the client with `answer`, its `state` and `iss` (RFC 9207). */
export async function answerUrl(
  { host, url }: Provider,
  { redirectUri, state, isFormPost }: ReturnAddress,
  answer: Record<string, string>,
): Promise<string> {
  const fields = { ...answer, state, iss: url }
  if (!isFormPost) return withQuery(redirectUri, fields)
  // The app's pages may post no form to another site, so a page with its own policy does that.
  const posted = { action: redirectUri, fields, expiresAt: Date.now() + POSTED_WITHIN_MS }
  return withQuery(`${url}/oauth/answer`, { sealed: await host.vault.seal('answer', posted) })
}

const SUBMIT = 'document.forms[0].submit()'
const POLICY = `default-src 'none'; script-src 'sha256-${hash('sha256', SUBMIT, 'base64')}'; frame-ancestors 'none'`

async function formPage({ action, fields }: Posted): Promise<Response> {
  const inputs = Object.entries(fields).map(
    ([name, value]) => html`<input type="hidden" name="${name}" value="${value}" />`,
  )
  const page = await html`<!doctype html><title>…</title>
    <form method="post" action="${action}">${inputs}</form>
    ${raw(`<script>${SUBMIT}</script>`)}`
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': POLICY,
    'referrer-policy': 'strict-origin',
  }
  return new Response(String(page), { headers })
}

export const formPostRoute = ({ host }: Provider) =>
  route({
    method: 'GET',
    path: '/oauth/answer',
    summary: 'Post an authorization response to its client, for response_mode=form_post',
    access: 'anyone',
    input: z.object({ sealed: z.string() }),
    reply: [200],
    async handle({ input }) {
      const posted = await host.vault.open<Posted>('answer', input.sealed).catch(() => undefined)
      const isLive = posted && posted.expiresAt > Date.now()
      return isLive ? formPage(posted) : refuseAsPage(requestExpired())
    },
  })
