import Libsql from 'libsql'
import { Outage } from '../errors.js'
import { closed, type FirstRow } from './database.js'

interface Lookup {
  text: string
  parameters: unknown[]
  /** The rows that its statement has found, by their one parameter, if it remembers them. */
  found?: Map<unknown, FirstRow>
  resolve(row: FirstRow): void
  reject(error: unknown): void
}

/** A reader meets a lock only while another process recovers the log after a crash. */
const BUSY_MS = 50

/** For each statement. A session's row takes about 600 bytes. */
const MAX_REMEMBERED = 10_000

/**
 * The one connection that works on the event loop: a lookup by key is quicker than a message to a
 * thread. The lookups of one turn of the loop are answered together, so they share one lock on the
 * file. Each sees all that was committed before it was asked for, and none waits for a writer.
 */
export function openLookups(file: string) {
  const connection = new Libsql(file, { timeout: BUSY_MS })
  const statements = new Map<string, Libsql.Statement<unknown[]>>()
  const waiting: Lookup[] = []
  const remembered: Map<unknown, FirstRow>[] = []
  let rememberedVersion: unknown

  function firstRow(text: string, parameters: unknown[]): FirstRow {
    if (!statements.has(text)) statements.set(text, connection.prepare(text).raw())
    return statements.get(text)!.get(parameters) as FirstRow
  }

  /** SQLite changes this number at each commit of any other connection, and this one never writes. */
  function forgetIfChanged(): void {
    const [version] = firstRow('pragma data_version', [])!
    if (version === rememberedVersion) return
    rememberedVersion = version
    for (const found of remembered) found.clear()
  }

  function rowFor({ text, parameters, found }: Lookup): FirstRow {
    const known = found?.get(parameters[0])
    if (known) return known
    const row = firstRow(text, parameters)
    if (!found || !row) return row
    if (found.size >= MAX_REMEMBERED) found.clear()
    found.set(parameters[0], row)
    return row
  }

  function answer(group: Lookup[]): void {
    if (!connection.open) throw closed()
    if (group.some(({ found }) => found)) forgetIfChanged()
    const unknown = group.filter(({ found, parameters }) => !found?.has(parameters[0]))
    if (unknown.length > 1) connection.exec('begin')
    try {
      for (const lookup of group) lookup.resolve(rowFor(lookup))
    } finally {
      if (connection.inTransaction) connection.exec('rollback')
    }
  }

  function answerAll(): void {
    const group = waiting.splice(0)
    try {
      answer(group)
    } catch (error) {
      // A statement that has failed would run with its old values again.
      statements.clear()
      for (const { reject } of group) reject(new Outage(error as Error))
    }
  }

  return {
    prepare(text: string, isRemembered: boolean) {
      const found = isRemembered ? new Map<unknown, FirstRow>() : undefined
      if (found) remembered.push(found)
      return (parameters: unknown[]) =>
        new Promise<FirstRow>((resolve, reject) => {
          const isFirst = waiting.push({ text, parameters, found, resolve, reject }) === 1
          if (isFirst) setImmediate(answerAll)
        })
    },
    close() {
      statements.clear()
      connection.close()
    },
  }
}
