import { fitsSchema, type Json, schemaOf } from '../../../shared/json.ts'
import { MAX_BYTES, MAX_DEPTH } from '../../../shared/limits.ts'
import { Agreements, agreedIn } from '../../../shared/sync/agreements.ts'
import { recordUnapplied } from '../../../shared/sync/conflicts.ts'
import { type Merged, merge } from '../../../shared/sync/merge.ts'
import type { View } from '../../../shared/sync/move-log.ts'
import { type Operation, placeOf, valueAt } from '../../../shared/sync/operations.ts'
import { type Mutation, runOf, type SyncReply } from '../../../shared/sync/protocol.ts'
import type { Conflict } from '../../../shared/sync/replica.ts'
import { areOperations, isSplice } from '../../../shared/sync/validate.ts'
import { measure } from '../../io/bulk.ts'
import type { Entry } from '../journal/segment.ts'
import { Additions, above } from './additions.ts'
import type { Batch, Placed } from './batch.ts'
import { requireRoomForConflicts, TOO_LARGE } from './size-limit.ts'

/** By how many revisions a page's own value may lag behind what its device had seen. */
const PAGE_LAG = 200
/** An edit is a difference, and so comes to a place once or twice. Each time may cost as much as all that lies there. */
const MAX_VISITS = 8

export interface Taken extends Pick<SyncReply, 'applied' | 'needsBase' | 'gap'> {
  /** The entries whose operations are exactly those that the device sent. */
  verbatim: Set<Entry>
  /** The next edits, if they are in one older shape and must be carried over. */
  older?: Mutation[]
}

export interface Sender {
  /** Whether its page can carry older edits over. */
  carries?: boolean
  /** What is missing before these edits can never come. */
  wholeUpTo?: Record<string, number>
  /** Whether others have waited long enough. A device sends again what its reply does not confirm. */
  isOutOfTime?(): boolean
}

/** Makes a revision of each edit in one request of a device. One that can never apply becomes a conflict, so that no queue jams. */
export function applyMutations(
  batch: Batch,
  mutations: Mutation[],
  device: string,
  sender: Sender = {},
): Taken {
  return new DeviceEdits(batch, device).take(mutations, sender)
}

class DeviceEdits {
  readonly #batch: Batch
  readonly #device: string
  readonly #agreements = new Agreements()
  /** The parts of the state that this run has copied. Each is copied once, and frozen at the end. */
  readonly #copies = new Set<Json>()
  #additions: Additions | undefined
  readonly #taken: Taken = { verbatim: new Set() }

  constructor(batch: Batch, device: string) {
    this.#batch = batch
    this.#device = device
  }

  /** Stops at an edit for which the device must send something first. */
  take(mutations: Mutation[], { carries, wholeUpTo = {}, isOutOfTime }: Sender): Taken {
    const taken = this.#taken
    /** The last edit of each writer among the older ones. */
    const waiting = new Map<string, number>()
    this.#recallAgreements(mutations)
    for (const mutation of mutations) {
      const { writer, seq, first = seq, schema } = mutation
      const last = waiting.get(writer) ?? this.#batch.lastApplied(writer)
      if (seq <= this.#batch.lastApplied(writer)) {
        taken.applied ??= {}
        taken.applied[writer] = seq
        continue
      }
      // Counting it as applied would count the missing ones too, and they would be skipped when they come.
      if (first > last + 1 && !(first <= (wholeUpTo[writer] ?? 0))) {
        if (!taken.older) taken.gap = true
        break
      }
      const isOlder =
        carries &&
        Number.isInteger(schema) &&
        schema < schemaOf(this.#batch.state) &&
        areOperations(mutation.ops)
      if (isOlder && schema === (taken.older?.[0] ?? mutation).schema) {
        taken.older ??= []
        taken.older.push(mutation)
        waiting.set(writer, seq)
        continue
      }
      if (taken.older) break
      const isRepetitive = dwellsOnOnePlace(mutation.ops)
      const expanded = isRepetitive ? mutation : this.#expand(mutation)
      if (!expanded) {
        taken.needsBase = true
        break
      }
      const refusal = isRepetitive ? 'it changes one place over and over' : this.#apply(expanded)
      if (refusal) this.#refuse(expanded, refusal)
      if (isOutOfTime?.()) break
    }
    this.#freezeCopies()
    return taken
  }

  /** The edit with its splices in full, or nothing if a base is missing. Its operations are not checked yet. */
  #expand(mutation: Mutation): Mutation | undefined {
    const { bases, state } = this.#batch
    if (!Array.isArray(mutation.ops) || !mutation.ops.some(isSplice)) return mutation
    const ops: Operation[] = []
    let letters = 0
    for (const each of mutation.ops) {
      if (!isSplice(each)) {
        ops.push(each)
        continue
      }
      const full = bases.expand(each, state)
      // Any number of splices may name one long base, so past a limit the device must send them in full.
      letters += measure(full?.old).letters
      if (!full || letters > MAX_BYTES) return undefined
      ops.push(full)
    }
    return { ...mutation, ops }
  }

