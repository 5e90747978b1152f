import { type Path, placeOf } from './operations.ts'
import { type Conflict, type ConflictChanges, conflictsAfter } from './replica.ts'

/** The open conflicts during a run of commits. Each commit costs what it changes, however many are open. */
export class OpenConflicts {
  #list: Conflict[]
  #changes: ConflictChanges[] = []
  /** Made when it is first needed. */
  #index: { byPlace: Map<string, Set<Conflict>>; byId: Map<string, Conflict> } | undefined

  constructor(list: Conflict[]) {
    this.#list = list
  }

  get list(): Conflict[] {
    this.#list = conflictsAfter(this.#list, this.#changes.splice(0))
    return this.#list
  }

  /** Those about the value at this path, oldest first. */
  at(path: Path): Conflict[] {
    if (!this.#index) {
      this.#index = { byPlace: new Map(), byId: new Map() }
      this.#note({ conflicts: this.list })
    }
    return [...(this.#index.byPlace.get(placeOf(path)) ?? [])].filter(({ kind }) => kind !== 'unapplied')
  }

  change(changes: ConflictChanges): void {
    if (!changes.conflicts?.length && !changes.resolved?.length) return
    this.#changes.push(changes)
    this.#note(changes)
  }

  #note({ conflicts = [], resolved = [] }: ConflictChanges): void {
    if (!this.#index) return
    const { byPlace, byId } = this.#index
    for (const id of [...resolved, ...conflicts.map(({ id }) => id)]) {
      const earlier = byId.get(id)
      if (earlier) byPlace.get(placeOf(earlier.path))?.delete(earlier)
    }
    for (const conflict of conflicts) {
      const place = placeOf(conflict.path)
      byId.set(conflict.id, conflict)
      byPlace.set(place, (byPlace.get(place) ?? new Set<Conflict>()).add(conflict))
    }
  }
}
