import type { Feature } from '../../identity/feature.js'
import { operationRoutes } from './routes.js'

export { readingsOf } from './routes.js'

/** The public keys, the health checks and the metrics. */
export const operationsFeature: Feature = {
  id: 'operations',
  routes: operationRoutes,
}
