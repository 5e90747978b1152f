import { freeze, type Json } from '../json.ts'
import { merge } from './merge.ts'
import type { Operation, Path } from './operations.ts'

/** A revision. Every run of a server is a new epoch, so the pair is unique even after a restored backup. */
export interface Point {
  epoch: string
  rev: number
}

export interface Conflict extends Point {
  id: string
  time: string
  /** The device whose edit arrived last. */
  device: string
  /** The schema version that `path` and `value` belong to. */
  schema: number
  kind: 'overwritten' | 'deleted' | 'unapplied'
  path: Path
  /** The value that lost. For `unapplied`, the operations of the whole edit. */
  value: Json
  /** The operations that take the lost change out of `value`. Restoring makes that change alone. */
  without?: Operation[]
  /** Set where `value` is a row without an id in the list at `path`: its position, and the row that stood there. */
  row?: { at: number; stood?: Json }
  /** Why an edit was `unapplied`. */
  reason?: string
  /** A later schema version, to which it could not be carried. */
  triedIn?: number
}

/** A record's way from one list to another. Where the two places are one, its id was used there again. */
export interface Move extends Point {
  from: Path
  to: Path
  /** The run of edits that made it, if a device did. */
  run?: string
}

/** All that a server has confirmed up to a point. Devices hold one too, so any of them can bring it back. */
export interface Replica extends Point {
  /** The last revision of each epoch that went into this replica. */
  lineage: Record<string, number>
  /** The last sequence number applied from each writer, the most recently active writer last. */
  writers: Record<string, number>
  /** Oldest first. Kept for good, as an edit may come years late. */
  moves?: Move[]
  conflicts: Conflict[]
  state: Json
}

/** The step from one revision to the next. */
export interface Commit {
  rev: number
  /** Left out while it stays the same. */
  epoch?: string
  /** Left out for the device whose mutation applied exactly as it was sent. */
  ops?: Operation[]
  writer?: string
  seq?: number
  /** New or changed conflicts, and the ids of those that closed. */
  conflicts?: Conflict[]
  resolved?: string[]
  moves?: Move[]
  /** What a recovery took over from a device. */
  lineage?: Replica['lineage']
  writers?: Replica['writers']
}

export type ConflictChanges = Pick<Commit, 'conflicts' | 'resolved'>

/** A device needs only the writers whose edits might still be sent again. */
const WRITERS_ON_A_DEVICE = 200
/** It has no use for moves but to bring them back. */
const MOVES_ON_A_DEVICE = 200

export function emptyReplica(): Replica {
  return { epoch: '', rev: 0, lineage: {}, writers: {}, conflicts: [], state: freeze({}) }
}

/** Whether the revision at `point`, and so all that led to it, went into `replica`. */
export function covers(replica: Pick<Replica, 'lineage'>, point: Point): boolean {
  return point.rev <= (replica.lineage[point.epoch] ?? 0)
}

export const operationsOf = (commits: Commit[]): Operation[] => commits.flatMap((commit) => commit.ops ?? [])

/** Moves a replica forward, in place. */
export function advance(replica: Replica, commits: Commit[]): void {
  advanceTo(replica, commits, merge(replica.state, operationsOf(commits), { isReplay: true }).state)
}

/** The same, for a caller that has the commits' `state` already. */
export function advanceTo(replica: Replica, commits: Commit[], state: Json): void {
  replica.state = state
  replica.conflicts = conflictsAfter(replica.conflicts, commits)
  const moves = commits.flatMap((commit) => commit.moves ?? [])
  if (moves.length) replica.moves = [...(replica.moves ?? []), ...moves]
  for (const commit of commits) {
    replica.rev = commit.rev
    replica.epoch = commit.epoch ?? replica.epoch
    raise(replica.lineage, commit.lineage)
    raise(replica.writers, commit.writers)
    replica.lineage[replica.epoch] = commit.rev
    if (commit.writer && commit.seq) {
      delete replica.writers[commit.writer]
      replica.writers[commit.writer] = commit.seq
    }
  }
}

/** A conflict that changes goes last. */
export function conflictsAfter(open: Conflict[], commits: ConflictChanges[]): Conflict[] {
  const changes = commits.filter(({ conflicts, resolved }) => conflicts?.length || resolved?.length)
  if (!changes.length) return open
  const byId = new Map(open.map((conflict) => [conflict.id, conflict]))
  for (const { conflicts = [], resolved = [] } of changes) {
    for (const id of [...resolved, ...conflicts.map(({ id }) => id)]) byId.delete(id)
    for (const conflict of conflicts) byId.set(conflict.id, conflict)
  }
  return [...byId.values()]
}

/** Raises each of `marks` to at least its value in `others`. */
export function raise(marks: Record<string, number>, others: Record<string, number> = {}): void {
  for (const [name, mark] of Object.entries(others)) marks[name] = Math.max(marks[name] ?? 0, mark)
}

/** The replica as a device keeps it. */
export function forDevice(replica: Replica): Replica {
  return {
    ...replica,
    writers: Object.fromEntries(Object.entries(replica.writers).slice(-WRITERS_ON_A_DEVICE)),
    ...(replica.moves && { moves: replica.moves.slice(-MOVES_ON_A_DEVICE) }),
  }
}
