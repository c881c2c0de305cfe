import fc from 'fast-check'
import { FAULTS } from '../world/network.js'

const oneOf = fc.constantFrom
const mostly = (usual, ...others) => oneOf(usual, usual, usual, ...others)
const process = fc.nat(5)
const user = fc.nat(5)
/** Around the gateway's `timeout` of 10 seconds, and past the hard deadline of a renewal. */
const ms = oneOf(30, 300, 3000, 8000, 12_000, 25_000, 80_000)

/** What someone or something does, with how often it is picked. */
const ACTIONS = [
  [8, 'request', { process, user }],
  [4, 'request in every process', { user }],
  [12, 'expire and request', { user }],
  [2, 'expire', {}],
  [2, 'reload user', { process, user }],
  [1, 'sign in', { process }],
  [2, 'sign out', { process, user }],
  [1, 'end login', { user }],
  [2, 'copy cookies', { user, withProof: mostly(true, false) }],
  [2, 'use copies', { process }],
  [1, 'refreshes fail', { fault: oneOf('skipped', 'reply lost'), times: mostly(1, 2, 5) }],
  [1, 'sleep', { wait: oneOf(45_000, 55_000, 70_000) }],
  [1, 'lose key', { user }],
  [2, 'kill', { process }],
  [3, 'SIGTERM', { process }],
  [2, 'freeze', { process, ms }],
  [1, 'cut off', { process, ms }],
  [2, 'database down', { ms }],
  [2, 'database stalls', { ms }],
  [1, 'database loses replies', { times: oneOf(1, 2, 5) }],
  [
    6,
    'fault',
    {
      on: mostly('renewal', 'request', 'user', 'sign-in', 'sign-out', 'sign-out'),
      fault: oneOf('slow reply', 'late reply', ...Object.keys(FAULTS)),
      times: mostly(1, 2, 5),
    },
  ],
]

/** A renewal begins some 70 ms after its request, and takes about as long again. */
const wait = oneOf(0, 3, 20, 50, 65, 80, 95, 110, 140, 200, 600, 600, 3000, 3000, 11_000, 28_000)

const action = fc.oneof(
  ...ACTIONS.map(([weight, type, fields]) => ({
    weight,
    arbitrary: fc.record({ type: fc.constant(type), wait, ...fields }, { noNullPrototype: true }),
  })),
)

/** One gateway's set-up, and what then happens to it. `noise` seeds every delay. */
export const schedules = fc.record(
  {
    processes: oneOf(1, 2, 2, 2, 3, 4),
    users: oneOf(1, 2, 3),
    knowsLifetime: fc.boolean(),
    hasUser: fc.boolean(),
    hasBinding: oneOf(false, false, true),
    lifetimes: mostly(undefined, undefined, undefined, { idleMs: 40_000 }, { sessionMs: 60_000 }),
    noise: fc.noShrink(fc.nat()),
    actions: fc.array(action, { maxLength: 24, size: 'max' }),
  },
  { noNullPrototype: true },
)
