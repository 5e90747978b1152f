import { addTo } from '../../../shared/collections.ts'
import { isContainer, type Json } from '../../../shared/json.ts'
import { type Deletion, type Past, sidesOf, type Trail, trailsOf } from '../../../shared/sync/moves.ts'
import { type Path, placeOf, valueAt } from '../../../shared/sync/operations.ts'
import type { Checkpoint, Entry } from '../journal/segment.ts'

/** An array or object that a revision took out of the state, or a checkpoint's whole state. */
interface Taken {
  value: Json
  rev: number
  entry?: Entry
}

/** Finds what last lay at a path. It reads no more of the past than it must, and nothing twice. */
export class Deletions implements Past {
  readonly #staged: Entry[]
  readonly #past: Iterator<Entry | Checkpoint>
  readonly #byPlace = new Map<string, Taken[]>()
  readonly #moves = new Map<Entry, Map<string, Trail>>()
  readonly #sources = new Map<string, { from: Path; rev: number }>()
  /** The entries whose moves are not in `#sources` yet. */
  readonly #unindexed = new Set<Entry>()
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
      let latest: Taken | undefined
      for (const [depth, place] of places.entries()) {
        const all = this.#byPlace.get(place) ?? []
        for (const taken of all.slice(looked[depth])) {
          const value = valueAt(taken.value, path.slice(depth))
          if (isContainer(value) && taken.rev >= (latest?.rev ?? 0)) latest = { ...taken, value }
        }
        looked[depth] = all.length
      }
      if (latest) {
        const { value, rev, entry } = latest
        return { value, rev, movedTo: entry && this.#trailsIn(entry).get(placeOf(path))?.[1] }
      }
      const { value: record, done } = this.#past.next()
      if (done) return undefined
      this.#note(record)
    }
  }

  /** Looks only at what has been read, which is all of the past once a deletion was not found. */
  readonly findSource = (path: Path): Path | undefined => {
    for (const entry of this.#unindexed) {
      for (const [from, to] of this.#trailsIn(entry).values()) {
        const place = placeOf(to)
        if (entry.rev > (this.#sources.get(place)?.rev ?? 0))
          this.#sources.set(place, { from, rev: entry.rev })
      }
    }
    this.#unindexed.clear()
    return this.#sources.get(placeOf(path))?.from
  }

  #trailsIn(entry: Entry): Map<string, Trail> {
    const trails = this.#moves.get(entry) ?? trailsOf(entry.ops, entry.moved)
    this.#moves.set(entry, trails)
    return trails
  }

  #note(record: Entry | Checkpoint): void {
    if ('replica' in record) {
      this.#add([], { value: record.replica.state, rev: record.replica.rev })
      return
    }
    this.#unindexed.add(record)
    for (const operation of record.ops) {
      const [value] = sidesOf(operation)
      if (isContainer(value)) this.#add(operation.path, { value, rev: record.rev, entry: record })
    }
  }

  #add(path: Path, taken: Taken): void {
    addTo(this.#byPlace, placeOf(path), taken)
  }
}
