import { z } from 'zod'
import type { AppSummary, ConnectedApp, ConsentQuestion } from '../../protocol/index.js'

export const appSummary = z.object({
  id: z.string(),
  name: z.string(),
  isSelfRegistered: z.boolean(),
  publisher: z.string().nullable(),
}) satisfies z.ZodType<AppSummary>

const scopes = z.array(z.object({ name: z.string(), description: z.string().optional() }))

export const consentQuestion = z.object({
  step: z.literal('consent'),
  app: appSummary,
  scopes,
  resources: z.array(z.string()),
  destination: z
    .object({ kind: z.enum(['site', 'loopback', 'scheme']), name: z.string() })
    .nullable(),
}) satisfies z.ZodType<ConsentQuestion>

export const connectedApp = z.object({
  app: appSummary,
  scopes,
  connectedAt: z.iso.datetime(),
  lastUsedAt: z.iso.datetime(),
}) satisfies z.ZodType<ConnectedApp>
