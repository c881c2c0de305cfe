// A scrape reaches any one worker. That worker asks the primary, which asks them all.
import { waitAtMost } from '../deadline.js'
import { Outage } from '../errors.js'
import { thisWorker } from '../worker.js'
import type { Family } from './metrics.js'

/** The primary waits less long than this for a worker that is stuck. */
const ANSWER_MS = 5_000

interface Message {
  handstamp?: string
  id: number
  answers: Family[][]
}

let lastId = 0

/** The primary may have died, and then there is nobody to tell. */
const tellPrimary = (message: object) => process.send!(message, () => {})

function withLabel(sample: string, label: string): string {
  const brace = sample.indexOf('{')
  if (brace === -1) return `{${label}}${sample}`
  return `${sample.slice(0, brace + 1)}${label},${sample.slice(brace + 1)}`
}

/** In a worker, answers the scrapes that reach any worker. It gives the function that stops it. */
export function shareWithWorkers(read: () => Promise<Family[]>): () => void {
  const worker = thisWorker()
  if (!worker) return () => {}
  const label = `worker="${worker.number}"`

  async function answer(message: Message): Promise<void> {
    if (message?.handstamp !== 'question') return
    const families = (await read()).map((family) => ({
      ...family,
      samples: family.samples.map((sample) => withLabel(sample, label)),
    }))
    tellPrimary({ handstamp: 'answer', id: message.id, answer: families })
  }
  process.on('message', answer)
  return () => void process.off('message', answer)
}

/** Prometheus wants all the samples of one metric together. */
function merge(families: Family[]): Family[] {
  const byName = new Map<string, Family>()
  for (const family of families) {
    const earlier = byName.get(family.name)?.samples ?? []
    byName.set(family.name, { ...family, samples: [...earlier, ...family.samples] })
  }
  return [...byName.values()]
}

/** The metrics of every worker that answers, each with the label `worker`. */
export async function readAllWorkers(): Promise<Family[]> {
  const id = ++lastId
  let answers: Family[][] | undefined
  let listen!: (message: Message) => void
  const answered = new Promise<void>((resolve) => {
    listen = (message) => {
      if (message?.handstamp !== 'answers' || message.id !== id) return
      answers = message.answers
      resolve()
    }
  })
  process.on('message', listen)
  tellPrimary({ handstamp: 'ask-all', id })
  await waitAtMost(ANSWER_MS, answered)
  process.off('message', listen)
  if (!answers) throw new Outage(new Error('The primary process did not answer.'))
  return merge(answers.flat())
}
