import { getOwn, isContainer, isObject, type Json, type JsonObject } from '../../sync/json.ts'

/**
 * Measures about how many changes lie between a state and `edited`. Successive states share most of their
 * parts, and each part is measured once.
 */
export function distanceTo(edited: Json): (state: Json) => number {
  const measured = new WeakMap<object, { to: Json; distance: number }>()
  const indexes = new WeakMap<Json[], Map<string, Json[]>>()

  function measure(from: Json | undefined, to: Json | undefined): number {
    if (from === to) return 0
    if (typeof from === 'string' && typeof to === 'string') return shareOfWordsChanged(from, to)
    if (!isContainer(from) || !isContainer(to) || Array.isArray(from) !== Array.isArray(to)) return 1
    const known = measured.get(from)
    if (known?.to === to) return known.distance
    const distance = Array.isArray(from)
      ? measureLists(from, to as Json[])
      : measureObjects(from, to as JsonObject)
    measured.set(from, { to, distance })
    return distance
  }

  function measureObjects(from: JsonObject, to: JsonObject): number {
    let distance = Object.keys(to).filter((key) => !Object.hasOwn(from, key)).length
    for (const [key, value] of Object.entries(from)) distance += measure(value, getOwn(to, key))
    return distance
  }

  function measureLists(from: Json[], to: Json[]): number {
    const index = indexes.get(to) ?? groupBy(to, nameOfRow)
    indexes.set(to, index)
    const used = new Map<string, number>()
    let distance = to.length
    for (const row of from) {
      const name = nameOfRow(row)
      const count = used.get(name) ?? 0
      const match = index.get(name)?.[count]
      used.set(name, count + 1)
      distance += match === undefined ? 1 : measure(row, match) - 1
    }
    return distance
  }

  return (state) => measure(state, edited)
}

const nameOfRow = (row: Json): string => JSON.stringify(isObject(row) ? (row.id ?? row) : row)

function groupBy<Item>(items: Item[], nameOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>()
  for (const item of items) {
    const name = nameOf(item)
    if (!groups.get(name)?.push(item)) groups.set(name, [item])
  }
  return groups
}

/** Above 0, and 1 for texts with no word in common. Letters would make unrelated values seem related. */
function shareOfWordsChanged(from: string, to: string): number {
  const [before, after] = [from.split(/\s+/), to.split(/\s+/)]
  const unmatched = groupBy(before, String)
  const common = after.filter((word) => unmatched.get(word)?.pop() !== undefined).length
  const most = Math.max(before.length, after.length)
  return Math.max(most - common, 0.5) / most
}
