// Both processes read this file: the provider, which is `handstamp serve`, and the MCP server.
import { oauthProvider } from 'handstamp/plugins'
import { defineConfig } from 'handstamp/server'

export const MCP_URL = process.env.MCP_URL ?? 'http://127.0.0.1:3001/mcp'

export default defineConfig({
  plugins: [
    oauthProvider({
      // An agent that you have never heard of can then ask a user for access.
      registration: true,
      scopes: { 'notes:read': 'Read your notes', 'notes:write': 'Add notes' },
      resources: [
        {
          url: MCP_URL,
          scopes: ['notes:read', 'notes:write'],
          defaultScopes: ['notes:read'],
          // It is on another origin than the provider, and checks its tokens with `requireScope`.
          servedHere: true,
        },
      ],
    }),
  ],
})
