import { isObject, type Json } from '../json.ts'

/** What names an item in a list: a record's `id`, or a string or number itself. */
export type Key = string | number

export function keyOf(item: Json | undefined): Key | undefined {
  const key = isObject(item) ? item.id : item
  return typeof key === 'string' || typeof key === 'number' ? key : undefined
}

/** Stands for the position of a key that several items have. */
export const REPEATED = -1
/** Renewing a list's hints costs about as much as this many searches through all of it. */
const RENEWAL_COST = 8
/** How many items searches have passed since hints were last renewed. */
let searched = 0

/** Each item's position by its key. The key `undefined` counts as repeated as soon as one item has it. */
export type Positions = Map<Key | undefined, number>

/**
 * Where each key was last seen. Versions of a list share one map, so an edit never rebuilds it. It holds
 * every key of every version; positions may be stale, and a key stays repeated once it has been.
 */
const hintsByList = new WeakMap<Json[], Positions>()

function hintsOf(list: Json[]): Positions {
  if (!hintsByList.has(list)) hintsByList.set(list, positionsOf(list))
  return hintsByList.get(list) as Positions
}

export function positionsOf(items: Json[]): Positions {
  const positions: Positions = new Map()
  let at = 0
  for (const item of items) {
    const key = keyOf(item)
    if (key === undefined || positions.has(key)) positions.set(key, REPEATED).set(undefined, REPEATED)
    else positions.set(key, at)
    at++
  }
  return positions
}

/** True if every item has a key of its own. It may be false for a list that had an odd row earlier. */
export function isKeyed(list: Json[]): boolean {
  return !hintsOf(list).has(undefined)
}

/** Whether several items have this key, or had it earlier. */
export function isRepeated(list: Json[], key: Key | undefined): boolean {
  return hintsOf(list).get(key) === REPEATED
}

/** The position of the first item with this key, or -1. */
export function positionOf(list: Json[], key: Key): number {
  const hints = hintsOf(list)
  const hint = hints.get(key)
  if (hint === undefined) return -1
  if (hint === REPEATED) return list.findIndex((item) => keyOf(item) === key)
  if (keyOf(list[hint]) === key) return hint
  let found = -1
  let distance = 0
  for (const start = Math.min(hint, list.length); found < 0 && distance <= list.length; distance++) {
    if (keyOf(list[start + distance]) === key) found = start + distance
    else if (distance <= start && keyOf(list[start - distance]) === key) found = start - distance
  }
  if (found >= 0) hints.set(key, found)
  searched += distance
  if (searched > RENEWAL_COST * list.length) {
    searched = 0
    renewPositions(list)
  }
  return found
}

/** A copy of a list that shares its hints. Whoever puts an item into it must note its position. */
export function copyList(list: Json[]): Json[] {
  // Spreading a frozen array is many times faster than slicing it.
  const copy = [...list]
  hintsByList.set(copy, hintsOf(list))
  return copy
}

/** Gives a list exact hints of its own. */
export function renewPositions(list: Json[]): void {
  hintsByList.set(list, positionsOf(list))
}

/** No position says that the key is gone, which only hints that no other version shares may say. */
export function notePosition(list: Json[], key: Key | undefined, position: number | undefined): void {
  if (position === undefined) hintsOf(list).delete(key)
  else if (!isRepeated(list, key)) hintsOf(list).set(key, position)
}
