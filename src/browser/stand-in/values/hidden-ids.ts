// Rows merge by their ids. One that has none, or one from a counter that another device may reach too, gets an id that
// the page never sees. `shown` takes those out again, and `stored` finds each row that the page gives back.
import { equal, getOwn, isContainer, isObject, type Json, type JsonObject } from '../../../shared/json.ts'
import { labelRows } from '../../../shared/sync/label-rows.ts'
import { keyOf } from '../../../shared/sync/lists.ts'
import { nameOf } from '../../../shared/sync/splice.ts'
import { randomId } from '../../client/state/ids.ts'
import { parseInner } from './texts.ts'

/** Where a row keeps the page's own id. */
export const OWN_ID = '~id'
/** Where a row in an object keeps the page's own key for it. */
export const OWN_KEY = '~key'
/** Begins the hidden id of a row whose own id the page itself repeats. */
export const REPEATS = '~~'
export const COUNTER = /^(\D{0,12})(\d{1,8})$/

export const isHidden = (id: unknown): id is string => typeof id === 'string' && id.startsWith('~')
export const isCounter = (id: unknown): id is string | number =>
  (typeof id === 'string' || typeof id === 'number') && COUNTER.test(String(id))

const shownParts = new WeakMap<object, Json>()

/** A stored value as the page reads it. */
export function shown(value: Json): Json {
  if (!isContainer(value) || isPlainRow(value)) return value
  let result = shownParts.get(value)
  if (result === undefined) {
    if (Array.isArray(value)) result = value.map(shown)
    else if (value.$json !== undefined) result = JSON.stringify(shown(value.$json))
    else result = Object.fromEntries(Object.entries(value).flatMap(shownMember))
    shownParts.set(value, result)
  }
  return result
}

/** Most rows hold nothing to take out, and a page waits for all of them before it opens. */
export function isPlainRow(value: Json): boolean {
  if (!isObject(value) || isHidden(value.id) || value.$json !== undefined) return false
  return Object.keys(value).every((key) => !isHidden(key) && !isContainer(value[key]))
}

function shownMember([key, part]: [string, Json]): [string, Json][] {
  if (key === OWN_KEY || (key === 'id' && isHidden(part))) return []
  return [
    [key === OWN_ID ? 'id' : isHidden(key) && isObject(part) ? String(part[OWN_KEY]) : key, shown(part)],
  ]
}

/**
 * What to store for a value of the page's, which was `old`. It shares all that did not change. With `alikeAreOne`,
 * a new row's id comes from its content, so that two devices which make it make the same one.
 */
export function stored(value: Json, old: Json | undefined, alikeAreOne: boolean): Json {
  if (old !== undefined && equal(shown(old), value)) return old
  if (typeof value === 'string') {
    const inner = parseInner(value)
    return inner === undefined
      ? value
      : { $json: stored(inner, isObject(old) ? old.$json : undefined, alikeAreOne) }
  }
  if (Array.isArray(value)) return storedRows(value, Array.isArray(old) ? old : [], alikeAreOne)
  return isObject(value) ? storedMembers(value, isObject(old) ? old : {}, alikeAreOne) : value
}

function storedMembers(value: JsonObject, old: JsonObject, alikeAreOne: boolean): JsonObject {
  const oldKeys = new Map(
    Object.entries(old).flatMap((member) => shownMember(member).map(([key]) => [key, member[0]])),
  )
  const taken = new Set(Object.keys(old))
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => {
      const oldKey = oldKeys.get(key)
      const before = oldKey === undefined ? undefined : getOwn(old, oldKey)
      const result = stored(part, before, alikeAreOne)
      const isRow = oldKey === undefined ? isCountedRow(key, part) : isHidden(oldKey)
      if (!isRow || !isObject(part)) return [key, result]
      const row = result === before ? result : { [OWN_KEY]: key, ...(result as JsonObject) }
      return [oldKey ?? newId('~', part, taken, alikeAreOne), row]
    }),
  )
}

/** A row under its own id, or a text's row under a name such as `t7`. `day7`, `w12` or `2026` means one thing on every device. */
function isCountedRow(key: string, part: Json): boolean {
  if (!isObject(part) || !isCounter(key)) return false
  return (
    String(part.id) === key ||
    (/^(?![dwmqy])[a-z]\d+$/.test(key) && Object.values(part).some((one) => typeof one === 'string'))
  )
}

function storedRows(rows: Json[], old: Json[], alikeAreOne: boolean): Json[] {
  const origins = originsOf(rows, shown(old) as Json[])
  const taken = new Set(old.map((row) => (isObject(row) ? row.id : undefined)))
  const counts = new Map<unknown, number>()
  for (const row of rows) if (isObject(row)) counts.set(row.id, (counts.get(row.id) ?? 0) + 1)
  return rows.map((row, at) => {
    const before = old[origins[at] as number]
    const result = stored(row, before, alikeAreOne)
    if (result === before || !isObject(row)) return result
    const oldId = isObject(before) ? before.id : undefined
    const isRepeated = row.id !== undefined && counts.get(row.id) !== 1
    const isOwnEnough = keyOf(row) !== undefined && !isRepeated && (!isCounter(row.id) || row.id === oldId)
    if (isOwnEnough && !isHidden(oldId)) return result
    const id = isHidden(oldId) ? oldId : newId(isRepeated ? REPEATS : '~', row, taken, alikeAreOne)
    const members = Object.entries(result as JsonObject).map(([key, part]) => [
      key === 'id' ? OWN_ID : key,
      part,
    ])
    return Object.fromEntries([['id', id], ...members])
  })
}

/** For each row, its position in `before`, if it was there. */
function originsOf(rows: Json[], before: Json[]): (number | undefined)[] {
  const most = Math.min(rows.length, before.length)
  let [head, tail] = [0, 0]
  while (head < most && equal(rows[head], before[head])) head++
  while (head + tail < most && equal(rows.at(-1 - tail), before.at(-1 - tail))) tail++
  const middle = before.slice(head, before.length - tail)
  const [was, , is] = labelRows(middle, [], rows.slice(head, rows.length - tail))
  const positions = new Map([...was.keys()].map((label, at) => [label, head + at]))
  const labels = [...is.keys()]
  return rows.map((_, at) => {
    if (at < head) return at
    return at >= rows.length - tail
      ? at + before.length - rows.length
      : positions.get(labels[at - head] as string)
  })
}

function newId(mark: string, row: JsonObject, taken: Set<unknown>, alikeAreOne: boolean): string {
  const heading = Object.entries(row).filter(([, part]) => !isContainer(part))
  // Such as a day with its entries: two devices that begin it mean the same one.
  const holdsRows =
    heading.length > 0 && Object.values(row).some((part) => Array.isArray(part) && isObject(part[0]))
  const name = holdsRows || alikeAreOne ? nameOf(JSON.stringify(holdsRows ? heading : row)) : randomId()
  let id = mark + name
  for (let count = 2; taken.has(id); count++) id = `${mark}${name}-${count}`
  taken.add(id)
  return id
}
