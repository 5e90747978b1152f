import { isObject, type Json } from './json.ts'

/** What names an item in a list: a record's `id`, or a string or number itself. */
export type Key = string | number

export function keyOf(item: Json | undefined): Key | undefined {
  const key = isObject(item) ? item.id : item
  return typeof key === 'string' || typeof key === 'number' ? key : undefined
}

/**
 * Where each key was last seen, or null for a list whose items have no unique keys. All versions of a list
 * share one map, so an edit never rebuilds it. It holds every key of every version; positions may be stale.
 */
const hintsByList = new WeakMap<Json[], Map<Key, number> | null>()
/** A search this far from its hint shows that the hints are worth renewing. */
const STALE_DISTANCE = 1000

function hintsOf(list: Json[]): Map<Key, number> | null {
  let hints = hintsByList.get(list)
  if (hints === undefined) {
    hints = positionsOf(list)
    hintsByList.set(list, hints)
  }
  return hints
}

/** Each item's position by its key, or null if a key is missing or repeated. */
export function positionsOf(items: Json[]): Map<Key, number> | null {
  const positions = new Map<Key, number>()
  for (const item of items) {
    const key = keyOf(item)
    if (key === undefined || positions.has(key)) return null
    positions.set(key, positions.size)
  }
  return positions
}

/** True for an array that merges item by item. Any other array is one value. */
export function isKeyed(value: Json | undefined): value is Json[] {
  return Array.isArray(value) && hintsOf(value) !== null
}

/** The position of the item with this key, or -1. */
export function positionOf(list: Json[], key: Key): number {
  const hints = hintsOf(list)
  const hint = hints?.get(key)
  if (!hints || hint === undefined) return -1
  if (keyOf(list[hint]) === key) return hint
  const start = Math.min(hint, list.length - 1)
  for (let distance = 0; distance <= start || start + distance < list.length; distance++) {
    for (const at of [start + distance, start - distance]) {
      if (at < 0 || keyOf(list[at]) !== key) continue
      if (distance > STALE_DISTANCE)
        for (const [index, item] of list.entries()) hints.set(keyOf(item) as Key, index)
      hints.set(key, at)
      return at
    }
  }
  return -1
}

/** A copy of a keyed list. It stays keyed as long as items enter it only through `insertItem`. */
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
  hintsOf(list)?.set(keyOf(item) as Key, at)
}
