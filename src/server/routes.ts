import { z } from 'zod'
import type { ServerConfig } from '../protocol/index.js'
import { json } from '../service/http/message.js'
import { fieldDescription } from './features/fields/describe.js'
import type { Context } from './identity/context.js'
import { isSignUpOpen } from './identity/database/stored-settings.js'
import { answerFieldsOf } from './identity/factors/answers.js'
import type { Feature } from './identity/feature.js'
import { placeRoutes, route, type Route } from './identity/route.js'
import { bindingRoutes } from './identity/routes/binding.js'
import { confirmRoute } from './identity/routes/confirm.js'
import { sessionRoutes } from './identity/routes/sessions.js'
import { cancelSignInRoute, signInRoute } from './identity/routes/sign-in.js'
import { isAvailable } from './identity/settings/switch.js'
import { openApiOf } from './openapi.js'

const serverConfig = z.object({
  signUp: z.boolean(),
  mail: z.boolean(),
  passwordMin: z.int(),
  codeSignIn: z.boolean(),
  secondFactor: z.boolean(),
  secondFactorRequired: z.boolean(),
  providers: z.array(z.object({ id: z.string(), name: z.string() })),
  passkeys: z.boolean(),
  impersonation: z.boolean(),
  phoneConfirmation: z.boolean(),
  userFields: z.array(fieldDescription).optional(),
  plugins: z.record(z.string(), z.record(z.string(), z.unknown())).optional(),
}) satisfies z.ZodType<ServerConfig>

function configRoute(features: readonly Feature[]): Route {
  const listed = features.filter(({ isListed }) => isListed)
  const own = features.filter(({ isListed }) => !isListed)
  return route({
    method: 'GET',
    path: '/auth/config',
    summary: 'Which features are on',
    access: 'anyone',
    reply: [200, serverConfig],
    async handle(ctx) {
      const reply = { signUp: await isSignUpOpen(ctx.db), mail: ctx.settings.hasMail }
      for (const { config } of own) Object.assign(reply, config?.(ctx))
      const plugins = listed.map(({ id, config }) => [id, config?.(ctx) ?? {}])
      if (plugins.length > 0) Object.assign(reply, { plugins: Object.fromEntries(plugins) })
      return json(reply as ServerConfig)
    },
  })
}

function openApiRoute(documented: Route[]): Route {
  let document: object | undefined
  return route({
    method: 'GET',
    path: '/openapi.json',
    movedTo: ({ openapiPath }) => openapiPath,
    summary: 'A description of the other routes',
    access: 'anyone',
    reply: [200],
    handle({ settings }) {
      const available = documented.filter((route) => isAvailable(route, settings))
      document ??= openApiOf(settings.url, placeRoutes(available, settings))
      return json(document)
    },
  })
}

/** Every route, whether it is on or off. */
export function routesOf(ctx: Context, features: readonly Feature[]): Route[] {
  const documented = [
    signInRoute(features, answerFieldsOf(features)),
    cancelSignInRoute,
    ...sessionRoutes,
    ...bindingRoutes,
    confirmRoute(features, answerFieldsOf(features)),
    configRoute(features),
    ...features.flatMap(({ routes = [] }) => (Array.isArray(routes) ? routes : routes(ctx))),
  ]
  return [...documented, openApiRoute(documented)]
}
