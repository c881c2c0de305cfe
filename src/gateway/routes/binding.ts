import type { Route } from './route.js'

export const BINDING_PATH = '/_session/device'

/** The browser calls these by itself. A signature is their proof, so any origin may. */
export const bindingRoutes: Route[] = (['register', 'refresh'] as const).map((name) => ({
  method: 'POST',
  path: `${BINDING_PATH}/${name}`,
  origins: 'any',
  async handle({ loadBinding }, visit) {
    const binding = await loadBinding()
    const reply = await binding[name](visit.request)
    for (const cookie of reply.cookies ?? []) visit.setCookie(cookie)
    return reply
  },
}))
