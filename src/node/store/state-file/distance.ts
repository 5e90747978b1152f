import { groupBy } from '../../../shared/collections.ts'
import { getOwn, isContainer, isObject, type Json, type JsonObject } from '../../../shared/json.ts'

/** Changing or removing anything costs 1. Typing what a later state has too is far less likely. */
const ADDING_A_VALUE = 3

/**
 * Measures about how many changes lie between a state and `edited`. Successive states share most of their
 * parts, and each part is measured once.
 */
export function distanceTo(edited: Json): (state: Json) => number {
  const measured = new WeakMap<object, { to: Json; distance: number }>()
  const addingCosts = new WeakMap<object, number>()
  const indexes = new WeakMap<Json[], Map<string, Json[]>>()

  function measure(from: Json | undefined, to: Json | undefined): number {
    if (from === to) return 0
    if (from === undefined) return costOfAdding(to as Json)
    if (typeof from === 'string' && typeof to === 'string') return shareOfWordsChanged(from, to)
    if (!isContainer(from) || !isContainer(to) || Array.isArray(from) !== Array.isArray(to)) return 1
    const known = measured.get(from)
    if (known?.to === to) return known.distance
    let distance = Array.isArray(from)
      ? measureLists(from, to as Json[])
      : measureObjects(from, to as JsonObject)
    // A record that is in both, however changed, speaks for this state rather than one that lacks it.
    if (isObject(to) && to.id !== undefined) distance = Math.min(distance, costOfAdding(to) - 0.5)
    measured.set(from, { to, distance })
    return distance
  }

  function costOfAdding(value: Json): number {
    if (!isContainer(value)) return ADDING_A_VALUE
    let cost = addingCosts.get(value)
    cost ??= Object.values(value).reduce((sum: number, child) => sum + costOfAdding(child), ADDING_A_VALUE)
    addingCosts.set(value, cost)
    return cost
  }

  function measureObjects(from: JsonObject, to: JsonObject): number {
    let distance = 0
    for (const [key, value] of Object.entries(to))
      if (!Object.hasOwn(from, key)) distance += costOfAdding(value)
    for (const [key, value] of Object.entries(from)) distance += measure(value, getOwn(to, key))
    return distance
  }

  function measureLists(from: Json[], to: Json[]): number {
    const index = indexes.get(to) ?? groupBy(to, nameOfRow)
    indexes.set(to, index)
    const used = new Map<string, number>()
    let distance = costOfAdding(to) - ADDING_A_VALUE
    for (const row of from) {
      const name = nameOfRow(row)
      const count = used.get(name) ?? 0
      const match = index.get(name)?.[count]
      used.set(name, count + 1)
      distance += match === undefined ? 1 : measure(row, match) - costOfAdding(match)
    }
    return distance
  }

  return (state) => measure(state, edited)
}

const nameOfRow = (row: Json): string => JSON.stringify(isObject(row) ? (row.id ?? row) : row)

/** Above 0, and 1 for texts with no word in common. Letters would make unrelated values seem related. */
function shareOfWordsChanged(from: string, to: string): number {
  const [before, after] = [from.split(/\s+/), to.split(/\s+/)]
  const unmatched = groupBy(before, String)
  const common = after.filter((word) => unmatched.get(word)?.pop() !== undefined).length
  const most = Math.max(before.length, after.length)
  return Math.max(most - common, 0.5) / most
}
