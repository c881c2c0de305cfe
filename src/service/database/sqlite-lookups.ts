import Libsql from 'libsql'
import { Outage } from '../errors.js'
import { closed, type FirstRow } from './database.js'

/** A reader meets a lock only while another process recovers the log after a crash. */
const BUSY_MS = 50

/**
 * The one connection that works on the event loop: a lookup by key is quicker than a message to a
 * thread. Each sees all that was committed before it was asked for, and none waits for a writer.
 */
export function openLookups(file: string) {
  const connection = new Libsql(file, { timeout: BUSY_MS })
  const statements = new Map<string, Libsql.Statement<unknown[]>>()

  return {
    async read(text: string, parameters: unknown[]): Promise<FirstRow> {
      if (!connection.open) throw closed()
      try {
        if (!statements.has(text)) statements.set(text, connection.prepare(text).raw())
        return statements.get(text)!.get(parameters) as FirstRow
      } catch (error) {
        // A statement that has failed would run with its old values again.
        statements.clear()
        throw new Outage(error as Error)
      }
    },
    close() {
      statements.clear()
      connection.close()
    },
  }
}
