import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { definePlugin, type AuthConfig } from 'handstamp/server'

// A server does not start without the plugins whose data it holds. So when the demo stores a
// household or a key, it leaves a file in the data folder, and later starts keep that plugin on.

/** The plugin that has stored something, by the event that tells of it. */
const STORED_BY: Record<string, string> = {
  'organization.created': 'organizations',
  'api-key.created': 'apiKeys',
}

const NOTE =
  'The demo has stored data of this plugin here, so the server and its commands list it.\n'

/** `auth.plugins.demo`. */
export interface DemoApi {
  /** The ids of the plugins that the demo has added. */
  added: string[]
}

/** Adds the plugins that the demo needs, unless the options list them already. */
export async function withDemoPlugins(options: AuthConfig, isDemo: boolean): Promise<AuthConfig> {
  const listed = options.plugins ?? []
  // What is no list of plugins is passed on as it is, to be refused by name.
  if (!Array.isArray(listed)) return options

  const fileOf = (id: string) => resolve(options.data ?? '.handstamp', `demo-${id}.txt`)
  const added = Object.values(STORED_BY)
    .filter((id) => !listed.some((plugin) => plugin?.id === id))
    .filter((id) => isDemo || existsSync(fileOf(id)))
  if (added.length === 0) return options

  // Loaded here, so that a server with no demo does not pay for them.
  const { demoPlugins } = await import('./plugins.js')
  const needed = demoPlugins().filter(({ id }) => added.includes(id))
  const noteStoredData = definePlugin({
    id: 'demo',
    api: (): DemoApi => ({ added }),
    // This runs before the change is committed, so no data is ever without its file.
    onEvent(_host, { type }) {
      const id = STORED_BY[type]
      if (!id || !added.includes(id)) return
      mkdirSync(dirname(fileOf(id)), { recursive: true })
      writeFileSync(fileOf(id), NOTE)
    },
  })
  return { ...options, plugins: [...listed, ...needed, noteStoredData] }
}
