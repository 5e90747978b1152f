import { addTo } from '../collections.ts'
import { equal, type Json } from '../json.ts'
import type { Key } from './lists.ts'
import { collectRecords, type Sightings } from './moves.ts'
import { type Path, valueAt } from './operations.ts'
import type { Move } from './replica.ts'

/** What the author of a change had before it. */
export interface View {
  /** The run of edits that the change belongs to. */
  run?: string
  /** The revision that it started from. */
  seen?: number
  /** Whether the move was in the revision that it started from. */
  knew(move: Move): boolean
  /** Whether its own device made the move. Where that cannot be told, a record that is in its place stays. */
  made(move: Move): boolean
}

interface Logged {
  move: Move
  order: number
}

const idAt = (place: Path): Key => (place.at(-1) as [Key])[0]
const indexes = new WeakMap<Move[], Map<Key, Logged[]>>()

/** Where records went. It takes a path as an author saw it to where that lies now. */
export class MoveLog {
  readonly #stored: Move[]
  /** Those of revisions that are not on disk yet. */
  readonly #staged = new Map<Key, Logged[]>()
  #length: number

  constructor(stored: Move[] = []) {
    this.#stored = stored
    this.#length = stored.length
  }

  get isEmpty(): boolean {
    return this.#length === 0
  }

  add(moves: Move[] = []): void {
    for (const move of moves) addTo(this.#staged, idAt(move.from), { move, order: this.#length++ })
  }

  hasLeft(place: Path): boolean {
    return this.#movesOf(place).some(({ move }) => equal(move.from, place))
  }

  /** Returns the function that takes the paths of one author's change to their places in `state`. */
  locator(state: Json, view: View): (path: Path) => Path {
    const isGone = (path: Path): boolean => valueAt(state, path) === undefined
    const isListGone = (place: Path): boolean => isGone(place.slice(0, -1))
    const saw = (move: Move): boolean => view.knew(move) || view.made(move)
    let records: Sightings | undefined

    /** The first move from this place that comes after `done`, and after the author saw a record arrive there. */
    const nextFrom = (place: Path, done: number): Logged | undefined => {
      const moves = this.#movesOf(place)
      const arrival = moves.findLast(({ move }) => equal(move.to, place) && saw(move))
      return moves.find(({ move, order }) => {
        if (order <= Math.max(done, arrival?.order ?? -1) || equal(move.from, move.to)) return false
        if (equal(move.from, place)) return !saw(move) || isGone(place)
        // A list may have been renamed since, or have moved with its parent.
        return isGone(place) && !view.knew(move) && (isListGone(move.from) || isListGone(place))
      })
    }

    return (path) => {
      let located = path
      let last: Logged | undefined
      for (;;) {
        const hops = located.flatMap((step, at) => {
          const next = Array.isArray(step) && nextFrom(located.slice(0, at + 1), last?.order ?? -1)
          return next ? { ...next, rest: located.slice(at + 1) } : []
        })
        const [hop] = hops.sort((a, b) => a.order - b.order)
        if (!hop) break
        located = [...hop.move.to, ...hop.rest]
        last = hop
      }
      if (!last || !isListGone(last.move.to)) return located
      const { from, to } = last.move
      records ??= collectRecords(state, [])
      const [found, foundToo] = records.get(idAt(to))?.filter(([place]) => !equal(place, from)) ?? []
      return found && !foundToo ? [...found[0], ...located.slice(to.length)] : path
    }
  }

  #movesOf(place: Path): Logged[] {
    let index = indexes.get(this.#stored)
    if (!index) {
      index = new Map()
      for (const [order, move] of this.#stored.entries()) addTo(index, idAt(move.from), { move, order })
      indexes.set(this.#stored, index)
    }
    return [...(index.get(idAt(place)) ?? []), ...(this.#staged.get(idAt(place)) ?? [])]
  }
}
