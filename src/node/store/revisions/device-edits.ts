import { equal, isObject, type Json, schemaOf } from '../../../shared/json.ts'
import { MAX_DEPTH } from '../../../shared/limits.ts'
import { Agreements } from '../../../shared/sync/agreements.ts'
import { recordUnapplied } from '../../../shared/sync/conflicts.ts'
import { type Merged, merge } from '../../../shared/sync/merge.ts'
import { type Operation, placeOf, type SetOperation, valueAt } from '../../../shared/sync/operations.ts'
import type { Mutation, SyncReply } from '../../../shared/sync/protocol.ts'
import type { Conflict } from '../../../shared/sync/replica.ts'
import { watchSharedChanges } from '../../../shared/sync/shared-changes.ts'
import { areOperations, isSplice } from '../../../shared/sync/validate.ts'
import type { Entry } from '../journal/segment.ts'
import type { Batch, Followed } from './batch.ts'

export interface Taken extends Pick<SyncReply, 'applied' | 'needsBase'> {
  /** The entries whose operations are exactly those that the device sent. */
  verbatim: Set<Entry>
}

/** Makes a revision of each edit in one request of a device. One that can never apply becomes a conflict, so that no queue jams. */
export function applyMutations(batch: Batch, mutations: Mutation[], device: string): Taken {
  return new DeviceEdits(batch, device).take(mutations)
}

class DeviceEdits {
  readonly #batch: Batch
  readonly #device: string
  readonly #agreements = new Agreements()
  /** The parts of the state that this run has copied. Each is copied once, and frozen at the end. */
  readonly #copies = new Set<Json>()
  /** The records that were made since the device last heard, as they were made. */
  #created: Map<string, Json> | undefined
  readonly #taken: Taken = { verbatim: new Set() }

  constructor(batch: Batch, device: string) {
    this.#batch = batch
    this.#device = device
  }

  /** Stops at an edit whose base the device must send first. */
  take(mutations: Mutation[]): Taken {
    const taken = this.#taken
    this.#recallAgreements(mutations)
    for (const mutation of mutations) {
      const { writer, seq } = mutation
      if (seq <= this.#batch.lastApplied(writer)) {
        taken.applied ??= {}
        taken.applied[writer] = seq
        continue
      }
      const expanded = this.#expand(mutation)
      if (!expanded) {
        taken.needsBase = true
        break
      }
      const refusal = this.#apply(expanded)
      if (refusal) this.#refuse(expanded, refusal)
    }
    this.#freezeCopies()
    return taken
  }

