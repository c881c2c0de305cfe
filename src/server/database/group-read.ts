import type { FirstRow } from './database.js'
import type { Connection } from './sqlite-connection.js'

/**
 * Answers the reads of one turn of the event loop together. They share one lock on the file, and
 * run while SQLite's code is in the processor's cache. Each sees all that was committed before it
 * was asked for.
 */
export function groupRead(reader: Connection) {
  let waiting: { read(): void; reject(error: unknown): void }[] = []

  function readAll(): void {
    const batch = waiting
    waiting = []
    try {
      if (batch.length > 1) reader.query('begin')
      try {
        for (const { read } of batch) read()
      } finally {
        reader.rollBack()
      }
    } catch (error) {
      for (const { reject } of batch) reject(error)
    }
  }

  return (text: string, parameters: unknown[]) =>
    new Promise<FirstRow>((resolve, reject) => {
      const read = () => resolve(reader.first(text, parameters))
      if (waiting.push({ read, reject }) === 1) setImmediate(readAll)
    })
}
