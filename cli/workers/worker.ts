import cluster from 'node:cluster'
import { send, type Message } from './protocol.js'

/** Tells the primary that this worker serves. It calls `stop` when the primary says so, or dies. */
export function reportReady(url: string, stop: () => void): void {
  const worker = cluster.worker!
  worker.on('message', (message: Message) => {
    if (message?.handstamp === 'stop') stop()
  })
  worker.on('disconnect', () => {
    // Node would exit at once, and lose a renewal whose reply holds the only live token.
    worker.exitedAfterDisconnect = true
    stop()
  })
  send(worker, { handstamp: 'ready', url })
}
