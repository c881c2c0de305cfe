import type { Context } from '../context.js'
import type { Tables } from '../database/tables.js'
import { MINUTE, SECOND } from '../settings/duration.js'
import type { Job } from './jobs.js'
import { perform } from './perform.js'
import { deliver, isUndeliverable } from './transport.js'

const AT_ONCE = 5
const POLL_MS = SECOND
/** A job is one process's for this long. If that process dies, another takes it. */
const LEASE_MS = MINUTE
const ATTEMPT_MS = 45 * SECOND

type Row = Tables['auth_outbox']

function withDeadline(work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, ATTEMPT_MS, new Error('Sending took too long.')).unref()
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

/** The second test of `due_at` is what keeps two processes from both taking a job. */
function claim({ db }: Context): Promise<Row[]> {
  const now = Date.now()
  const due = db.selectFrom('auth_outbox').select('id').where('due_at', '<=', now)
  return db
    .updateTable('auth_outbox')
    .set((eb) => ({ due_at: now + LEASE_MS, attempts: eb('attempts', '+', 1) }))
    .where('id', 'in', due.orderBy('due_at').limit(AT_ONCE))
    .where('due_at', '<=', now)
    .returningAll()
    .execute()
}

async function send(ctx: Context, row: Row): Promise<void> {
  const mail = await perform(ctx, await ctx.vault.open<Job>('outbox', row.sealed))
  if (mail) await deliver(ctx.settings, mail)
}

async function attempt(ctx: Context, row: Row): Promise<void> {
  const { id, attempts } = row
  try {
    if (row.expires_at > Date.now()) await withDeadline(send(ctx, row))
    else ctx.log.error({ id, attempts }, 'A mail was given up')
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error)
    ctx.log.warn({ id, attempts, cause }, 'A mail could not be sent')
    if (!isUndeliverable(error)) {
      const due_at = Date.now() + Math.min(2 ** (attempts - 1) * SECOND, MINUTE)
      await ctx.db.updateTable('auth_outbox').set({ due_at }).where('id', '=', id).execute()
      return
    }
  }
  await ctx.db.deleteFrom('auth_outbox').where('id', '=', id).execute()
}

export interface Outbox {
  start(ctx: Context): void
  wake(): void
  stop(): Promise<void>
}

/** Sends what waits in the database, at least once. */
export function createOutbox(): Outbox {
  /** Set from `start` until `stop`. */
  let active: Context | undefined
  let timer: NodeJS.Timeout | undefined
  let running: Promise<void> | undefined
  let isWanted = false

  async function drain(ctx: Context): Promise<void> {
    while (isWanted && active) {
      isWanted = false
      const rows = await claim(ctx)
      // A job whose outcome could not be stored comes round again when its lease ends.
      await Promise.allSettled(rows.map((row) => attempt(ctx, row)))
      isWanted ||= rows.length > 0
    }
  }

  function wake(): void {
    isWanted = true
    const ctx = active
    if (!ctx || running) return
    // The reply goes first: the work for a real account must not show in its time.
    running = new Promise(setImmediate)
      .then(() => drain(ctx))
      .catch(({ message }) => ctx.log.debug({ cause: message }, 'The outbox could not be read'))
      .finally(() => (running = undefined))
  }

  return {
    wake,
    start(ctx) {
      active = ctx
      timer = setInterval(wake, POLL_MS).unref()
      wake()
    },
    async stop() {
      active = undefined
      clearInterval(timer)
      await running
    },
  }
}
