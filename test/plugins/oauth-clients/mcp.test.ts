import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:https'
import { join } from 'node:path'
import { UnauthorizedError } from '@modelcontextprotocol/sdk/client/auth.js'
import { Client } from '@modelcontextprotocol/sdk/client/index.js'
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js'
import { expect, onTestFinished, test } from 'vitest'
import { launch } from '../../server/support/programs.js'
import { tempFolder } from '../../server/support/server.js'
import { describeWith } from '../../services/describe-with.js'
import { programOf } from '../../services/find.js'
import { freePort } from '../../services/listen.js'
import { serveProvider, signedInAt } from './support/provider.js'

const METADATA = {
  client_name: 'An agent',
  redirect_uris: ['http://127.0.0.1:8976/callback'],
  grant_types: ['authorization_code', 'refresh_token'],
  response_types: ['code'],
  token_endpoint_auth_method: 'none',
}

/** The example's MCP server, beside the provider that `serve` starts for its URL. */
async function startExample(serve) {
  const MCP_PORT = await freePort()
  const MCP_URL = `http://127.0.0.1:${MCP_PORT}/mcp`
  const provider = await serve(MCP_URL)
  onTestFinished(provider.stop)
  const env = { MCP_PORT, MCP_URL, HANDSTAMP_URL: provider.url, HANDSTAMP_DATA: provider.data }
  await launch(['examples/mcp/server.ts'], { env }).listening()
  return { url: new URL(MCP_URL), ada: await signedInAt(provider.url) }
}

/** The SDK's client, with the storage that an agent must give it. */
function createAgent({ url, ada }, clientMetadataUrl = undefined) {
  const kept = {}
  const authProvider = {
    redirectUrl: METADATA.redirect_uris[0],
    clientMetadata: METADATA,
    clientMetadataUrl,
    clientInformation: () => kept.client,
    saveClientInformation: (client) => void (kept.client = client),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => void (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
    redirectToAuthorization: (page) => void (kept.page = page),
  }
  const newTransport = () => new StreamableHTTPClientTransport(url, { authProvider })
  let client
  onTestFinished(() => client?.close())

  return {
    kept,
    connect() {
      client = new Client({ name: 'agent', version: '1.0.0' })
      return client.connect(newTransport())
    },
    /** The attempt must end by sending the user to the provider, where she allows it. */
    async needsConsent(attempt) {
      await expect(attempt).rejects.toBeInstanceOf(UnauthorizedError)
      const back = await ada.allow(kept.page)
      await newTransport().finishAuth(back.searchParams.get('code'))
    },
    async call(name, input = {}) {
      const { content } = await client.callTool({ name, arguments: input })
      return content.map(({ text }) => text)
    },
  }
}

test('the MCP SDK registers, gets consent, calls a tool, renews, and asks for a further scope', async () => {
  const config = 'examples/mcp/handstamp.config.ts'
  const example = await startExample((MCP_URL) => serveProvider({}, { config, env: { MCP_URL } }))
  const { ada, url } = example
  const agent = createAgent(example)
  await agent.needsConsent(agent.connect())
  await agent.connect()
  expect(await agent.call('list_notes')).toEqual([])
  expect(ada.asked).toEqual(['notes:read'])

  const first = agent.kept.tokens
  agent.kept.tokens = { ...first, access_token: 'one-that-is-refused' }
  expect(await agent.call('list_notes')).toEqual([])
  expect(agent.kept.tokens.refresh_token).not.toBe(first.refresh_token)

  const inBatch = await fetch(url, {
    method: 'POST',
    headers: { authorization: `Bearer ${first.access_token}`, 'content-type': 'application/json' },
    body: JSON.stringify([
      { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'add_note' } },
    ]),
  })
  expect(inBatch.status).toBe(403)

  await agent.needsConsent(agent.call('add_note', { text: 'Buy milk' }))
  expect(ada.asked).toEqual(['notes:read', 'notes:read notes:write'])
  expect(await agent.call('add_note', { text: 'Buy milk' })).toEqual(['Added.'])
  expect(await agent.call('list_notes')).toEqual(['Buy milk'])

  await ada.browser.post('/auth/apps/remove', { clientId: agent.kept.client.client_id })
  await expect(agent.call('list_notes')).rejects.toMatchObject({ errorCode: 'invalid_grant' })
})

/** The SDK takes only an https URL for its document. */
async function serveDocument() {
  const cwd = tempFolder()
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=agent'
  const files = '-addext subjectAltName=IP:127.0.0.1 -keyout key -out cert'
  execFileSync(programOf('openssl'), `${request} ${files}`.split(' '), { cwd, stdio: 'ignore' })
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(cwd, name)))
  const server = createServer({ key, cert }, (_, response) =>
    response.end(JSON.stringify({ ...METADATA, client_id: url })),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  const url = `https://127.0.0.1:${server.address().port}/agent.json`
  return { url, certificate: join(cwd, 'cert') }
}

describeWith('openssl')('with a client id metadata document', () => {
  test('the MCP SDK needs no registration', async () => {
    const document = await serveDocument()
    const example = await startExample((url) =>
      serveProvider(
        {
          registration: true,
          resources: [{ url, scopes: ['notes:read'] }],
          allowHosts: [new URL(document.url).host],
        },
        { env: { NODE_EXTRA_CA_CERTS: document.certificate } },
      ),
    )
    const agent = createAgent(example, document.url)
    await agent.needsConsent(agent.connect())
    await agent.connect()
    expect(await agent.call('list_notes')).toEqual([])
    expect(agent.kept.client.client_id).toBe(document.url)
    expect((await example.ada.browser.get('/auth/apps')).text).toContain('An agent')
  })
})
