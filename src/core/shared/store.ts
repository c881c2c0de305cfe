import { attempt } from '../attempt.js'
import type { Context } from '../context.js'
import type { SessionErrorCode } from '../error.js'
import { timeLeft } from '../rules/grant.js'
import {
  isMarker,
  isRecord,
  markerOf,
  merge,
  NOBODY,
  withoutTokens,
  type SessionRecord,
} from '../rules/record.js'
import { createSignal, type Signal } from '../signal.js'
import { openStorage, type Update } from './storage.js'

/** What tabs tell each other. */
export interface Message {
  record?: SessionRecord
  /** The record is a sign-in or sign-out that has just happened. */
  isNews?: boolean
  /** The record is sent because another tab showed an older one. */
  isAnswer?: boolean
  /** A stamp that is taken. */
  stamp?: number
  /** A renewal that is to be tried later. */
  failure?: { position: string; code: SessionErrorCode; message: string; retryAfter?: number }
  /** How many renewals in a row have not helped. */
  futile?: number
  /** Who has let go of a lease. */
  released?: string
}

/** This tab's copy of the record, kept in step with storage and with the other tabs. */
export interface Store {
  current(): SessionRecord
  /** Whether the token is expired, or about to be. */
  isDue(): boolean
  /** Takes the record if it is newer, and passes it on. */
  commit(record: SessionRecord): void
  /** A number above every epoch and revision so far. It orders things by when they began. */
  stamp(): number
  /** Takes what storage has that is newer, and gives it what it lacks. */
  sync(): Promise<unknown>
  /** `sync`, unless there has just been one. It does not wait long for slow storage. */
  catchUp(): Promise<unknown>
  /** Asks the other tabs for anything newer. */
  ask(): void
  post(message: Message): void
  close(): void
  lasting: Update
  /** Gives the record that was replaced. */
  changes: Signal<SessionRecord>
  messages: Signal<Message>
  online: Signal<void>
}

/** How long news from another tab may take to arrive. */
export const NEWS_MS = 250

export function createStore(context: Context): Store {
  const { backend, name, storage, now, wallClock, random, connect, pause } = context
  const isFleeting = storage === 'session' || storage === 'memory'
  // A cookie is every tab's, wherever the record is kept.
  const isPerTab = isFleeting && !backend.cookieSession
  const [lasting, brief] = openStorage(context)
  const changes = createSignal<SessionRecord>()
  const messages = createSignal<Message>()
  const online = createSignal()

  let record = NOBODY
  let dueAt = Infinity
  let lastStamp = 0
  let unsaved: SessionRecord | undefined
  let running = Promise.resolve()
  let queued: Promise<unknown> | undefined
  let lastSync: Promise<unknown>
  let lastSyncAt = -Infinity
  let answers: Promise<unknown> | undefined

  const link = connect(
    name,
    (text) => attempt(() => receive(JSON.parse(text))),
    (type) => {
      if (type === 'online') return online.emit()
      void sync()
      if (type === 'pageshow') {
        // A page that comes back from the browser's cache has missed every message.
        ask()
        answers = pause(NEWS_MS)
      }
    },
  )
  const post = (message: Message) => link.post(JSON.stringify(message))
  const ask = () => post({ record })

  function take(theirs: SessionRecord): void {
    const before = record
    record = merge(before, theirs)
    lastStamp = Math.max(lastStamp, record.epoch, record.revision)
    if (record === before) return
    // From here on the device's clock plays no part in this token's life.
    if (record.grant !== before.grant) {
      dueAt = now() + timeLeft(record, wallClock(), !!backend.renew)
    }
    unsaved = record
    void sync()
    if (isMarker(record)) ask()
    changes.emit(before)
  }

  function receive(message: Message): void {
    const theirs = message.record
    lastStamp = Math.max(lastStamp, message.stamp ?? theirs?.epoch ?? 0)
    if (isRecord(theirs)) {
      // With storage for each tab, a new tab does not join a session that began before it.
      if (!isPerTab || record.generation || message.isNews) take(theirs)
      // Every tab hears an answer. Answering those too would multiply messages with each round.
      if (!message.isAnswer && merge(theirs, record) !== theirs) post({ record, isAnswer: true })
    }
    messages.emit(message)
  }

  /** What one of the two storages should hold. */
  function storedForm(update: Update): SessionRecord | null | undefined {
    const kept = backend.cookieSession ? withoutTokens(record) : record
    const isBrief = record.generation && (isFleeting || !record.remember)
    if (update === brief) return isBrief ? kept : null
    return !isBrief ? kept : isPerTab ? undefined : markerOf(record)
  }

  const syncWith = (update: Update) =>
    update(name, (stored) => {
      // Storage that the app has cleared stays clear until the session changes.
      if (!isRecord(stored)) return (unsaved && storedForm(update)) || undefined
      // A cookie session's next token comes by message. Its stored form would only lose this one.
      if (!(backend.cookieSession && stored.grant && stored.id === record.id)) take(stored)
      const wanted = storedForm(update)
      if (!wanted || merge(stored, wanted) !== stored) return wanted
    })

  function sync(): Promise<unknown> {
    if (!queued) {
      queued = running = running.then(async () => {
        const saving = unsaved
        queued = undefined
        await syncWith(brief)
        await syncWith(lasting)
        if (unsaved === saving) unsaved = undefined
      })
      lastSync = pause(NEWS_MS, running)
      lastSyncAt = now()
    }
    return running
  }

  return {
    current: () => record,
    isDue: () => now() >= dueAt,
    commit(next) {
      post({ record: next, isNews: next.id !== record.id })
      take(next)
    },
    stamp: () => (lastStamp = Math.max(lastStamp + 1, wallClock()) + random()),
    async catchUp() {
      // A tab that was frozen may run the app's code before it reads its messages.
      if (now() - lastSyncAt > NEWS_MS / 2) void sync()
      await lastSync
      await answers
    },
    sync,
    ask,
    post,
    close: link.close,
    lasting,
    changes,
    messages,
    online,
  }
}
