import type { ApiModule } from '../console/modules.js'
import { withDemoPlugins, type DemoApi } from './options.js'

function explainKeptPlugins({ added }: DemoApi): void {
  console.warn(
    `The demo has stored data here, so these plugins stay on: ${added.join(', ')}. ` +
      'Add --demo to see its ledger again, or use another data folder to start afresh.',
  )
}

/** The ledger, the boards and the demo accounts. They exist only with `--demo`. */
export const demo: ApiModule = async (context) => {
  const plugins: { demo?: DemoApi } = context.auth.plugins
  if (!context.isDemo) return plugins.demo && explainKeptPlugins(plugins.demo)

  // Loaded here, so that a server with no demo does not pay for it.
  const { addDemo } = await import('./routes.js')
  return addDemo(context)
}

demo.configure = withDemoPlugins
