import type { Command } from 'commander'
import type { ConfigFile } from 'handstamp/config'
import type { AuthConfig } from 'handstamp/server'

/** The flags that say which options a command runs with. */
export interface ConfigFlags {
  /** `false` after `--no-config`. */
  config?: string | false
  data?: string
}

export const withConfigFlags = (command: Command): Command =>
  command
    .option('--config <file>', 'the config file (default: handstamp.config.* in this folder)')
    .option('--no-config', 'read no config file')
    .option('--data <dir>', 'the folder of the database and the secret (default: .handstamp)')

// The imports are made late, so that a command loads only the service that it is about.

/** The config file, whichever service it is for. */
export async function configFileOf({ config }: ConfigFlags): Promise<ConfigFile | undefined> {
  if (config === false) return undefined
  const { readConfigFile } = await import('handstamp/config')
  return readConfigFile(config)
}

/** The options that the user gave. `--data` outranks a variable, and a variable outranks the file. */
export async function givenOptionsOf({ config, data }: ConfigFlags): Promise<AuthConfig> {
  const { loadConfig } = await import('handstamp/config')
  const { optionsFromEnv } = await import('handstamp/server')
  const fromFile = config === false ? {} : await loadConfig(config)
  const options = { ...fromFile, ...optionsFromEnv(process.env, fromFile.plugins) }
  return { ...options, data: data ?? options.data }
}

/** The auth server's options: those given, and the demo's plugins where they are needed. */
export async function serverOptionsOf(
  flags: ConfigFlags & { demo?: boolean },
): Promise<AuthConfig> {
  const { withDemoPlugins } = await import('../app/api/demo/options.js')
  return withDemoPlugins(await givenOptionsOf(flags), flags.demo ?? false)
}
