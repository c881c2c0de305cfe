import type { Grant, Untyped } from '../backend.js'
import type { SessionState } from '../types.js'

/** The whole session, as it is stored and as tabs pass it on. Never changed in place. */
export interface SessionRecord {
  /** The format's version. */
  v: 1
  /** Orders sign-ins and sign-outs, by when they were asked for. */
  epoch: number
  /** Names this sign-in or sign-out, and settles a tie of epochs. */
  id: string
  /** The id of the sign-in that this user's data belongs to. Empty when there is no user. */
  generation: string
  /** Counts renewals. */
  step: number
  /** Orders the records of one step. Each grant that rides on a reply adds one. */
  rank: number
  /** Orders changes of the user, which race with renewals. */
  revision: number
  user?: Untyped
  /** Present while signed in. */
  grant?: Grant
  /** When the grant arrived, by the device's clock. */
  arrived?: number
  /** Ms from its arrival until the grant expires, if known. */
  lifetime?: number
  remember?: boolean
  reason?: SessionState['reason']
  /** In a sign-out: the `positionOf` the record whose grant the server is told about. */
  told?: string
}

export const NOBODY: SessionRecord = {
  v: 1,
  epoch: 0,
  id: '',
  generation: '',
  step: 0,
  rank: 0,
  revision: 0,
}

export const isRecord = (value: Untyped): value is SessionRecord =>
  value?.v === 1 &&
  Object.entries(NOBODY).every(([key, blank]) => typeof value[key] === typeof blank)

export const positionOf = ({ id, step }: SessionRecord): string => `${id}:${step}`

/**
 * The newer record, with the newer user. It gives `ours` itself if `theirs` adds nothing. Tabs
 * that have seen the same records agree, in whatever order they saw them.
 */
export function merge(ours: SessionRecord, theirs: SessionRecord): SessionRecord {
  const key = (['epoch', 'id', 'step', 'rank'] as const).find((key) => ours[key] !== theirs[key])
  const [newer, older] = key && theirs[key] > ours[key] ? [theirs, ours] : [ours, theirs]
  return newer.generation && older.id === newer.id && older.revision > newer.revision
    ? { ...newer, user: older.user, revision: older.revision }
    : newer
}

const ENDED_RANK = 1e9

/**
 * The record once the backend has refused it. That outranks all else in its step, but not the
 * next step: a refusal may only mean that another tab's renewal came first.
 */
export function ended(record: SessionRecord, message: string, keepUser?: boolean): SessionRecord {
  const { epoch, id, step } = record
  return {
    ...(keepUser ? { ...record, grant: undefined } : { ...NOBODY, epoch, id, step }),
    rank: ENDED_RANK,
    reason: { code: 'session-ended', message },
  }
}

/** Stands in lasting storage for a session that is not remembered. Open tabs have the rest. */
export const markerOf = ({ epoch, id }: SessionRecord): SessionRecord => ({
  ...NOBODY,
  epoch,
  id,
  step: -1,
})

export const isMarker = (record: SessionRecord): boolean => record.step < 0

/** A cookie session as it may be stored. It ranks just below the record that has the token. */
export const withoutTokens = (record: SessionRecord): SessionRecord =>
  record.grant ? { ...record, grant: { extra: record.grant.extra }, rank: -1 } : record

export const lacksToken = (record: SessionRecord): boolean => record.rank < 0

const ID_FIELDS = ['id', 'sub', '_id', 'uid', 'user_id', 'userId', 'username', 'email']

/** With no field that names the user, any change counts as another user: that leaks nothing. */
const identityOf = (user: Untyped): string =>
  JSON.stringify(ID_FIELDS.map((field) => user[field]).find((id) => id != null) ?? user)

export const isSameUser = (one: Untyped, other: Untyped): boolean =>
  one && other && identityOf(one) === identityOf(other)
