import { diff } from '../../sync/diff.ts'
import type { Json } from '../../sync/json.ts'
import { MAX_BYTES } from '../../sync/limits.ts'
import type { SetOperation } from '../../sync/operations.ts'

const LARGE_DATA_URL = /data:[^\s"]{10000}/

export const sizeOf = (value: unknown): number => new TextEncoder().encode(JSON.stringify(value)).length

/** Holds a tab's state to the server's limit. It counts what has changed, and measures all only at the limit. */
export class StateSize {
  #counted: Json = {}
  /** At least the size of `#counted`. */
  #bound = 2

  /** Throws if an edit takes the state past the limit, or further past it. */
  check(before: Json, after: Json): void {
    for (const { path, value, old } of diff(this.#counted, after) as SetOperation[])
      this.#bound += sizeOf(value) - sizeOf(old) + (old === undefined ? sizeOf(path) : 0)
    this.#counted = after
    if (this.#bound > MAX_BYTES) this.#bound = sizeOf(after)
    if (this.#bound <= MAX_BYTES || this.#bound <= sizeOf(before)) return
    const advice = LARGE_DATA_URL.test(JSON.stringify(after))
      ? ' Keep files with store.attach, not as data URLs.'
      : ''
    throw new RangeError(`This edit would make the state larger than the limit of 16 MiB.${advice}`)
  }
}
