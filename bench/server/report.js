const whole = (value) => Math.round(value).toLocaleString('en')
const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)} ×`

export function table(title, head, rows) {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)
  console.log(`\n### ${title}\n\n${lines.join('\n')}`)
}

/** `rows` are pairs of a name and what `sideBySide` measured. */
export function printRates(title, rows) {
  table(
    title,
    ['Server', 'Requests a second', 'Slowest to fastest round', 'p99, ms', 'CPU for each, µs'],
    rows.map(([name, { rate, slowest, fastest, p99, cpuMicros }]) => [
      name,
      whole(rate),
      `${whole(slowest)} to ${whole(fastest)}`,
      p99.toFixed(1),
      whole(cpuMicros),
    ]),
  )
}

export function printMemory(title, rows) {
  const cells = rows.map(([name, megabytes]) => [name, whole(megabytes)])
  table(title, ['Server', 'Resident, MB'], cells)
}

export function printFloods(floods) {
  table(
    '`GET /auth/me` during a flood of sign-ins',
    [
      'Connections that sign in',
      'p99, ms',
      'Sign-ins a second',
      'Refused as busy, a second',
      'Peak memory, MB',
    ],
    floods.map(({ connections, p99, signIns, shed, megabytes }) => [
      connections,
      p99.toFixed(1),
      ...[signIns, shed, megabytes].map(whole),
    ]),
  )
}

/** A goal is `{ work, ratio }`, with `atLeast` or `atMost`, and perhaps a further `aim`. */
export function printGoals(goals) {
  table(
    'The goals',
    ['Work', 'Measured', 'Must reach', 'Aim'],
    goals.map(({ work, ratio, atLeast, atMost, aim, isCeiling = atMost !== undefined }) => {
      const judged = (goal) => {
        if (goal === undefined) return ''
        const isMet = isCeiling ? ratio <= goal : ratio >= goal
        return `${isCeiling ? '≤' : '≥'} ${goal} ×: ${isMet ? 'met' : '**missed**'}`
      }
      return [work, times(ratio), judged(atLeast ?? atMost), judged(aim)]
    }),
  )
}
