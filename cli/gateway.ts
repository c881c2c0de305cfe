import { Command } from 'commander'
import type { ServeGatewayOptions } from 'handstamp/gateway'
import { configFileOf, withConfigFlags, type ConfigFlags } from './config.js'
import { Refusal } from './refusal.js'
import { hostOption, portOption, runService, workersOption, type ListenFlags } from './service.js'

interface Flags extends ConfigFlags, ListenFlags {
  static?: string
}

async function loadConfig(flags: ConfigFlags): Promise<ServeGatewayOptions> {
  const file = await configFileOf(flags)
  if (!file) {
    throw new Refusal(
      'Name a config file, or write handstamp.config.ts with: export default { backend }',
    )
  }
  if ('backend' in file.options) return file.options as unknown as ServeGatewayOptions
  throw new Refusal(
    `${file.path} has no backend, which the gateway needs. For the auth server, run handstamp serve.`,
  )
}

async function start(file: string | undefined, flags: Flags, port: number) {
  if (file && flags.config) throw new Refusal('Name the config file once.')
  // Loaded here, so that the other commands start quickly.
  const { optionsFromEnv, serveGateway } = await import('handstamp/gateway')
  const options = {
    ...(await loadConfig({ config: file ?? flags.config })),
    ...optionsFromEnv(process.env),
  }
  const { url, gateway, close } = await serveGateway({
    ...options,
    data: flags.data ?? options.data,
    static: flags.static ?? options.static,
    port,
    host: flags.host,
  })
  const banner = gateway.url === url ? `Ready at ${url}` : `Ready at ${url}, for ${gateway.url}`
  return { url, banner, close }
}

export function gatewayCommand(): Command {
  return withConfigFlags(new Command('gateway'))
    .description("keep a backend's tokens on the server, and forward the app's API calls")
    .argument('[config]', 'the same as --config')
    .addOption(portOption())
    .addOption(hostOption())
    .addOption(workersOption())
    .option('--static <dir>', 'also serve the built app in this folder')
    .addHelpText('after', '\nHANDSTAMP_* variables outrank the file: see docs/gateway.md.')
    .action((file: string | undefined, flags: Flags) =>
      runService(flags, (port) => start(file, flags, port)),
    )
}
