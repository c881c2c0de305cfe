import { createServer } from 'node:http'
import { betterAuth } from 'better-auth'
import { toNodeHandler } from 'better-auth/node'
import { providerOptions } from './better-auth-options.js'

const server = createServer(toNodeHandler(betterAuth(providerOptions(process.argv[2]))))
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`))
