import { distance } from 'fastest-levenshtein'
import { z } from 'zod'
import { StartupError } from '../errors.js'
import { variablesOf, type Env } from './variables.js'

// A misspelt setting may be the one that requires a second factor, so none is ever ignored.

/** Variables that stand for a flag of the command, and for no option. */
const OF_THE_COMMAND = ['HANDSTAMP_WORKERS']

/** What Kubernetes sets for a service named `handstamp`, or `handstamp-db` and the like. */
const SERVICE_LINK = /_(SERVICE_HOST|SERVICE_PORT(_\w+)?|PORT_\d+_(TCP|UDP|SCTP)(_\w+)?)$/

const isFromKubernetes = (name: string, value: string) =>
  SERVICE_LINK.test(name) || (name.endsWith('_PORT') && /^(tcp|udp|sctp):\/\//.test(value))

/** By the share of letters that differ. By their number, a short name would always look near. */
function closest(given: string, known: string[]): string | undefined {
  const gapTo = (name: string) => distance(given, name) / Math.max(given.length, name.length)
  return known.toSorted((one, other) => gapTo(one) - gapTo(other))[0]
}

/** Throws for a `HANDSTAMP_*` variable that has a value, and that no option reads. */
export function refuseUnknownVariables(schema: z.ZodObject, env: Env): void {
  const variables = variablesOf(schema)
  const known = [...variables.map(({ name }) => name), ...OF_THE_COMMAND]
  for (const [name, value = ''] of Object.entries(env)) {
    if (!/^HANDSTAMP_/i.test(name) || !value.trim() || known.includes(name)) continue
    if (isFromKubernetes(name, value)) continue
    if (variables.some(({ alsoReads }) => alsoReads?.(name, env))) continue
    const nearest = closest(name.toUpperCase(), known)
    throw new StartupError(`${name} is not a setting. Remove it, or did you mean ${nearest}?`)
  }
}

/** Throws for a key of `given`, at any depth, that `schema` does not have. */
export function refuseUnknownOptions(schema: z.ZodType, given: unknown, prefix = ''): void {
  if (typeof given !== 'object' || given === null) return
  if ('innerType' in schema.def) {
    refuseUnknownOptions(schema.def.innerType as z.ZodType, given, prefix)
  } else if (schema instanceof z.ZodArray && Array.isArray(given)) {
    for (const [index, item] of given.entries()) {
      refuseUnknownOptions(schema.element as z.ZodType, item, `${prefix}${index}.`)
    }
  } else if (schema instanceof z.ZodObject && !Array.isArray(given)) {
    const known = Object.keys(schema.shape)
    for (const [key, value] of Object.entries(given)) {
      if (value === undefined) continue
      if (!known.includes(key)) {
        const advice = `Remove it, or did you mean ${prefix}${closest(key, known)}?`
        throw new StartupError(`${prefix}${key} is not an option. ${advice}`)
      }
      refuseUnknownOptions(schema.shape[key], value, `${prefix}${key}.`)
    }
  }
}
