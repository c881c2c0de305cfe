import type { FirstRow } from './database.js'
import type { Connection } from './sqlite-connection.js'
import type { Turns } from './turns.js'

interface Write {
  text: string
  parameters: unknown[]
  resolve(row: FirstRow): void
  reject(error: unknown): void
}

/**
 * Writes that arrive in one turn of the event loop share a transaction, and so one flush to disk.
 * None is answered before that flush.
 */
export function groupCommit(connection: Connection, turns: Turns) {
  let pending: Write[] = []

  function commit(writes: Write[]): FirstRow[] {
    try {
      connection.query('begin immediate')
      const rows = writes.map(({ text, parameters }) => connection.first(text, parameters))
      connection.query('commit')
      return rows
    } catch (error) {
      connection.rollBack()
      throw error
    }
  }

  async function flush() {
    const writes = pending
    pending = []
    try {
      await turns.take()
      try {
        commit(writes).forEach((row, index) => writes[index]!.resolve(row))
      } finally {
        turns.release()
      }
    } catch (error) {
      for (const write of writes) write.reject(error)
    }
  }

  return (text: string, parameters: unknown[]) =>
    new Promise<FirstRow>((resolve, reject) => {
      if (pending.push({ text, parameters, resolve, reject }) === 1) setImmediate(flush)
    })
}
