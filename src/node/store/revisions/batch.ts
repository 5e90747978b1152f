import { equal, type Json, schemaOf } from '../../../shared/json.ts'
import { movedAlong, recordLosses, type Stamp } from '../../../shared/sync/conflicts.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { followMoves } from '../../../shared/sync/follow-moves.ts'
import { type Merged, type MergeOptions, merge } from '../../../shared/sync/merge.ts'
import { MoveLog, type View } from '../../../shared/sync/move-log.ts'
import { findMoves, type Trail } from '../../../shared/sync/moves.ts'
import { OpenConflicts } from '../../../shared/sync/open-conflicts.ts'
import { type Operation, type Path, type SetOperation, valueAt } from '../../../shared/sync/operations.ts'
import type { Position } from '../../../shared/sync/protocol.ts'
import { type Reference, resolveReferences } from '../../../shared/sync/references.ts'
import {
  type Conflict,
  conflictsAfter,
  covers,
  type Move,
  type Point,
  type Replica,
} from '../../../shared/sync/replica.ts'
import { compact } from '../../../shared/sync/splice.ts'
import type { Size } from '../../io/bulk.ts'
import type { History } from '../journal/history.ts'
import type { Entry } from '../journal/segment.ts'
import type { Bases } from './bases.ts'
import { summarise } from './describe.ts'
import { Past } from './past.ts'
import type { RecentCommits } from './recent-commits.ts'
import { SizeLimit, tooLargeAState, UNKNOWN_SIZE } from './size-limit.ts'
import { continuesTyping, TYPED_ON } from './typing.ts'

/** Who makes a revision, and what history should call it if not its changes alone. */
export interface Author {
  device: string
  action?: string
}

/** A merge of operations where their records lie now. */
export interface Placed extends Merged {
  /** The version of the page that it comes from, if that may differ from the state's. */
  schema?: number
  operations?: Operation[]
  trails?: Trail[]
  run?: string
}

/** What is known of a change beyond its operations. */
export interface Origin {
  view?: View
  moves?: Trail[]
  refers?: Reference[]
}

/** Of an author who does not say what it saw. Its change follows only the records that are not in their place. */
const UNKNOWN_VIEW: View = { knew: () => false, made: () => true }

export interface BatchContext {
  head: Replica
  history: History
  recent: RecentCommits
  /** The epoch of new revisions. */
  epoch: string
  time: string
  /** At least the size of the head's state. */
  sizeBound: Size
}

/** Revisions that are made but not yet on disk. The head is untouched, so a failed write just drops the batch. */
export class Batch implements Point {
  readonly entries: Entry[] = []
  epoch: string
  rev: number
  state: Json
  readonly size: SizeLimit
  readonly past: Past
  #open: OpenConflicts
  readonly #moves: MoveLog
  readonly #context: BatchContext
  readonly #writers = new Map<string, number>()
  readonly #lineages: Pick<Replica, 'lineage'>[]

  constructor(context: BatchContext) {
    const { head } = context
    this.#context = context
    this.#lineages = [head]
    this.epoch = head.epoch
    this.rev = head.rev
    this.state = head.state
    this.#open = new OpenConflicts(head.conflicts)
    this.#moves = new MoveLog(head.moves)
    this.size = new SizeLimit(context.sizeBound)
    this.past = new Past(this.entries, head.rev, context.recent, context.history)
  }

  get conflicts(): Conflict[] {
    return this.#open.list
  }

  set conflicts(list: Conflict[]) {
    this.#open = new OpenConflicts(list)
  }

  get history(): History {
    return this.#context.history
  }

  get bases(): Bases {
    return this.#context.recent.bases
  }

  get time(): string {
    return this.#context.time
  }

  covers(point: Point): boolean {
    return this.#lineages.some((known) => covers(known, point))
  }

