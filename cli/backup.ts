import * as fs from 'node:fs'
import { join, resolve } from 'node:path'
import { Command } from 'commander'
import type { AuthServer } from 'handstamp/server'
import { dataOption, withServer, type DataFlag } from './open-server.js'
import { Refusal } from './refusal.js'

async function copy(auth: AuthServer, data: string, target: string): Promise<void> {
  const { sql } = await import('kysely')
  const [database, secret] = [join(target, 'handstamp.db'), join(data, 'secret')]
  fs.mkdirSync(target, { recursive: true, mode: 0o700 })
  if (fs.readdirSync(target).length > 0) throw new Error('it is not empty')
  // It gets its name only when it is whole, so that half a backup never passes for one.
  const draft = `${database}.part`
  fs.writeFileSync(draft, '', { mode: 0o600 })
  await sql`vacuum into ${draft}`.execute(auth.db)
  fs.writeFileSync(draft, '', { flag: 'a', flush: true })
  if (fs.existsSync(secret)) {
    fs.writeFileSync(join(target, 'secret'), fs.readFileSync(secret), { mode: 0o600, flush: true })
  }
  fs.renameSync(draft, database)
}

export function backupCommand(): Command {
  return new Command('backup')
    .description('copy the SQLite database and the secret, while the server runs')
    .argument('<dir>', 'a new or empty folder', (path) => resolve(path))
    .addOption(dataOption())
    .action((target: string, flags: DataFlag) =>
      withServer(flags, async (auth, data) => {
        if (auth.dialect === 'postgres') throw new Refusal('Back PostgreSQL up with pg_dump.')
        await copy(auth, data, target).catch(({ message }: Error) => {
          throw new Refusal(`No backup was written to ${target}: ${message}.`)
        })
        console.log(
          `Backed up to ${target}. To restore it, serve a copy of that folder with --data.`,
        )
      }),
    )
}
