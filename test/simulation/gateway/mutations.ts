const inFile = (file) => (from, to) => ({ file, from, to })
const renewal = inFile('sessions/renewal.ts')
const requests = inFile('sessions/requests.ts')
const revocation = inFile('sessions/revocation.ts')
const store = inFile('sessions/store.ts')
const visit = inFile('visit.ts')
const binding = inFile('../service/device-binding/binding.ts')
const endpoints = inFile('../service/device-binding/endpoints.ts')
const lease = inFile('rules/lease.ts')

/** Each is the rule that must catch it, the fault in words, and the edits of src/gateway. */
export const GATEWAY_MUTATIONS = [
  [1, 'a renewal changes the cookie', renewal('failures: 0, retry_at: 0 }', "digest: 'new' }")],
  [1, 'a silent holder keeps the lease', lease('silentMs >= timeout', 'false')],
  [
    2,
    'a claim does not compare the lease',
    renewal('{ step, holder, beat, retry_at }', '{ step }'),
  ],
  [2, 'the holder does not beat', renewal('{ beat: ++beat }', '{ beat }')],
  [
    2,
    'a late 401 renews a newer token',
    renewal('if (row.step !== step) return', 'if (row.step > step + 1) return'),
  ],
  [3, 'a stop does not wait', inFile('sessions/index.ts')('(HARD_DEADLINE + 1) * timeout', '0')],
  [
    3,
    'a stop waits for a renewal, but not for its claim',
    renewal('env.track(claimAndRenew(row, errand))', 'claimAndRenew(row, errand)'),
    renewal(
      'await renewAsHolder(claimed, errand)',
      'await env.track(renewAsHolder(claimed, errand))',
    ),
  ],
  [3, 'a stopping process begins a renewal', renewal('if (env.isStopping())', 'if (false)')],
  [3, 'a late reply is dropped', renewal('HARD_DEADLINE * timeout', 'timeout')],
  [
    3,
    'an outage drops the new grant',
    renewal('!(error instanceof Outage) || isDisposed()', 'true'),
  ],
  [
    3,
    "a stall of the database counts as the holder's silence",
    lease('Math.min(now - before.seenAt, timeout / BEATS_PER_TIMEOUT)', 'now - before.seenAt'),
  ],
  [3, 'a takeover comes early', lease('silentMs >= timeout', 'silentMs >= timeout / 2')],
  [3, 'a takeover comes late', lease('silentMs >= timeout', 'silentMs >= timeout * 1.2')],
  [3, 'a caller waits without limit', renewal('CALLERS_PATIENCE * timeout', '100 * timeout')],
  [4, 'any failed renewal ends the session', renewal('if (endsSession(error))', 'if (true)')],
  [4, 'a failed renewal does not back off', renewal('if (isBackingOff)', 'if (false)')],
  [4, 'a use is not noted', store('      noteUse(id, status, now)\n', '')],
  [5, 'a refused request is not sent again', requests('if (!first.wasRefused)', 'if (true)')],
  [
    5,
    'it is sent again with the old token',
    requests('send(renewed, call)', 'send(session, call)'),
  ],
  [
    6,
    "a refusal's message keeps its token",
    renewal('withoutSecrets(error.message, from.tokens.grant)', 'error.message'),
  ],
  [
    6,
    'the user keeps its token',
    inFile('sessions/tokens.ts')('withoutSecrets({ user }, grant)', '{ user }'),
  ],
  [
    7,
    'a process trusts its cache',
    store('const status = await', 'if (cache.has(id)) return cache.get(id)\nconst status = await'),
  ],
  [7, 'a renewal after a sign-out is not revoked', renewal('if (wasSignedOut)', 'if (false)')],
  [7, 'a failed revocation is dropped', revocation('isDone || givesUp', 'true')],
  [8, "callers share another session's renewal", renewal('share(session.id,', "share('',")],
  [11, 'a short cookie never runs out', binding('!proof || proof.until <= now()', '!proof')],
  [
    11,
    'a request with no proof is admitted',
    binding("{ kind: 'no-proof' }", "{ kind: 'accepted' }"),
  ],
  [
    11,
    'a skipped refresh is admitted',
    binding("wasSkipped ? { kind: 'try-later'", "wasSkipped ? { kind: 'accepted'"),
  ],
  [
    11,
    'any cookie passes for the fall-back',
    binding(' && digestOf(value) === state.device_fallback', ''),
  ],
  [
    11,
    'a use does not end the fall-back',
    binding('proof.isShort && state.device_fallback', 'false'),
  ],
  [
    11,
    'a refresh takes any key',
    endpoints('!(await signatures.isSignedBy(jwt, state.device_key))', 'false'),
  ],
  [
    11,
    'an old signature gains time',
    endpoints('< ttlMs / 2', '< Infinity'),
    endpoints('Math.min(askedAt, now())', 'now()'),
  ],
  [
    11,
    'a challenge works twice',
    endpoints('state.device_key === null && ', ''),
    inFile('sessions/binding-table.ts')('{ device_key: null }', '{}'),
  ],
  [11, 'a cookie passes for a challenge', endpoints("read('registration', id, signed)", 'signed')],
  [
    11,
    'a sign-out needs no proof',
    visit(
      'if (!(await this.find(id))) {',
      'if (!(await this.ctx.sessions.find(id, this.secrets.get(id)!))) {',
    ),
  ],
  [
    11,
    'a use is noted before the check',
    store('      if (admit &&', '      noteUse(id, status, now)\n      if (admit &&'),
  ],
  [
    12,
    'a skipped refresh ends the session',
    binding("request.header('secure-session-skipped')?.includes(id)", 'false'),
  ],
  [12, "a lost registration's reply ends the session", binding('if (isFallback)', 'if (false)')],
  [12, 'a late proof clears the cookie', visit(' && !this.proofs?.isRefused(id)', '')],
  [12, 'a sign-out whose proof is late is answered', visit('if (left.length > 0)', 'if (false)')],
  [12, 'a lost key means "try later"', binding('return wasSkipped ?', 'return true ?')],
  [
    12,
    'an outage deletes the key',
    endpoints(
      'const state = await table.read(id)\n    if (!state?',
      'const state = await table.read(id).catch(() => {})\n    if (!state?',
    ),
  ],
].map(([rule, fault, ...edits]) => ({ part: 'gateway', rule, fault, edits }))
