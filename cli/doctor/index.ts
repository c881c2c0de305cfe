import { Command } from 'commander'
import { fault, format, type Finding } from './finding.js'
import { parseAddress, parseCredentials, readInput } from './input.js'

const HELP = `
To try a sign-in and a renewal, give a name and a password on standard input, a line each, or a
JSON object of the fields. It talks only to that host, and prints no password, token or cookie.
It exits with 1 if it finds a fault.`

export function doctorCommand(): Command {
  return new Command('doctor')
    .description('look at a backend, and name each fault with its cure')
    .argument('<url>', 'the API, or the address that takes a sign-in', parseAddress)
    .option('--origin <app-url>', "the app's address, to check CORS and cookies", parseAddress)
    .addHelpText('after', HELP)
    .action(async (url: URL, { origin }: { origin?: URL }, command: Command) => {
      // Loaded here, so that a server does not hold the client and its presets in memory.
      const { examine } = await import('./examine.js')
      const credentials = await readInput(process.stdin)
        .then(parseCredentials)
        .catch((error: Error) => command.error(`error: ${error.message}`))

      function report(finding: Finding) {
        console.log(format(finding))
        if (finding.level === 'fault') process.exitCode = 1
      }
      try {
        for await (const finding of examine(url, origin, credentials)) report(finding)
      } catch (error) {
        const text = `${url.host} stopped answering (${(error as Error).name}).`
        report(fault(text, "Look in the server's log, and try again."))
      }
    })
}
