import { Fault } from '../../sync/fault.ts'
import { MAX_BYTES } from '../../sync/limits.ts'
import type { Merged } from '../../sync/merge.ts'

const sizeOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value))

/** Holds a state to its size limit. It is measured only when its bound passes that, so an edit's cost does not grow with it. */
export class SizeLimit {
  /** At least the size of the state. */
  bound: number

  constructor(bound: number) {
    this.bound = bound
  }

  /** Makes room for all that `changes` could add. Returns false if that might pass the limit. */
  reserve(changes: unknown): boolean {
    return this.#raiseTo(this.bound + sizeOf(changes))
  }

  admits({ state, effects }: Merged): boolean {
    return this.reserve(effects) || this.#raiseTo(sizeOf(state))
  }

  require(merged: Merged): void {
    if (!this.admits(merged)) throw new Fault('too-large', 'The state would be larger than 16 MiB.', 413)
  }

  #raiseTo(bound: number): boolean {
    if (bound <= MAX_BYTES) this.bound = bound
    return bound <= MAX_BYTES
  }
}
