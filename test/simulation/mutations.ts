import { load } from './load.js'

/** Ways to break the core on purpose. The check of that very rule must catch each one. */
export const MUTATIONS = [
  {
    rule: 1,
    fault: 'any failed renewal signs the user out',
    file: 'flows/renewal.ts',
    from: "code === 'session-ended' && from.grant",
    to: 'from.grant',
  },
  {
    rule: 1,
    fault: "a firewall's page counts as the backend's refusal",
    file: 'rules/reply.ts',
    from: '!isPage(reply) && refusal',
    to: 'refusal',
  },
  {
    rule: 2,
    fault: 'every tab takes the lease',
    file: 'shared/lease.ts',
    from: 'isFree || isOverdue',
    to: 'true',
  },
  {
    rule: 2,
    fault: 'a 401 for a replaced token renews again',
    file: 'flows/requests.ts',
    from: 'record.grant === rejected && futile',
    to: 'rejected && futile',
  },
  {
    rule: 3,
    fault: 'a call has no time limit',
    file: 'context.ts',
    from: "() => reject(new SessionError('unreachable', 'The server did not answer in time.'))",
    to: '() => ms < timeout && reject()',
  },
  {
    rule: 4,
    fault: 'a replay loses its body',
    file: 'calls/fetch.ts',
    from: 'body: isPlain ? body : undefined',
    to: 'body: [body, (body = undefined)][0]',
  },
  {
    rule: 5,
    fault: 'time asleep does not count',
    file: 'context.ts',
    from: 'return steady + slept',
    to: 'return steady',
  },
  {
    rule: 6,
    fault: 'a tab writes its record over a newer one',
    file: 'shared/store.ts',
    from: 'if (!isRecord(stored)) return',
    to: 'if (unsaved) return storedForm(update)\nif (!isRecord(stored)) return',
  },
  {
    rule: 7,
    fault: 'a request uses whoever is signed in now',
    file: 'flows/requests.ts',
    from: 'record.grant && record.generation === generation',
    to: 'record.grant',
  },
  {
    rule: 8,
    fault: 'a sign-in in flight outranks a later sign-out',
    file: 'flows/sign-in.ts',
    from: 'if (store.current().epoch < epoch) {',
    to: 'if (store.current().epoch > epoch) return beginSession(context, store, store.stamp(), grant, true)\nif (true) {',
  },
  {
    rule: 8,
    fault: 'an untold sign-out is forgotten',
    file: 'flows/sign-out.ts',
    from: "code === 'unreachable' || code === 'rate-limited'",
    to: 'false',
  },
  {
    rule: 9,
    fault: 'every origin is trusted',
    file: 'context.ts',
    from: 'originOf(own, page) === origin',
    to: 'true',
  },
]

const MAX_SEEDS = 20

/** What the rule's check says of the broken core, or `undefined` if it finds nothing. */
export async function verdictOn(mutation) {
  const { failureOf } = await load(mutation)
  for (let seed = 1; seed <= MAX_SEEDS; seed++) {
    const failure = await failureOf(seed, { only: mutation.rule, shrinks: false })
    if (failure) return failure.split('\n')[0]
  }
}
