import type { Worker } from 'node:cluster'
import { send, type Message } from './protocol.js'

/** A worker that is stuck must not hide the metrics of the others. */
const ANSWER_MS = 2_000

let lastId = 0

function ask(worker: Worker): Promise<unknown> {
  const id = ++lastId
  return new Promise((resolve) => {
    const timer = setTimeout(finish, ANSWER_MS)
    function finish(answer?: unknown): void {
      clearTimeout(timer)
      worker.off('message', listen)
      resolve(answer)
    }
    function listen(message: Message): void {
      if (message?.handstamp === 'answer' && message.id === id) finish(message.answer)
    }
    worker.on('message', listen)
    send(worker, { handstamp: 'question', id })
  })
}

/** Puts one worker's question to all of them, and gives it their answers. */
export async function askAll(workers: Worker[], asker: Worker, id: number): Promise<void> {
  const answers = await Promise.all(workers.map(ask))
  send(asker, { handstamp: 'answers', id, answers: answers.filter(Boolean) })
}
