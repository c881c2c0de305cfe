import { z } from 'zod'
import { route } from '../../server/plugin/index.js'
import { MAX_ID_LENGTH } from './clients/store.js'
import { connectedApps, disconnect } from './consents.js'
import type { Provider } from './provider.js'
import { connectedApp } from './schemas.js'

const list = z.object({ items: z.array(connectedApp) })

/** It is in the body, since it may be a URL. */
const named = z.object({
  clientId: z
    .string()
    .max(MAX_ID_LENGTH)
    .regex(/^[!-~]+$/),
})

export const appRoutes = ({ host, rules }: Provider) => [
  route({
    method: 'GET',
    path: '/auth/apps',
    summary: "List the apps that are connected to one's account",
    access: 'user',
    reply: [200, list],
    handle: async ({ caller }) => ({ items: await connectedApps(host, rules, caller.user.id) }),
  }),

  route({
    method: 'POST',
    path: '/auth/apps/remove',
    summary: "End an app's access, and take back the consent",
    access: 'user',
    input: named,
    reply: [204],
    handle: ({ request, caller, input }) =>
      disconnect(host, caller.user.id, input.clientId, request),
  }),

  route({
    method: 'GET',
    path: '/auth/admin/users/{id}/apps',
    summary: "List a user's connected apps",
    access: 'admin',
    reply: [200, list],
    handle: async ({ params }) => ({ items: await connectedApps(host, rules, params.id) }),
  }),

  route({
    method: 'POST',
    path: '/auth/admin/users/{id}/apps/remove',
    summary: "End an app's access to a user's account",
    access: 'admin',
    input: named,
    reply: [204],
    handle: ({ request, caller, params, input }) =>
      disconnect(host, params.id, input.clientId, { ...request, actorId: caller.user.id }),
  }),
]
