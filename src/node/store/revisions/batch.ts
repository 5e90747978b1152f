import { type Json, schemaOf } from '../../../shared/json.ts'
import { movedAlong, recordLosses, type Stamp } from '../../../shared/sync/conflicts.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { type Merged, type MergeOptions, merge } from '../../../shared/sync/merge.ts'
import { followMoves, type Trail } from '../../../shared/sync/moves.ts'
import { OpenConflicts } from '../../../shared/sync/open-conflicts.ts'
import type { Operation, SetOperation } from '../../../shared/sync/operations.ts'
import {
  type Conflict,
  conflictsAfter,
  covers,
  type Point,
  type Replica,
} from '../../../shared/sync/replica.ts'
import { compact } from '../../../shared/sync/splice.ts'
import type { History } from '../journal/history.ts'
import { type Checkpoint, type Entry, isEntry } from '../journal/segment.ts'
import type { Bases } from './bases.ts'
import { Deletions } from './deletions.ts'
import { summarise } from './describe.ts'
import type { RecentCommits } from './recent-commits.ts'
import { SizeLimit, tooLargeAState } from './size-limit.ts'
import { continuesTyping, TYPED_ON } from './typing.ts'

/** Who makes a revision, and what history should call it if not its changes alone. */
export interface Author {
  device: string
  action?: string
}

/** A merge, and the moves that its effects may not show. */
export interface Followed extends Merged {
  moved?: Trail[]
}

export interface BatchContext {
  head: Replica
  history: History
  recent: RecentCommits
  /** The epoch of new revisions. */
  epoch: string
  time: string
  /** At least the size of the head's state. */
  sizeBound: number
}

/** Revisions that are made but not yet on disk. The head is untouched, so a failed write just drops the batch. */
export class Batch implements Point {
  readonly entries: Entry[] = []
  epoch: string
  rev: number
  state: Json
  readonly size: SizeLimit
  #deletions: Deletions | undefined
  #open: OpenConflicts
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
    this.size = new SizeLimit(context.sizeBound)
  }

  get conflicts(): Conflict[] {
    return this.#open.list
  }

  set conflicts(list: Conflict[]) {
    this.#open = new OpenConflicts(list)
  }

  get deletions(): Deletions {
    this.#deletions ??= new Deletions(this.entries, this.#past())
    return this.#deletions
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

  lastApplied(writer: string): number {
    const { writers } = this.#context.head
    return Math.max(
      this.#writers.get(writer) ?? 0,
      Object.hasOwn(writers, writer) ? (writers[writer] as number) : 0,
    )
  }

  /** The revisions that are in memory. */
  recentEntries(): Entry[] {
    return [...this.#context.recent.newestFirst(), ...this.entries]
  }

  /** The revisions after `rev` that are still kept. */
  entriesAfter(rev: number): Entry[] {
    const entries = this.entries.filter((entry) => entry.rev > rev)
    if (rev >= this.#context.head.rev) return entries
    for (const record of this.#past()) {
      if (('replica' in record ? record.replica : record).rev <= rev) break
      if ('replica' in record) continue
      entries.push(record)
      if (record.rev === rev + 1) break
    }
    return entries
  }

  /** Makes `state` the state, stored as its difference. Makes no revision if it is the same. */
  replace(state: Json, author: Author, extra: Partial<Entry> = {}): Entry | undefined {
    const operations = diff(this.state, state, { keyOrder: true })
    const changesNothing = !operations.length && !extra.seed && !extra.resolved
    return changesNothing ? undefined : this.#require(merge(this.state, operations), author, extra)
  }

  /** Merges in the difference of two states. */
  apply(operations: Operation[], author: Author, extra: Partial<Entry> = {}, keepCurrent = false): Entry {
    const merged = this.mergeIn(operations, () => ({ keepCurrent, mayRepeat: true }))
    return this.#require(merged, author, extra)
  }

  /** Merges operations where their records lie now. Makes no revision. */
  mergeIn(sent: Operation[], optionsFor: (operations: Operation[]) => MergeOptions): Followed {
    const { operations, losses, moved } = followMoves(this.state, sent, this.deletions)
    const merged: Followed = merge(this.state, operations, optionsFor(operations))
    merged.losses = [...losses, ...merged.losses]
    merged.moved = moved
    return merged
  }

  /** Counts all that went into a replica as ours, once it has been merged in. */
  descendFrom({ lineage, writers }: Replica): void {
    this.#lineages.push({ lineage })
    for (const [writer, seq] of Object.entries(writers))
      this.#writers.set(writer, Math.max(seq, this.lastApplied(writer)))
  }

  stamp(device: string, rev = this.rev + 1): Stamp {
    return { epoch: this.#context.epoch, rev, time: this.#context.time, device }
  }

  /** Makes a revision of a merge, unless the state would be too large. */
  commit(merged: Followed, { device, action }: Author, extra: Partial<Entry>): Entry | undefined {
    const { state, effects, losses } = merged
    const ops = effects.map(compact)
    if (ops.length && !this.size.admit(state, ops)) return undefined
    for (const [at, operation] of ops.entries())
      if (operation.op === 'splice') this.bases.remember((effects[at] as SetOperation).old, operation.base)

    const stamp = this.stamp(device, extra.rev)
    const open = this.#open
    open.change(extra)
    const isMigration = schemaOf(state) !== schemaOf(this.state)
    const moved = isMigration ? [] : movedAlong(open, effects, merged.moved, stamp)
    open.change({ conflicts: moved })
    const recorded = recordLosses(
      open,
      losses,
      { schema: schemaOf(state), ...stamp },
      this.deletions.findDeleted,
    )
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
      moved: merged.moved,
      odd: merged.entersOddList || undefined,
    }
    this.entries.push(entry)
    if (entry.writer && entry.seq) this.#writers.set(entry.writer, entry.seq)
    this.epoch = epoch
    this.rev = rev
    this.state = state
    return entry
  }

  #typesOn(ops: Operation[], writer: string | undefined): boolean {
    if (!ops.some(({ op }) => op === 'splice')) return false
    const last: Entry | undefined = this.entries.at(-1) ?? this.#context.recent.newestFirst().next().value
    return last !== undefined && continuesTyping(last, { ops, writer, time: this.time })
  }

  #require(merged: Followed, author: Author, extra: Partial<Entry>): Entry {
    const entry = this.commit(merged, author, extra)
    if (entry) return entry
    throw tooLargeAState()
  }

  /** What was written before this batch, newest first: from memory, then from the disk. */
  *#past(): Generator<Entry | Checkpoint> {
    let oldest = this.#context.head.rev + 1
    for (const entry of this.#context.recent.newestFirst()) {
      oldest = entry.rev
      yield entry
    }
    for (const { checkpoint, records } of this.history.segments(oldest - 1)) {
      yield* records
        .filter(isEntry)
        .filter(({ rev }) => rev < oldest)
        .reverse()
      if (checkpoint) yield checkpoint
    }
  }
}
