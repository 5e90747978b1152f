import { type FindDeleted, recordLosses, recordUnapplied, type Stamp } from '../../sync/conflicts.ts'
import { diff } from '../../sync/diff.ts'
import { Fault } from '../../sync/fault.ts'
import { type Json, schemaOf } from '../../sync/json.ts'
import { MAX_DEPTH } from '../../sync/limits.ts'
import { type Merged, type MergeOptions, merge } from '../../sync/merge.ts'
import type { Operation } from '../../sync/operations.ts'
import type { Mutation } from '../../sync/protocol.ts'
import { type Conflict, conflictsAfter, covers, type Point, type Replica } from '../../sync/replica.ts'
import { restoreConflict } from '../../sync/restore-conflict.ts'
import { areOperations, fitsDepth } from '../../sync/validate.ts'
import type { History } from '../journal/history.ts'
import type { Entry } from '../journal/segment.ts'
import { deletedValues } from './deleted-values.ts'
import { describePath, summarise } from './describe.ts'
import { SizeLimit } from './size-limit.ts'

/** Who makes a revision, and what history should call it if not its changes alone. */
export interface Author {
  device: string
  action?: string
}

export interface BatchContext {
  head: Replica
  history: History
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
  conflicts: Conflict[]
  readonly size: SizeLimit
  readonly #context: BatchContext
  readonly #writers = new Map<string, number>()
  readonly #lineages: Pick<Replica, 'lineage'>[]
  readonly #findDeleted: FindDeleted

  constructor(context: BatchContext) {
    const { head } = context
    this.#context = context
    this.#lineages = [head]
    this.#findDeleted = deletedValues(context.history, this.entries)
    this.epoch = head.epoch
    this.rev = head.rev
    this.state = head.state
    this.conflicts = head.conflicts
    this.size = new SizeLimit(context.sizeBound)
  }

  get history(): History {
    return this.#context.history
  }

  get time(): string {
    return this.#context.time
  }

  covers(point: Point): boolean {
    return this.#lineages.some((known) => covers(known, point))
  }

  /** Makes a revision of each of one device's mutations. For one that was applied before, gives nothing. */
  applyMutations(mutations: Mutation[], device: string): (Entry | undefined)[] {
    // Near the size limit an edit may have to be taken back, which needs the state before it untouched.
    const sharedCopies = this.size.reserve(mutations) ? new Set<Json>() : undefined
    const options = { agreements: [], sharedCopies }
    const entries = mutations.map((mutation) =>
      mutation.seq > this.#lastApplied(mutation.writer)
        ? this.#applyMutation(mutation, device, options)
        : undefined,
    )
    for (const copy of sharedCopies ?? []) Object.freeze(copy)
    return entries
  }

  /** Makes `state` the state, stored as its difference. Makes no revision if it is the same. */
  replace(state: Json, author: Author, extra: Partial<Entry> = {}): Entry | undefined {
    const operations = diff(this.state, state, { keyOrder: true })
    const changesNothing = !operations.length && !extra.seed && !extra.resolved
    return changesNothing ? undefined : this.apply(operations, author, extra)
  }

  apply(operations: Operation[], author: Author, extra: Partial<Entry> = {}, keepCurrent = false): Entry {
    const merged = merge(this.state, operations, { keepCurrent })
    this.size.require(merged)
    return this.#commit(merged, author, extra)
  }

  /** Counts all that went into a replica as ours, once it has been merged in. */
  descendFrom({ lineage, writers }: Replica): void {
    this.#lineages.push({ lineage })
    for (const [writer, seq] of Object.entries(writers))
      this.#writers.set(writer, Math.max(seq, this.#lastApplied(writer)))
  }

  /** Closes a conflict, putting its value back or leaving the state as it is. */
  resolveConflict(id: string, restore: boolean, device: string): void {
    const conflict = this.conflicts.find((open) => open.id === id)
    if (!conflict) throw new Fault('no-conflict', 'This conflict is closed already.', 404)
    const state = restore ? restoreConflict(this.state, conflict, this.#findDeleted) : this.state
    if (!fitsDepth(state, MAX_DEPTH))
      throw new Fault('too-deep', `The state would nest more than ${MAX_DEPTH} deep.`)
    const place = describePath(this.state, conflict.path, conflict.value)
    const action = restore ? 'Restored from a conflict' : `Closed the conflict in ${place}`
    this.replace(state, { device, action }, { resolved: [id] })
  }

  #lastApplied(writer: string): number {
    const { writers } = this.#context.head
    return Math.max(
      this.#writers.get(writer) ?? 0,
      Object.hasOwn(writers, writer) ? (writers[writer] as number) : 0,
    )
  }

  /** One that can never apply becomes a conflict, so that no queue jams. */
  #applyMutation(
    { writer, seq, schema, ops, unapplied }: Mutation,
    device: string,
    options: MergeOptions,
  ): Entry {
    this.#writers.set(writer, seq)
    const refuse = (reason: string): Entry => {
      const conflicts = [recordUnapplied(unapplied ?? { schema, ops }, reason, this.#stamp(device))]
      const author = { device, action: `Kept an edit as a conflict: ${reason}` }
      return this.#commit(merge(this.state, []), author, { writer, seq, conflicts })
    }
    if (unapplied || schema !== schemaOf(this.state)) return refuse("it does not fit the state's new shape")
    if (!areOperations(ops)) return refuse(`it is malformed, or nested more than ${MAX_DEPTH} deep`)
    const merged = merge(this.state, ops, options)
    if (!options.sharedCopies && !this.size.admits(merged))
      return refuse('it would make the state larger than 16 MiB')
    return this.#commit(merged, { device }, { writer, seq })
  }

  #stamp(device: string, rev = this.rev + 1): Stamp {
    return { epoch: this.#context.epoch, rev, time: this.#context.time, device }
  }

  #commit({ state, effects, losses }: Merged, { device, action }: Author, extra: Partial<Entry>): Entry {
    const stamp = this.#stamp(device, extra.rev)
    const open = conflictsAfter(this.conflicts, extra)
    const recorded = recordLosses(open, losses, { schema: schemaOf(state), ...stamp }, this.#findDeleted)
    const conflicts = conflictsAfter(extra.conflicts ?? [], { conflicts: recorded })
    const summary = summarise(state, action, effects, recorded[0])
    const { epoch, rev, time } = stamp
    // Field by field: an object that begins with a spread is slow to add to, and to print.
    const entry: Entry = {
      epoch,
      rev,
      time,
      device,
      summary,
      ops: effects,
      ...extra,
      conflicts: conflicts.length ? conflicts : undefined,
    }
    this.entries.push(entry)
    this.epoch = epoch
    this.rev = rev
    this.state = state
    this.conflicts = conflictsAfter(this.conflicts, entry)
    return entry
  }
}
