import { addTo } from '../../../shared/collections.ts'
import { isContainer } from '../../../shared/json.ts'
import type { Deletion } from '../../../shared/sync/conflicts.ts'
import { sidesOf } from '../../../shared/sync/moves.ts'
import { type Path, placeOf, valueAt } from '../../../shared/sync/operations.ts'
import type { Checkpoint, Entry } from '../journal/segment.ts'

/** Finds what last lay at a path. It reads no more of the past than it must, and nothing twice. */
export class Deletions {
  readonly #staged: Entry[]
  readonly #past: Iterator<Entry | Checkpoint>
  readonly #byPlace = new Map<string, Deletion[]>()
  #stagedRead = 0

  /** `staged` are the entries not yet written, and may grow. `past` gives the others, newest first. */
  constructor(staged: Entry[], past: Iterator<Entry | Checkpoint>) {
    this.#staged = staged
    this.#past = past
  }

  readonly findDeleted = (path: Path): Deletion | undefined => {
    while (this.#stagedRead < this.#staged.length) this.#note(this.#staged[this.#stagedRead++] as Entry)
    const places = [...path.keys(), path.length].map((depth) => placeOf(path.slice(0, depth)))
    const looked = places.map(() => 0)
    for (;;) {
      let latest: Deletion | undefined
      for (const [depth, place] of places.entries()) {
        const all = this.#byPlace.get(place) ?? []
        for (const taken of all.slice(looked[depth])) {
          const value = valueAt(taken.value, path.slice(depth))
          if (isContainer(value) && taken.rev >= (latest?.rev ?? 0)) latest = { ...taken, value }
        }
        looked[depth] = all.length
      }
      if (latest) return latest
      const { value: record, done } = this.#past.next()
      if (done) return undefined
      this.#note(record)
    }
  }

  #note(record: Entry | Checkpoint): void {
    if ('replica' in record) {
      addTo(this.#byPlace, placeOf([]), { value: record.replica.state, rev: record.replica.rev })
      return
    }
    for (const operation of record.ops) {
      const [value] = sidesOf(operation)
      if (isContainer(value)) addTo(this.#byPlace, placeOf(operation.path), { value, rev: record.rev })
    }
  }
}
