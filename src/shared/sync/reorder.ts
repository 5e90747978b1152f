import type { Json } from '../json.ts'
import { isKeyed, type Key, keyOf, notePosition, positionOf, renewPositions } from './lists.ts'

/** Up to this many changes, shifting the list for each is quicker than linking all of it. */
const FEW_CHANGES = 50

/**
 * Inserts, moves and removes items of a list, in place. Many changes take linear time: until `finish`, the list
 * then only stores its items, which are found by their keys but are out of order.
 */
export class Reordering {
  readonly list: Json[]
  /** Once linked, the slot behind each slot. They count from 1, and 0 stands before the first and behind the last. */
  #next: number[] | undefined
  #last = 0
  #changes = 0

  constructor(list: Json[]) {
    this.list = list
  }

  /**
   * Takes out the item at `position`, unless that is -1. Then puts in `item`, if there is one, behind `after`:
   * first if that is null, last if it is not given or is gone.
   */
  place(position: number, item: Json | undefined, after?: Key | null): void {
    const { list } = this
    const isAppended = position < 0 && after === undefined
    // Where a key is repeated, the order decides which item is meant.
    if (!isAppended && ++this.#changes === FEW_CHANGES && isKeyed(list)) {
      this.#next = [...list.map((_, at) => at + 1), 0]
      this.#last = list.length
      renewPositions(list)
    }
    const next = this.#next
    if (position >= 0 && next) {
      notePosition(list, keyOf(list[position]), undefined)
      delete list[position]
    } else if (position >= 0) list.splice(position, 1)
    if (item === undefined) return

    const anchor = after === undefined || after === null ? -1 : positionOf(list, after)
    const at = anchor >= 0 || after === null ? anchor + 1 : next ? this.#last : list.length
    notePosition(list, keyOf(item), next ? list.length : at)
    if (next) {
      const slot = list.push(item)
      next[slot] = next[at] as number
      next[at] = slot
      if (at === this.#last) this.#last = slot
    } else list.splice(at, 0, item)
  }

  finish(): void {
    const next = this.#next
    if (!next) return
    const items = this.list.splice(0)
    for (let slot = next[0]; slot; slot = next[slot])
      if (slot - 1 in items) this.list.push(items[slot - 1] as Json)
    renewPositions(this.list)
  }
}
