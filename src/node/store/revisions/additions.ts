import { equal, isContainer, isObject, type Json } from '../../../shared/json.ts'
import type { Key } from '../../../shared/sync/lists.ts'
import { type Operation, placeOf, type SetOperation, valueAt } from '../../../shared/sync/operations.ts'
import { rowChanges } from '../../../shared/sync/splice.ts'
import type { Entry } from '../journal/segment.ts'

export const isAddition = (operation: Operation): operation is SetOperation =>
  operation.op === 'set' && operation.old === undefined

/** What came into the state in the revisions that an author had not seen. Only the same addition twice is one. */
export class Additions {
  /** The records that were made and not removed again, as they were made. */
  readonly #made = new Map<string, Json>()
  /** The places of the plain values that came into a list in place of another. */
  readonly #inSlots = new Set<string>()

  constructor(unseen: Entry[]) {
    for (const operation of unseen.toSorted((a, b) => a.rev - b.rev).flatMap(({ ops }) => ops)) {
      const { path } = operation
      if (isAddition(operation)) this.#made.set(placeOf(path), operation.value)
      else if (operation.op === 'remove') this.#made.delete(placeOf(path))
      for (const value of slotValuesOf(operation)) this.#inSlots.add(placeOf([...path, [value as Key]]))
    }
  }

  /** What is to be done for an addition whose place is taken. */
  beside(addition: SetOperation, state: Json): Operation[] {
    const { path, value } = addition
    const made = this.#made.get(placeOf(path))
    // Say from the same file. It must not undo what the other device has changed in the record since.
    if (isObject(value)) return equal(made, value) && !equal(valueAt(state, path), value) ? [] : [addition]
    if (made !== undefined || !this.#inSlots.has(placeOf(path))) return [addition]
    const list = valueAt(state, path.slice(0, -1)) as Json[]
    // Where both put it in one place, as when one swaps the last tag for it, it is the same addition.
    if (list.at(-1) === value) return [addition]
    return [{ op: 'set', path: path.slice(0, -1), old: [...list], value: [...list, value] }]
  }
}

/** What is to be done for a rising value where another has come first. If that rose too, the larger stands. */
export function above(rising: SetOperation, current: Json, latest: Entry[]): Operation[] {
  const { path, value } = rising
  const setsCurrent = (one: Operation) =>
    one.op === 'set' && one.rises && one.value === current && equal(one.path, path)
  if (typeof value !== typeof current || !latest.some(({ ops }) => ops.some(setsCurrent))) return [rising]
  return (value as number) > (current as number) ? [{ ...rising, old: current }] : []
}

function slotValuesOf(operation: Operation): Json[] {
  const { old, value } = operation as SetOperation
  const whole = Array.isArray(old) && Array.isArray(value) ? rowChanges(old, value) : []
  return (operation.op === 'splice' ? operation.changes : whole)
    .flatMap(([, removed, inserted]) => (Array.isArray(inserted) ? inserted.slice(0, removed.length) : []))
    .filter((row) => !isContainer(row))
}
