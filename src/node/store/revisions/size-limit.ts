import { Fault } from '../../../shared/fault.ts'
import type { Json } from '../../../shared/json.ts'
import { MAX_BYTES } from '../../../shared/limits.ts'
import type { Operation } from '../../../shared/sync/operations.ts'
import type { Conflict } from '../../../shared/sync/replica.ts'
import { bulkOf, isTooBulky, MAX_BULK, type Measure, measure, nothing, type Size } from '../../io/bulk.ts'

export const UNKNOWN_SIZE: Size = { bytes: Infinity, bulk: Infinity }
const PAST_THE_LIMIT = 'larger than 16 MiB, or hold too many parts for their depth'
export const TOO_LARGE = `it would make the state ${PAST_THE_LIMIT}`
const MAX_CONFLICT_BYTES = 8 * MAX_BYTES

export const tooLargeAState = (): Fault =>
  new Fault('too-large', `The state would be ${PAST_THE_LIMIT}.`, 413)

/** Holds a state to its size limit. It is measured only when its bound passes that, so an edit's cost does not grow with it. */
export class SizeLimit {
  /** At least the size of the state. */
  bound: Size
  /** For a state that is on the disk already, as a hand edit is. */
  allowsAnyBulk = false

  constructor(bound: Size) {
    this.bound = bound
  }

  /** Whether the state could take all of `additions`. False if that is in doubt. */
  hasRoomFor(additions: Operation[]): boolean {
    return fits(this.#boundWith(additions))
  }

  /** Counts in the effects that led from `before` to `state`. Returns false, and counts nothing, if it is too large. */
  admit(before: Json, state: Json, effects: Operation[]): boolean {
    let bound = this.#boundWith(effects)
    if (!fits(bound)) bound = sizeOf(state, measure(state))
    if (bound.bytes > MAX_BYTES) return false
    // Earlier releases stored states of any bulk, and those stay in use.
    if (bound.bulk > MAX_BULK && !this.allowsAnyBulk && !isTooBulky(before)) return false
    this.bound = bound
    return true
  }

  #boundWith(operations: Operation[]): Size {
    const sum = nothing()
    for (const operation of operations) measure(operation, operation.path.length, sum)
    const { bytes, bulk } = sizeOf(operations, sum)
    return { bytes: this.bound.bytes + bytes, bulk: this.bound.bulk + bulk }
  }
}

const fits = ({ bytes, bulk }: Size): boolean => bytes <= MAX_BYTES && bulk <= MAX_BULK

function sizeOf(value: unknown, measured: Measure): Size {
  const bytes = measured.letters > MAX_BYTES ? Infinity : Buffer.byteLength(JSON.stringify(value))
  return { bytes, bulk: bulkOf(measured) }
}

/** What is too large for the state is kept as a conflict, in memory and in every snapshot. Past a limit it must wait. */
export function requireRoomForConflicts(open: Conflict[], added: unknown): void {
  const { memory, letters } = measure([open, added])
  if (memory + 2 * letters <= MAX_CONFLICT_BYTES) return
  const message =
    'This is too large to keep beside the open conflicts, so it stays on the device. Settle them.'
  throw new Fault('too-large', message, 413)
}
