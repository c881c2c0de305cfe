import { route } from '../route.js'

const SUMMARIES = {
  register: "Bind a new session to the browser's key (Device Bound Session Credentials)",
  refresh: "Trade a signature by the browser's key for a bound session's short cookie",
}

/** The browser calls these by itself. A signature is their proof, so any origin may. */
export const bindingRoutes = (['register', 'refresh'] as const).map((name) =>
  route({
    method: 'POST',
    path: `/auth/device/${name}`,
    summary: SUMMARIES[name],
    access: 'anyone',
    origins: 'any',
    reply: [200],
    async handle({ loadBinding }, { request }) {
      const binding = await loadBinding()
      return binding[name](request)
    },
  }),
)
