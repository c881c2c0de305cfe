import { expect, test } from 'vitest'
import { isReleaseRun } from '../../services/release-run.js'
import { load } from '../load.js'
import { oneForEachRule, verdictOn } from '../mutations.js'
import { createTally, formatTally, tooLenient, totalsOf } from '../tally.js'
import { GATEWAY_MUTATIONS } from './mutations.js'

const { failureOf, SCHEDULES_PER_SEED } = await load([], 'gateway')

const SCHEDULES = isReleaseRun ? 1000 : 250

test(
  `rules 1 to 8, 11 and 12 hold in ${SCHEDULES} schedules, with few excuses`,
  { timeout: 300_000 },
  async () => {
    const tally = createTally()
    for (let seed = 1; seed <= SCHEDULES / SCHEDULES_PER_SEED; seed++) {
      expect(await failureOf(seed, { tally })).toBeUndefined()
    }
    console.log(formatTally(tally))
    expect(totalsOf(tally)).toHaveLength(10)
    expect(tooLenient(tally)).toEqual([])
  },
)

test.each(oneForEachRule(GATEWAY_MUTATIONS))(
  'rule $rule is seen to break when $fault',
  { timeout: 300_000 },
  async (mutation) => {
    expect(await verdictOn(mutation)).toMatch(new RegExp(`^Rule ${mutation.rule} `))
  },
)