  isOnDisk(point: Point): boolean {
    return covers(this.#context.head, point)
  }

  hasMade({ epoch, rev }: Point): boolean {
    return this.entries.some((entry) => entry.epoch === epoch && entry.rev === rev)
  }

  isAt([epoch, rev]: Position): boolean {
    return epoch === this.epoch && rev === this.rev
  }

  lastApplied(writer: string): number {
    const { writers } = this.#context.head
    return Math.max(
      this.#writers.get(writer) ?? 0,
      Object.hasOwn(writers, writer) ? (writers[writer] as number) : 0,
    )
  }

  /** Makes `state` the state, stored as its difference. Makes no revision if it is the same. */
  replace(state: Json, author: Author, extra: Partial<Entry> = {}): Entry | undefined {
    const operations = diff(this.state, state, { keyOrder: true })
    const changesNothing = !operations.length && !extra.seed && !extra.resolved
    if (changesNothing) return undefined
    const merged: Placed = merge(this.state, operations)
    // A migration may rename a list, and moves none of its records by that.
    const isLasting = (place: Path): boolean =>
      [this.state, state].every((one) => Array.isArray(valueAt(one, place.slice(0, -1))))
    const moves = findMoves(operations).filter(
      (trail) => schemaOf(state) === schemaOf(this.state) || trail.every(isLasting),
    )
    merged.trails = followMoves(this.state, operations, moves, this.#moves, UNKNOWN_VIEW).trails
    return this.#require(merged, author, extra)
  }

  /** Merges in the difference of two states. */
  apply(
    operations: Operation[],
    author: Author,
    extra: Partial<Entry> = {},
    keepCurrent = false,
    origin: Origin = {},
  ): Entry {
    return this.#require(
      this.mergeIn(operations, origin, () => ({ keepCurrent, mayRepeat: true })),
      author,
      extra,
    )
  }

  /** Merges operations where their records lie now. Makes no revision. */
  mergeIn(sent: Operation[], origin: Origin, optionsFor: (operations: Operation[]) => MergeOptions): Placed {
    const { operations: named, losses: unnamed } = resolveReferences(this.state, sent, origin.refers ?? [])
    const { view = UNKNOWN_VIEW, moves = findMoves(named) } = origin
    const { operations, losses, trails } = followMoves(
      this.state,
      named,
      moves,
      this.#moves,
      view,
      this.#context.head.rev,
    )
    const merged: Placed = merge(this.state, operations, optionsFor(operations))
    merged.losses = [...unnamed, ...losses, ...merged.losses]
    return Object.assign(merged, { operations, trails, run: view.run })
  }

  /** Where a place lies now, if a record on the way to it has moved. */
  locate(path: Path): Path {
    return this.#moves.locator(this.state, UNKNOWN_VIEW)(path)
  }

  /** Revisions of an older shape of the state, which are never written. */
  branch(shape: Replica): Batch {
    const writers = { ...this.#context.head.writers, ...Object.fromEntries(this.#writers) }
    return new Batch({ ...this.#context, head: { ...shape, writers }, sizeBound: UNKNOWN_SIZE })
  }

  /** The state as it is now, at the revision where this batch began. */
  asShape(): Replica {
    const { head } = this.#context
    const moves = [...(head.moves ?? []), ...this.entries.flatMap((entry) => entry.moves ?? [])]
    return { ...head, writers: {}, conflicts: [], moves, state: this.state }
  }

  /** Counts all that went into a replica as ours, once it has been merged in. */
  descendFrom({ lineage }: Replica): void {
    this.#lineages.push({ lineage })
  }

  stamp(device: string, rev = this.rev + 1): Stamp {
    return { epoch: this.#context.epoch, rev, time: this.#context.time, device }
  }

  /** Makes a revision of a merge, unless the state would be too large. */
  commit(merged: Placed, { device, action }: Author, extra: Partial<Entry>): Entry | undefined {
    const { state, effects, losses, schema = schemaOf(state) } = merged
    const ops = effects.map(compact)
    if (ops.length && !this.size.admit(this.state, state, ops)) return undefined
    for (const [at, operation] of ops.entries())
      if (operation.op === 'splice') this.bases.remember((effects[at] as SetOperation).old, operation.base)

    const stamp = this.stamp(device, extra.rev)
    const open = this.#open
    open.change(extra)
    const own = movesOf(merged, stamp)
    const moves = [...(extra.moves ?? []), ...own]
    this.#moves.add(moves)
    const moved = movedAlong(open, own, schema)
    open.change({ conflicts: moved })
    const recorded = recordLosses(open, losses, { schema, ...stamp }, this.past.deletions.findDeleted)
    open.change({ conflicts: recorded })
    const conflicts = conflictsAfter(extra.conflicts ?? [], [{ conflicts: moved }, { conflicts: recorded }])
    const { epoch, rev, time } = stamp
    // Field by field: an object that begins with a spread is slow to add to, and to print.
    const entry: Entry = {
      epoch,
      rev,
      time,
      device,
      summary:
        !recorded.length && this.#typesOn(ops, extra.writer)
          ? TYPED_ON
          : summarise(state, action, ops, recorded[0]),
      ops,
      ...extra,
      conflicts: conflicts.length ? conflicts : undefined,
      moves: moves.length ? moves : undefined,
      odd: merged.entersOddList || undefined,
    }
    this.entries.push(entry)
    for (const [writer, seq] of Object.entries(entry.writers ?? {}))
      this.#writers.set(writer, Math.max(seq, this.lastApplied(writer)))
    if (entry.writer && entry.seq) this.#writers.set(entry.writer, entry.seq)
    this.epoch = epoch
    this.rev = rev
    this.state = state
    return entry
  }

  #typesOn(ops: Operation[], writer: string | undefined): boolean {
    if (!ops.some(({ op }) => op === 'splice')) return false
    const { last } = this.past
    return last !== undefined && continuesTyping(last, { ops, writer, time: this.time })
  }

  #require(merged: Placed, author: Author, extra: Partial<Entry>): Entry {
    const entry = this.commit(merged, author, extra)
    if (entry) return entry
    throw tooLargeAState()
  }
}

/** The trails that a merge has really made. */
function movesOf({ state, trails = [], run }: Placed, { epoch, rev }: Point): Move[] {
  return trails
    .filter(
      ([from, to]) =>
        valueAt(state, to) !== undefined && (equal(from, to) || valueAt(state, from) === undefined),
    )
    .map(([from, to]) => ({ from, to, epoch, rev, ...(run && { run }) }))
}
