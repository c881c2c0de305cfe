import { Command } from 'commander'
import type { App } from '../app/api/index.js'
import { serverOptionsOf, withConfigFlags, type ConfigFlags } from './config.js'
import { hostOption, portOption, runService, workersOption, type ListenFlags } from './service.js'

interface Flags extends ConfigFlags, ListenFlags {
  demo?: boolean
}

// Log lines would bury the passwords and the mail.
const PRINTED_DEMO = { appName: 'handstamp demo', logLevel: 'warn' } as const

function describeDemo({ demoAccounts }: App, { config, data }: Flags): string {
  if (demoAccounts.length > 0) {
    const lines = demoAccounts.map(
      ({ username, password }) => `  ${username.padEnd(11)}${password}`,
    )
    return ['Demo accounts. Their passwords are shown only this once:', ...lines].join('\n')
  }
  const file = config ? ` --config ${JSON.stringify(config)}` : ''
  const folder = data ? ` --data ${JSON.stringify(data)}` : ''
  return (
    'Demo accounts: user, moderator and admin. To reset a password:\n' +
    `  echo "a new password" | npx handstamp user password admin --password-stdin${file}${folder}`
  )
}

async function start(flags: Flags, port: number) {
  // Loaded here, so that the other commands start quickly.
  const { serve } = await import('handstamp/server')
  const { createApp, demoOptions } = await import('../app/api/index.js')
  const options = await serverOptionsOf(flags)
  const { url, app, auth, close } = await serve({
    ...(flags.demo && { ...demoOptions(options, flags.host), ...PRINTED_DEMO }),
    ...options,
    port,
    host: flags.host,
    app: (auth) => createApp({ auth, demo: flags.demo }),
  })

  const ready = auth.url === url ? `Ready at ${url}` : `Ready at ${url}, for ${auth.url}`
  const banner = flags.demo ? `${ready}\n${describeDemo(app, flags)}` : ready
  return { url, banner, close }
}

export function serveCommand(): Command {
  return withConfigFlags(new Command('serve'))
    .description('run the auth server, with the sign-in, account and admin pages')
    .addOption(portOption())
    .addOption(hostOption())
    .addOption(workersOption())
    .option('--demo', 'add the ledger, the role boards and demo accounts, and print mail')
    .addHelpText('after', '\nHANDSTAMP_* variables outrank the config file: see docs/server.md.')
    .action((flags: Flags) => runService(flags, (port) => start(flags, port)))
}
