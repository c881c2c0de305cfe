import { optionsFromEnv as gatewayOptions } from 'handstamp/gateway'
import { optionsFromEnv as serverOptions } from 'handstamp/server'
import { expect, test } from 'vitest'
import { newSqlite } from '../server/support/server.js'
import { startGateway, startServer } from './support/services.js'

test.each([
  ['on', true],
  ['1', true],
  ['OFF', false],
  ['15m', { ttl: '15m' }],
  [' 1 Hour ', { ttl: '1 Hour' }],
])('HANDSTAMP_DEVICE_BINDING=%s is read by both services', (value, deviceBinding) => {
  for (const read of [gatewayOptions, serverOptions]) {
    expect(read({ HANDSTAMP_DEVICE_BINDING: value })).toEqual({ deviceBinding })
  }
})

test.each([
  [
    '600',
    "HANDSTAMP_DEVICE_BINDING (the option deviceBinding) must be true, false or { ttl: '10m' }",
  ],
  [{ tll: '5m' }, "must be true, false or { ttl: '10m' }"],
  [{ ttl: 600 }, 'deviceBinding.ttl) must be a duration of 4s or more'],
  [{ ttl: '10 parsecs' }, 'deviceBinding.ttl) must be a duration of 4s or more'],
  [{ ttl: '1s' }, 'deviceBinding.ttl) must be a duration of 4s or more'],
])('deviceBinding: %o stops the start', async (deviceBinding, message) => {
  await expect(startServer(await newSqlite(), { deviceBinding })).rejects.toThrow(message)
})

test.each([
  [true, 540, 0],
  [{}, 540, 0],
  [{ ttl: '5m' }, 270, 0],
  [{ ttl: '1m' }, 54, 1],
])('with %o the cookie lasts %i s, and there are %i warnings', async (option, seconds, count) => {
  const warnings = []
  const ignore = () => {}
  const warn = (_, message) => warnings.push(message)
  const logger = { debug: ignore, info: ignore, error: ignore, warn }
  const { signIn } = await startGateway(await newSqlite(), { deviceBinding: option, logger })
  const device = await signIn()
  const { cookies } = await device.register(device.invitation)
  expect(cookies[0].match(/Max-Age=(\d+)/)[1] - seconds).toBeOneOf([0, -1, -2])
  expect(warnings.filter((it) => it.includes('under 5m'))).toHaveLength(count)
})
