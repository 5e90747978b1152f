import { isObject, type Json } from './json.ts'

/** What names an item in a list: a record's `id`, or a string or number itself. */
export type Key = string | number

export function keyOf(item: Json | undefined): Key | undefined {
  const key = isObject(item) ? item.id : item
  return typeof key === 'string' || typeof key === 'number' ? key : undefined
}

/** Stands for the position of a key that several items have. */
export const REPEATED = -1
/** A search this far from its hint shows that the hints are worth renewing. */
const STALE_DISTANCE = 1000

/** Each item's position by its key. The key `undefined` counts as repeated as soon as one item has it. */
export type Positions = Map<Key | undefined, number>

/**
 * Where each key was last seen. All versions of a list share one map, so an edit never rebuilds it. It holds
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
  const start = Math.min(hint, list.length - 1)
  for (let distance = 0; distance <= start || start + distance < list.length; distance++) {
    for (const at of [start + distance, start - distance]) {
      if (at < 0 || keyOf(list[at]) !== key) continue
      if (distance > STALE_DISTANCE) {
        for (const [other, index] of positionsOf(list)) if (!isRepeated(list, other)) hints.set(other, index)
      }
      hints.set(key, at)
      return at
    }
  }
  return -1
}

/** A copy of a list that shares its hints. Items may enter it only through `insertItem`. */
export function copyList(list: Json[]): Json[] {
  // Spreading a frozen array is many times faster than slicing it.
  const copy = [...list]
  hintsByList.set(copy, hintsOf(list))
  return copy
}

/** Inserts behind the item `after`: first if that is null, last if it is not given or is gone. */
export function insertItem(list: Json[], item: Json, after?: Key | null): void {
  const anchor = after === undefined || after === null ? -1 : positionOf(list, after)
  const at = anchor >= 0 || after === null ? anchor + 1 : list.length
  list.splice(at, 0, item)
  if (!isRepeated(list, keyOf(item))) hintsOf(list).set(keyOf(item), at)
}
