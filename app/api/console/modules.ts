import type { AuthConfig, AuthEnv, AuthServer } from 'handstamp/server'
import type { Hono } from 'hono'

/** An account that a module created for people to try it with. */
export interface DemoAccount {
  username: string
  password: string
  roles: string[]
}

export interface ApiContext {
  auth: AuthServer
  /** The routes under `/api`. */
  api: Hono<AuthEnv>
  /** Whether the server runs with `--demo`. */
  isDemo: boolean
}

export interface ApiModule {
  /** Runs the module's migrations and adds its routes. The accounts that it returns are printed. */
  (context: ApiContext): Promise<DemoAccount[] | void>
  /** Changes the server's options before it starts, such as to list a plugin. */
  configure?(options: AuthConfig, isDemo: boolean): AuthConfig | Promise<AuthConfig>
}
