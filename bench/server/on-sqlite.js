import { sideBySide, underFlood } from './measure.js'
import { printFloods, printGoals, printMemory, printRates } from './report.js'
import { prepareHandstamp, startBare, startBetterAuth } from './targets.js'

export async function onSqlite(folder) {
  const smallData = await prepareHandstamp(folder, 100_000)
  const largeData = await prepareHandstamp(folder, 1_000_000)
  const targets = {
    peer: await startBetterAuth(folder, 100_000),
    small: await smallData.start(),
    large: await largeData.start(),
  }
  const { peer, small, large } = targets
  const bare = await startBare(folder)
  const idle = { peer: peer.server.megabytes(), small: small.server.megabytes() }

  const me = await sideBySide({ bare: bare.me, peer: peer.me, small: small.me, large: large.me })
  const refresh = await sideBySide({
    peer: peer.refresh,
    small: small.refresh,
    large: large.refresh,
  })
  const peak = ({ server }) => server.peakMegabytes()
  const memory = { peer: peak(peer), small: peak(small), large: peak(large), bare: peak(bare) }
  const unseen = await sideBySide({
    peer: peer.me,
    newest: await smallData.meNewest(small.server),
    replaced: small.meReplaced,
  })
  const floods = []
  for (const connections of [0, 50, 500]) floods.push(await underFlood(small, connections))

  await smallData.checkSignOut(small.server)
  await largeData.checkSignOut(large.server)
  await Promise.all([bare, peer, small, large].map(({ server }) => server.stop()))
  await smallData.checkRenewals(refresh.small.answered)
  await largeData.checkRenewals(refresh.large.answered)

  const ours = ({ small, large }) => [
    ['handstamp', small],
    ['handstamp, 1,000,000 sessions', large],
  ]
  printRates('`GET /auth/me`', [
    ...ours(me),
    ['handstamp, every token new to the process', unseen.newest],
    ['The same, with tokens that a renewal has replaced', unseen.replaced],
    ['better-auth, `get-session`', me.peer],
    ['Bare `node:http`', me.bare],
  ])
  printRates('`POST /auth/refresh`', [...ours(refresh), ['better-auth, `/token`', refresh.peer]])
  printMemory('Memory before the first request', [
    ['handstamp', idle.small],
    ['better-auth', idle.peer],
  ])
  printMemory('Peak memory in those runs', [
    ...ours(memory),
    ['better-auth', memory.peer],
    ['Bare `node:http`', memory.bare],
  ])
  printFloods(floods)

  const [quiet, ...flooded] = floods.map(({ p99 }) => p99)
  printGoals([
    {
      work: '`/auth/me`, to better-auth',
      ratio: me.small.rate / me.peer.rate,
      atLeast: 15,
      aim: 30,
    },
    {
      work: 'The same, every token new',
      ratio: unseen.newest.rate / unseen.peer.rate,
      atLeast: 20,
    },
    { work: 'The same, new and replaced', ratio: unseen.replaced.rate / unseen.peer.rate, aim: 20 },
    { work: '`/auth/me`, to bare `node:http`', ratio: me.small.rate / me.bare.rate, aim: 0.8 },
    {
      work: '`/auth/refresh`, to better-auth',
      ratio: refresh.small.rate / refresh.peer.rate,
      atLeast: 3,
      aim: 10,
    },
    { work: 'Peak memory, to better-auth', ratio: memory.small / memory.peer, atMost: 1, aim: 0.5 },
    {
      work: '`/auth/me`, 1,000,000 sessions to 100,000',
      ratio: me.large.rate / me.small.rate,
      atLeast: 0.75,
    },
    {
      work: '`/auth/refresh`, the same',
      ratio: refresh.large.rate / refresh.small.rate,
      atLeast: 0.75,
    },
    {
      work: 'p99 in the worse flood, to the quiet p99',
      ratio: Math.max(...flooded) / quiet,
      atMost: 10,
    },
  ])
}