  /** The edit with its splices in full, or nothing if a base is missing. Its operations are not checked yet. */
  #expand(mutation: Mutation): Mutation | undefined {
    const { bases, state } = this.#batch
    if (!Array.isArray(mutation.ops) || !mutation.ops.some(isSplice)) return mutation
    const ops = mutation.ops.map((each) => (isSplice(each) ? bases.expand(each, state) : each))
    return ops.includes(undefined) ? undefined : { ...mutation, ops: ops as Operation[] }
  }

  /** Returns why the edit cannot apply, if so. */
  #apply(mutation: Mutation): string | undefined {
    const batch = this.#batch
    const { writer, seq, first = seq, schema, ops, unapplied } = mutation
    if (unapplied || schema !== schemaOf(batch.state)) return "it does not fit the state's new shape"
    if (!areOperations(ops)) return `it is malformed, or nested more than ${MAX_DEPTH} deep`

    const applied = batch.lastApplied(writer)
    const due = first <= applied ? batch.bases.remainderOf(mutation, applied) : ops
    const sharedIn = watchSharedChanges(batch.state, due)
    const merged = this.#merge(due.filter((operation) => !this.#repeatsCreation(operation, mutation)))
    const conflicts = this.#addOverruled(merged, mutation)
    const agreed = merged.agreed.length ? merged.agreed.map(withoutOld) : undefined
    const shared = sharedIn(merged.state)
    const entry = batch.commit(
      merged,
      { device: this.#device },
      { writer, seq, agreed, shared: shared.length ? shared : undefined, conflicts },
    )
    if (!entry) return 'it would make the state larger than 16 MiB'

    this.#agreements.add(entry)
    batch.bases.rememberTyping(mutation)
    const { effects } = merged
    if (effects.length === ops.length && effects.every((effect, at) => effect === ops[at]))
      this.#taken.verbatim.add(entry)
    // Its author's next edit may build on its own version, which the state never had.
    else for (const operation of ops) if (operation.op === 'set') batch.bases.remember(operation.value)
    return undefined
  }

  /** A record made just as another device made it, say from the same file, must not undo that device's later edits. */
  #repeatsCreation(operation: Operation, { seen }: Mutation): boolean {
    if (seen === undefined || !isCreation(operation)) return false
    const current = valueAt(this.#batch.state, operation.path)
    if (current === undefined || equal(current, operation.value)) return false
    this.#created ??= standingCreations(this.#batch.entriesAfter(seen))
    return equal(this.#created.get(placeOf(operation.path)), operation.value)
  }

  #merge(sent: Operation[]): Followed {
    return this.#batch.mergeIn(sent, (operations) => {
      if (this.#batch.size.hasRoomFor(operations)) return { sharedCopies: this.#copies }
      // Near the size limit an edit may have to be taken back, which needs the state before it untouched.
      this.#freezeCopies()
      return {}
    })
  }

  /** Adds the agreed values that the edit takes away to its losses. Returns the conflict for agreed removals. */
  #addOverruled(merged: Merged, { seen = 0, schema }: Mutation): Conflict[] {
    const { losses, removals } = this.#agreements.overruledBy(merged, seen)
    merged.losses = [...merged.losses, ...losses]
    const reason = 'two devices removed this, and one of them then put it back'
    return removals.length
      ? [recordUnapplied({ schema, ops: removals }, reason, this.#batch.stamp(this.#device))]
      : []
  }

  #refuse({ writer, seq, schema, ops, unapplied }: Mutation, reason: string): void {
    const batch = this.#batch
    const conflicts = [recordUnapplied(unapplied ?? { schema, ops }, reason, batch.stamp(this.#device))]
    const author = { device: this.#device, action: `Kept an edit as a conflict: ${reason}` }
    batch.commit(merge(batch.state, []), author, { writer, seq, conflicts })
  }

  /** A queue may come in several requests. What the device agreed with in the earlier ones still counts. */
  #recallAgreements(mutations: Mutation[]): void {
    const seen = mutations.reduce((least, { seen = Infinity }) => Math.min(least, seen), Infinity)
    // Protocol 1 does not say what an edit had seen, so all its writer's recent agreements count.
    const unsure = new Set(mutations.flatMap(({ writer, seen }) => (seen === undefined ? writer : [])))
    const entries = new Set([
      ...(unsure.size ? this.#batch.recentEntries().filter(({ writer = '' }) => unsure.has(writer)) : []),
      ...this.#batch.entriesAfter(seen),
    ])
    for (const entry of [...entries].sort((a, b) => a.rev - b.rev))
      if (entry.device === this.#device) this.#agreements.add(entry)
  }

  #freezeCopies(): void {
    for (const copy of this.#copies) Object.freeze(copy)
    this.#copies.clear()
  }
}

function isCreation(operation: Operation): operation is SetOperation {
  return operation.op === 'set' && operation.old === undefined && isObject(operation.value)
}

/** The records that these revisions made and did not remove again, as they were made, by their place. */
function standingCreations(entries: Entry[]): Map<string, Json> {
  const created = new Map<string, Json>()
  for (const operation of entries.toSorted((a, b) => a.rev - b.rev).flatMap(({ ops }) => ops)) {
    if (isCreation(operation)) created.set(placeOf(operation.path), operation.value)
    else if (operation.op === 'remove') created.delete(placeOf(operation.path))
  }
  return created
}

/** What an agreement replaced is of no further use, and may be long. */
function withoutOld(operation: Operation): Operation {
  const { path } = operation
  return operation.op === 'set'
    ? { op: 'set', path, value: operation.value }
    : { op: 'remove', path, old: null }
}
