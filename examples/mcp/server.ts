// An MCP server whose tools act for a handstamp user. README.md says how to run it.
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js'
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js'
import express, { type RequestHandler } from 'express'
import { createAuthServer, optionsFromEnv } from 'handstamp/server'
import { z } from 'zod'
import config, { MCP_URL } from './handstamp.config.js'

// It has the provider's URL and database, so an app that a user removes is refused at once.
const auth = await createAuthServer({
  url: 'http://127.0.0.1:3000',
  ...config,
  ...optionsFromEnv(process.env, config.plugins),
})
const { routes, requireScope } = auth.express

const notesByUser = new Map<string, string[]>()

function toolsFor(userId: string): McpServer {
  const server = new McpServer({ name: 'notes', version: '1.0.0' })
  const notes = notesByUser.get(userId) ?? []
  notesByUser.set(userId, notes)

  server.registerTool('list_notes', { description: "Lists the user's notes" }, () => ({
    content: notes.map((text) => ({ type: 'text', text })),
  }))
  server.registerTool(
    'add_note',
    { description: 'Adds a note', inputSchema: { text: z.string().max(1000) } },
    ({ text }) => {
      notes.push(text)
      return { content: [{ type: 'text', text: 'Added.' }] }
    },
  )
  return server
}

// A client asks its user for a further scope when it gets a 403, which a tool itself cannot send.
const requireWrite = requireScope('notes:write')
const requireToolScope: RequestHandler = (req, res, next) => {
  // A body is one message, or a list of them.
  const isWrite = [req.body].flat().some((message) => message?.params?.name === 'add_note')
  return isWrite ? requireWrite(req, res, next) : next()
}

const app = express()
// Clients look for the resource's metadata on the resource's own origin too.
app.get('/.well-known/oauth-protected-resource/mcp', routes)
app.use('/mcp', requireScope('notes:read'))
app.post('/mcp', express.json(), requireToolScope, async (req, res) => {
  const server = toolsFor(res.locals.user.id)
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined })
  res.on('close', () => server.close())
  await server.connect(transport)
  await transport.handleRequest(req, res, req.body)
})
app.all('/mcp', (_req, res) => void res.set('allow', 'POST').sendStatus(405))

app.listen(Number(process.env.MCP_PORT ?? 3001), '127.0.0.1', (error) => {
  if (error) throw error
  console.log(`Ready at ${MCP_URL}`)
})
