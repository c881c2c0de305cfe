/** A mistake of the user's, which gets one line and no stack. */
export class Refusal extends Error {
  override readonly name = 'Refusal'
}

// By name, since importing the server's classes would slow the start of every command.
const EXPECTED = ['Refusal', 'StartupError', 'AuthError', 'Outage']

/** Prints an expected error, and fails the command. Any other is a bug, and keeps its stack. */
export function report(error: Error): void {
  if (!EXPECTED.includes(error.name)) throw error
  console.error(`error: ${error.message}`)
  process.exitCode = 1
}
