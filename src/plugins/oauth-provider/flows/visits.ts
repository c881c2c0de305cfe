import { AuthError, route, type PluginRequest } from '../../../server/plugin/index.js'
import { refuseAsPage } from '../errors.js'

const redirectTo = (location: string) => new Response(null, { status: 303, headers: { location } })

/** A route that a browser visits from another site, by a link or by a form, and that sends it on. */
export const visitRoutes = (
  path: '/oauth/authorize' | '/oauth/logout',
  summary: string,
  nextUrl: (request: PluginRequest) => Promise<string>,
) =>
  (['GET', 'POST'] as const).map((method) =>
    route({
      method,
      path,
      summary,
      access: 'anyone',
      origins: method === 'POST' ? 'any' : 'own',
      reply: [303],
      handle: ({ request }) =>
        nextUrl(request).then(redirectTo, (error) => {
          if (error instanceof AuthError) return refuseAsPage(error)
          throw error
        }),
    }),
  )
