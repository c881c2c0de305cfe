import { expect, test } from 'vitest'
import { handstampWith, sizeOf } from '../../bench/client/size.js'

// The aim is 6,000 bytes, and it is not met. This ceiling only keeps the client from growing.
const CEILING = 10_700

test.each(['handstampServer', 'simpleJwt', 'oauth2'])(
  'the core, %s and the axios adapter stay under the ceiling',
  async (preset) => {
    expect(await sizeOf(handstampWith(preset))).toBeLessThanOrEqual(CEILING)
  },
)
