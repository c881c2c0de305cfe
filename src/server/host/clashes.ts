import type { z } from 'zod'
import { StartupError } from '../../service/errors.js'
import { OWN_EVENTS } from '../identity/events/emit.js'
import type { Feature } from '../identity/feature.js'
import { CATALOGUE } from '../identity/mail/wording/languages.js'
import { OWN_LIMITS } from '../identity/settings/rate-limits.js'
import { identityOptions } from '../identity/settings/schema.js'

/** A name, and the thing that it stands for where two features may share that very thing. */
type Claim = [name: string, shared?: unknown]

const named = (object: object = {}): Claim[] => Object.keys(object).map((name) => [name])

function answerOf({ secondFactor }: Feature): z.ZodRawShape {
  return secondFactor ? { [secondFactor.field]: secondFactor.schema } : {}
}

/** Each kind of name, with those that the server has itself and those that a feature claims. */
const KINDS: [kind: string, own: string[], claimsOf: (feature: Feature) => Claim[]][] = [
  ['id', [], ({ id }) => [[id]]],
  [
    'option',
    [...Object.keys(identityOptions), 'plugins', 'port', 'host', 'app', 'backend'],
    ({ options }) => named(options),
  ],
  ['limit', Object.keys(OWN_LIMITS), ({ limits }) => named(limits)],
  ['kind of mail', ['notice', 'app'], ({ mailJobs }) => named(mailJobs)],
  ['notice', Object.keys(CATALOGUE.en.notices), ({ notices }) => named(notices)],
  ['event', OWN_EVENTS, ({ events = [] }) => events.map((type) => [type])],
  ['check', [], ({ members }) => (members ? [['requireMember']] : [])],
  ['member', [], ({ oauth }) => (oauth ? [['oauth']] : [])],
  ['second factor', [], ({ secondFactor }) => (secondFactor ? [[secondFactor.type]] : [])],
  ["second factor's field", [], (feature) => named(answerOf(feature))],
  [
    'sign-in field',
    ['challenge', 'remember', 'idempotencyKey'],
    (it) => Object.entries({ ...it.signInMethod?.fields, ...answerOf(it) }),
  ],
  [
    'confirmation field',
    ['idempotencyKey'],
    (it) => Object.entries({ ...it.signInMethod?.confirmation?.fields, ...answerOf(it) }),
  ],
]

const labelOf = ({ id, isListed }: Feature) => (isListed ? `the plugin ${id}` : 'the server')

/** Stops the start if two parts of the server claim one name. */
export function refuseClashes(features: readonly Feature[]): void {
  for (const [kind, own, claimsOf] of KINDS) {
    const owners = new Map<string, { label: string; shared?: unknown }>()
    for (const name of own) owners.set(name, { label: 'the server' })
    for (const feature of features) {
      for (const [name, shared] of claimsOf(feature)) {
        const owner = owners.get(name)
        const isShared = shared !== undefined && shared === owner?.shared
        if (owner && !isShared) {
          const both = `${owner.label} and ${labelOf(feature)}`
          throw new StartupError(`The ${kind} ${name} is claimed twice: by ${both}.`)
        }
        owners.set(name, { label: labelOf(feature), shared })
      }
    }
  }
}
