import { AuthError, type AuthConfig, type AuthEnv, type AuthServer } from 'handstamp/server'
import { Hono } from 'hono'
import type { Site } from '../shared/console/site.js'
import type { ApiModule, DemoAccount } from './console/modules.js'
import { allowOrigins } from './console/origins.js'
import { BUILT_PAGES, pageRoutes } from './console/pages.js'
import * as modules from './modules.js'

export { demoOptions } from './console/demo-mode.js'

export interface AppOptions {
  auth: AuthServer
  /** Tells the modules and the pages that the server runs with `--demo`. */
  demo?: boolean
  /** The folder of the built pages. Default: `dist/app/web`. */
  webRoot?: string
}

export interface App extends Hono<AuthEnv> {
  /** Only those created by this call: a password is never stored, so it is known only now. */
  demoAccounts: DemoAccount[]
}

/** The server's options, with what the modules add to them. */
export async function withModules(options: AuthConfig, isDemo: boolean): Promise<AuthConfig> {
  let result = options
  for (const { configure } of Object.values<ApiModule>(modules)) {
    result = (await configure?.(result, isDemo)) ?? result
  }
  return result
}

/** The auth server's routes, the modules' routes under `/api`, and the pages. */
export async function createApp(options: AppOptions): Promise<App> {
  const { auth, demo = false, webRoot = BUILT_PAGES } = options

  const api = new Hono<AuthEnv>()
  api.use(allowOrigins(auth.origins))
  api.get('/site', (c) => c.json<Site>({ demo }))
  const demoAccounts: DemoAccount[] = []
  for (const addModule of Object.values<ApiModule>(modules)) {
    const accounts = await addModule({ auth, api, isDemo: demo })
    if (accounts) demoAccounts.push(...accounts)
  }
  api.all('*', (c) => {
    throw new AuthError(404, 'not-found', `There is no ${c.req.method} route at this path.`)
  })

  const app = new Hono<AuthEnv>()
  app.onError((error) => auth.errorResponse(error))
  // Middleware for the auth routes, such as a CAPTCHA for sign-up, goes above this line.
  app.use(auth.routes, auth.securityHeaders)
  app.route('/api', api)
  app.route('/', pageRoutes(webRoot, auth.basePath))
  return Object.assign(app, { demoAccounts })
}
