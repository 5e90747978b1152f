import { addTo } from '../collections.ts'
import { equal, isContainer, isObject, type Json, type JsonObject } from '../json.ts'
import { type Key, keyOf } from './lists.ts'
import { type Operation, type Path, placeOf, startsWith } from './operations.ts'

/** Where a record lay, and where it went. */
export type Trail = [from: Path, to: Path]

/** The records in a value, at any depth, by id. */
export type Sightings = Map<Key, [path: Path, record: JsonObject][]>

/** What an operation takes away, and what it brings. */
export function sidesOf(operation: Operation): [taken: Json | undefined, brought: Json | undefined] {
  if (operation.op !== 'splice')
    return [
      'old' in operation ? operation.old : undefined,
      'value' in operation ? operation.value : undefined,
    ]
  const isList = Array.isArray(operation.changes[0]?.[1])
  const rowsOf = (side: 1 | 2): Json[] => operation.changes.flatMap((change) => change[side])
  return isList ? [rowsOf(1), rowsOf(2)] : [undefined, undefined]
}

/** The records that operations take away, and those that they bring. */
export function recordsOf(operations: Operation[]): [taken: Sightings, brought: Sightings] {
  const [taken, brought]: [Sightings, Sightings] = [new Map(), new Map()]
  for (const operation of operations) {
    // A list from `initial` was there all along.
    if (operation.op === 'default') continue
    const [old, value] = sidesOf(operation)
    collectRecords(old, operation.path, taken)
    collectRecords(value, operation.path, brought)
  }
  return [taken, brought]
}

/**
 * The records that operations take out of one list and put into another. `wasKept` knows of a record that it is
 * still there, however it has changed.
 */
export function findMoves(operations: Operation[], wasKept?: (record: JsonObject) => boolean): Trail[] {
  if (!operations.some((operation) => isContainer(sidesOf(operation)[0]))) return []
  const [taken, brought] = recordsOf(operations)
  const trails: Trail[] = []
  for (const [id, [left, leftToo]] of taken) {
    const [entered, enteredToo] = brought.get(id) ?? []
    if (!left || !entered || leftToo || enteredToo) continue
    const [[from, old], [to, value]] = [left, entered]
    if (placeOf(from) === placeOf(to) || !(wasKept?.(old) || hasFieldInCommon(old, value))) continue
    const [outerFrom, outerTo] = trails.at(-1) ?? []
    const wentWithParent =
      outerFrom &&
      outerTo &&
      startsWith(from, outerFrom) &&
      equal(to, [...outerTo, ...from.slice(outerFrom.length)])
    if (!wentWithParent) trails.push([from, to])
  }
  return trails
}

export function collectRecords(
  value: Json | undefined,
  path: Path,
  sightings: Sightings = new Map(),
): Sightings {
  if (Array.isArray(value)) {
    for (const row of value) {
      const id = isObject(row) ? keyOf(row) : undefined
      if (id !== undefined) collectRecords(row, [...path, [id]], sightings)
    }
  } else if (isObject(value)) {
    const step = path.at(-1)
    if (Array.isArray(step)) addTo(sightings, step[0], [path, value])
    for (const [key, part] of Object.entries(value))
      if (isContainer(part)) collectRecords(part, [...path, key], sightings)
  }
  return sightings
}

/** Two lists may each have a record 1. One that moved has kept something besides its id. */
function hasFieldInCommon(old: JsonObject, value: JsonObject): boolean {
  const fields = Object.keys(old).filter((key) => key !== 'id')
  return !fields.length || fields.some((key) => overlap(old[key], value[key]))
}

function overlap(one: Json | undefined, other: Json | undefined): boolean {
  const areLists = Array.isArray(one) && Array.isArray(other)
  return equal(one, other) || (areLists && one.some((member) => other.includes(member)))
}
