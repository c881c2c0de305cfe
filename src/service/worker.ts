/** What `--workers` tells each process that it starts. `cli/workers/protocol.ts` is the other side. */
export interface Worker {
  /** From 1. A replacement has the number of the worker that it replaces. */
  number: number
  count: number
  /** Where the service listens, for every worker but the first to start. */
  url?: string
}

/** Set in a process that `--workers` has started. */
export function thisWorker(): Worker | undefined {
  const described = process.env.WORKER_OF_HANDSTAMP
  // A program that a worker runs inherits the variable, but not the channel to the primary.
  return described && process.send ? JSON.parse(described) : undefined
}

/** How many processes share this machine's cores and the limits that are kept in memory. */
export const workerCount = (): number => thisWorker()?.count ?? 1
