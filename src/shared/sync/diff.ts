import { equal, getOwn, isObject, type Json, type JsonObject, keysOf } from '../json.ts'
import { isKeyed, isRepeated, type Key, keyOf, positionOf, positionsOf } from './lists.ts'
import type { Operation, Path } from './operations.ts'

/**
 * What became of each part that an edit has changed. For a list whose other items are where they were, it also
 * has the rising positions at which an item may differ.
 */
export type Successors = Map<object, [successor: object, positions?: number[]]>

export interface DiffOptions {
  /** Where in the state the two values lie. */
  path?: Path
  /** Also reproduce the order of objects' keys, as a replacement of the whole state must. */
  keyOrder?: boolean
  /** With these, a long list need not be passed. */
  successors?: Successors
}

/** The operations that turn `before` into `after`. Parts that they share by reference are not looked into. */
export function diff(
  before: Json,
  after: Json,
  { path = [], keyOrder = false, successors }: DiffOptions = {},
): Operation[] {
  const operations: Operation[] = []

  function compare(old: Json, value: Json, path: Path): void {
    if (old === value) return
    if (isObject(old) && isObject(value)) compareObjects(old, value, path)
    else if (!(Array.isArray(old) && Array.isArray(value) && compareLists(old, value, path))) {
      operations.push({ op: 'set', path, value, old })
    }
  }

  function compareObjects(oldObject: JsonObject, object: JsonObject, path: Path): void {
    const mergedKeys: string[] = []
    for (const key of keysOf(oldObject)) {
      const old = oldObject[key] as Json
      if (old !== object[key]) {
        const value = getOwn(object, key)
        if (value === undefined) {
          operations.push({ op: 'remove', path: [...path, key], old })
          continue
        }
        compare(old, value, [...path, key])
      }
      mergedKeys.push(key)
    }
    const keys = keysOf(object)
    for (const key of keys) {
      if (Object.hasOwn(oldObject, key) || object[key] === undefined) continue
      operations.push({ op: 'set', path: [...path, key], value: object[key] })
      mergedKeys.push(key)
    }
    // An object lists integer keys first whatever their order of arrival, so ask one.
    if (keyOrder && !equal(mergedKeys, keys) && !equal(asListedByAnObject(mergedKeys), keys)) {
      operations.push({ op: 'order', path, keys })
    }
  }

  /** Returns false, having added nothing, when the lists differ and cannot be compared item by item. */
  function compareLists(oldList: Json[], list: Json[], path: Path): boolean {
    /** Each item that may have changed, behind what it was. */
    const pairs: Json[][] = []
    /** A record that is edited in its place is passed like an untouched one, so far-apart edits cost no more. */
    const stays = (old?: Json, item?: Json): boolean => {
      // Unlike `===`, `Object.is` passes an untouched item without fetching it from memory.
      if (Object.is(old, item) || equal(old, item, keyOrder)) return true
      const key = isObject(old) && isObject(item) ? keyOf(old) : undefined
      const isEdited = key !== undefined && key === keyOf(item) && !isRepeated(oldList, key)
      if (isEdited) pairs.push([old, item] as Json[])
      return isEdited
    }
    const [successor, positions] = successors?.get(oldList) ?? []
    const isKnown = successor === list && positions
    // A frozen array is far quicker to copy than to read.
    const [oldRows, rows] = isKnown ? [oldList, list] : [[...oldList], [...list]]
    let oldEnd = oldList.length
    let end = list.length
    let start = isKnown ? (positions.find((at) => !stays(oldRows[at], rows[at])) ?? end) : 0
    while (start < oldEnd && start < end && stays(oldRows[start], rows[start])) start++
    while (start < oldEnd && start < end && stays(oldRows[oldEnd - 1], rows[end - 1])) {
      oldEnd--
      end--
    }

    const items = list.slice(start, end)
    const keys = positionsOf(items)
    if (keys.has(undefined)) return false
    // Among odd rows, only a record with an id of its own can be named: changed, removed, or as a neighbour.
    if (!isKeyed(oldList)) {
      const isAppended = start === oldList.length
      const named = [
        ...oldList.slice(start && !isAppended && items.length ? start - 1 : start, oldEnd),
        ...items,
      ]
      if (named.some((row) => !isObject(row) || isRepeated(oldList, keyOf(row)))) return false
    }
    const origins = items.map((item) => positionOf(oldList, keyOf(item) as Key))
    const repeatsUnchangedItem = origins.some((origin) => origin >= 0 && (origin < start || origin >= oldEnd))
    if (repeatsUnchangedItem) return false
    const isGone = (position: number): boolean => position < oldEnd && !keys.has(keyOf(oldList[position]))
    // A plain value that takes another's place is that slot's new value, and no new member.
    const fillsSlot = (item: Json, at: number): boolean => {
      if (isObject(item) || origins[at] !== -1 || origins[at - 1] === -1) return false
      return isGone(at ? (origins[at - 1] as number) + 1 : start)
    }
    if (items.some(fillsSlot)) return false

    // Fields first, then removals from the back: no item moves before it is looked up.
    const pathOf = (item: Json): Path => [...path, [keyOf(item) as Key]]
    items.forEach((item, at) => {
      const old = oldList[origins[at] as number]
      if (old !== undefined && old !== item) pairs.push([old, item])
    })
    for (const [old, item] of pairs as [Json, Json][]) compare(old, item, pathOf(item))
    for (let at = oldEnd - 1; at >= start; at--) {
      const old = oldList[at] as Json
      if (isGone(at)) operations.push({ op: 'remove', path: pathOf(old), old })
    }
    const unmoved = longestRisingRun(origins)
    const appendedFrom = end === list.length ? origins.findLastIndex((origin) => origin >= 0) + 1 : Infinity
    const keyBehindRun = (first: number): Key | undefined => {
      let at = first
      while (at < items.length && !unmoved.has(origins[at] as number)) at++
      return keyOf(list[start + at])
    }
    items.forEach((value, at) => {
      const origin = origins[at] as number
      if (unmoved.has(origin)) return
      const after = keyOf(list[start + at - 1]) ?? null
      const path = pathOf(value)
      if (origin >= 0) operations.push({ op: 'move', path, after })
      else if (at >= appendedFrom) operations.push({ op: 'set', path, value })
      else {
        // Only the first of a run of new items can lose its neighbour.
        const before = after === null || origins[at - 1] === -1 ? undefined : keyBehindRun(at)
        operations.push({ op: 'set', path, value, after, ...(before !== undefined && { before }) })
      }
    })
    return true
  }

  compare(before, after, path)
  return operations
}

function asListedByAnObject(keys: string[]): string[] {
  return Object.keys(Object.fromEntries(keys.map((key) => [key, null])))
}

/** The most old positions that are still in order: their items stay, and only the others move. */
function longestRisingRun(positions: number[]): Set<number> {
  const runEnds: number[] = []
  const previous = new Map<number, number | undefined>()
  for (const position of positions) {
    if (position < 0) continue
    let low = 0
    let high = runEnds.length
    while (low < high) {
      const middle = (low + high) >> 1
      if ((runEnds[middle] as number) < position) low = middle + 1
      else high = middle
    }
    previous.set(position, runEnds[low - 1])
    runEnds[low] = position
  }
  const run = new Set<number>()
  for (let position = runEnds.at(-1); position !== undefined; position = previous.get(position))
    run.add(position)
  return run
}
