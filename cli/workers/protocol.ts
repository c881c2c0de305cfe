// What the primary and its workers say to each other. The service reads the variable in
// `src/service/worker.ts`, and asks its questions in `src/service/metrics/workers.ts`.
import type { Worker } from 'node:cluster'

export const VARIABLE = 'WORKER_OF_HANDSTAMP'

/** The variable's JSON. */
export interface Assignment {
  number: number
  count: number
  port: number
  /** Where the service listens, for every worker but the first to start. */
  url?: string
}

/** A config file may send messages of its own, so ours have this one key to tell them by. */
export type Message =
  | { handstamp: 'ready'; url: string }
  | { handstamp: 'stop' }
  | { handstamp: 'ask-all'; id: number }
  | { handstamp: 'question'; id: number }
  | { handstamp: 'answer'; id: number; answer: unknown }
  | { handstamp: 'answers'; id: number; answers: unknown[] }

/** The other side may have just died, which its `exit` or `disconnect` event deals with. */
export const send = (to: Worker, message: Message): void => void to.send(message, () => {})
