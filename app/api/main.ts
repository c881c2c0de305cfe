import { writeFileSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { loadConfig } from 'handstamp/config'
import { optionsFromEnv, serve, StartupError } from 'handstamp/server'
import { createApp, demoOptions, withModules } from './index.js'

const { values: flags } = parseArgs({
  options: {
    config: { type: 'string' },
    port: { type: 'string', default: process.env.PORT ?? '3000' },
    host: { type: 'string', default: '127.0.0.1' },
    demo: { type: 'boolean', default: false },
    // scripts/dev.js learns from this file what to pass on to the server.
    'routes-to': { type: 'string' },
  },
})

try {
  const config = await loadConfig(flags.config)
  const options = { ...config, ...optionsFromEnv(process.env, config.plugins) }
  const { url, app, auth, close } = await serve({
    ...(flags.demo && demoOptions(options, flags.host)),
    ...(await withModules(options, flags.demo)),
    port: Number(flags.port),
    host: flags.host,
    app: (auth) => createApp({ auth, demo: flags.demo }),
  })
  // npm passes a Ctrl-C on, so the signal comes twice, and the second must not cut the first short.
  const stop = () => close().then(() => process.exit())
  process.on('SIGINT', stop).on('SIGTERM', stop)
  if (flags['routes-to']) writeFileSync(flags['routes-to'], JSON.stringify(auth.routeTable))
  console.log(`Ready at ${options.url ?? url}`)
  if (app.demoAccounts.length > 0) {
    console.log('Demo accounts. Their passwords are shown only this once:')
    for (const { username, password } of app.demoAccounts) {
      console.log(`  ${username.padEnd(11)}${password}`)
    }
  }
} catch (error) {
  if (!(error instanceof StartupError)) throw error
  console.error(error.message)
  // The config file may have opened connections of its own.
  process.exit(1)
}
