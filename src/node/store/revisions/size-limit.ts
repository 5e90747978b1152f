import { Fault } from '../../../shared/fault.ts'
import type { Json } from '../../../shared/json.ts'
import { MAX_BYTES } from '../../../shared/limits.ts'
import type { Operation } from '../../../shared/sync/operations.ts'

const sizeOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value))

export const tooLargeAState = (): Fault =>
  new Fault('too-large', 'The state would be larger than 16 MiB.', 413)

/** Holds a state to its size limit. It is measured only when its bound passes that, so an edit's cost does not grow with it. */
export class SizeLimit {
  /** At least the size of the state. */
  bound: number

  constructor(bound: number) {
    this.bound = bound
  }

  /** Whether the state could take all of `additions`. False if that is in doubt. */
  hasRoomFor(additions: unknown): boolean {
    return this.bound + sizeOf(additions) <= MAX_BYTES
  }

  /** Counts in the effects that led to `state`. Returns false, and counts nothing, if it is too large. */
  admit(state: Json, effects: Operation[]): boolean {
    let bound = this.bound + sizeOf(effects)
    if (bound > MAX_BYTES) bound = sizeOf(state)
    if (bound <= MAX_BYTES) this.bound = bound
    return bound <= MAX_BYTES
  }
}