  /** Returns why the edit cannot apply, if so. */
  #apply(mutation: Mutation): string | undefined {
    const batch = this.#batch
    const { writer, seq, first = seq, schema, ops, unapplied } = mutation
    if (unapplied || !fitsSchema(batch.state, schema)) return "it does not fit the state's new shape"
    if (!areOperations(ops)) return `it is malformed, or nested more than ${MAX_DEPTH} deep`

    const applied = batch.lastApplied(writer)
    const due = first <= applied ? batch.bases.remainderOf(mutation, applied) : ops
    const merged = this.#merge(
      due.flatMap((operation) => this.#besideOthers(operation, mutation)),
      mutation,
    )
    const conflicts = this.#addOverruled(merged, mutation)
    const agreed = agreedIn(merged.operations ?? [], merged)
    const entry = batch.commit(
      Object.assign(merged, { schema }),
      { device: this.#device },
      { writer, seq, agreed: agreed.length ? agreed : undefined, conflicts },
    )
    if (!entry) return TOO_LARGE

    this.#agreements.add(entry)
    batch.bases.rememberTyping(mutation)
    const { effects } = merged
    if (effects.length === ops.length && effects.every((effect, at) => effect === ops[at]))
      this.#taken.verbatim.add(entry)
    // Its author's next edit may build on its own version, which the state never had.
    else for (const operation of ops) if (operation.op === 'set') batch.bases.remember(operation.value)
    return undefined
  }

  #besideOthers(operation: Operation, { seen }: Mutation): Operation[] {
    const { state } = this.#batch
    if (seen === undefined || operation.op !== 'set' || (operation.old !== undefined && !operation.rises))
      return [operation]
    const current = valueAt(state, operation.path)
    if (current === undefined || current === operation.old) return [operation]
    if (operation.rises)
      return above(operation, current, this.#batch.past.after(Math.max(0, seen - PAGE_LAG)))
    this.#additions ??= new Additions(this.#batch.past.after(seen))
    return this.#additions.beside(operation, state)
  }

  #merge(sent: Operation[], mutation: Mutation): Placed {
    return this.#batch.mergeIn(
      sent,
      { view: viewOf(mutation), moves: mutation.moves, refers: mutation.refers },
      (operations) => {
        if (this.#batch.size.hasRoomFor(operations)) return { sharedCopies: this.#copies }
        // Near the size limit an edit may have to be taken back, which needs the state before it untouched.
        this.#freezeCopies()
        return {}
      },
    )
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
    this.#freezeCopies()
    requireRoomForConflicts(batch.conflicts, conflicts)
    const author = { device: this.#device, action: `Kept an edit as a conflict: ${reason}` }
    batch.commit(merge(batch.state, []), author, { writer, seq, conflicts })
  }

  /** A queue may come in several requests. What the device agreed with in the earlier ones still counts. */
  #recallAgreements(mutations: Mutation[]): void {
    const seen = mutations.reduce((least, { seen = Infinity }) => Math.min(least, seen), Infinity)
    // Protocol 1 does not say what an edit had seen, so all its writer's recent agreements count.
    const unsure = new Set(mutations.flatMap(({ writer, seen }) => (seen === undefined ? writer : [])))
    const entries = new Set([
      ...(unsure.size ? this.#batch.past.inMemory().filter(({ writer = '' }) => unsure.has(writer)) : []),
      ...this.#batch.past.agreeingAfter(seen),
    ])
    for (const entry of [...entries].sort((a, b) => a.rev - b.rev))
      if (entry.device === this.#device) this.#agreements.add(entry)
  }

  #freezeCopies(): void {
    for (const copy of this.#copies) Object.freeze(copy)
    this.#copies.clear()
  }
}

/** The operations are not checked yet. */
function dwellsOnOnePlace(ops: Operation[]): boolean {
  if (!Array.isArray(ops) || ops.length <= MAX_VISITS) return false
  const visits = new Map<string, number>()
  return ops.some((operation) => {
    const place = placeOf(operation?.path)
    const count = (visits.get(place) ?? 0) + 1
    visits.set(place, count)
    return count > MAX_VISITS
  })
}

/** An edit of protocol 1 or 2 does not say what else its device had made. */
export function viewOf(mutation: Mutation): View {
  const { seen = 0, ahead } = mutation
  const run = runOf(mutation)
  return {
    run,
    seen,
    knew: ({ rev }) => rev <= seen,
    made: (move) => !ahead || [run, ...ahead].includes(move.run as string),
  }
}
