import type { Comparison, Difference } from '../../../shared/api/owner.ts'
import { groupBy, range } from '../../../shared/collections.ts'
import { equal, getOwn, isContainer, isObject, type Json, type JsonObject } from '../../../shared/json.ts'
import { nameKey, nameRow } from '../revisions/describe.ts'
import { looksGenerated, titleOfId } from '../revisions/titles.ts'
import { compareTexts, loneText } from './compare-texts.ts'
import { stretchesOf } from './stretches.ts'

type Side = Json | undefined

const MAX_DIFFERENCES = 50
/** How many fields or rows of a value are spelled out. */
const MAX_PARTS = 30

/**
 * What differs between two values, for a person: words within a text, fields within a record, rows within a list.
 * `state` is where the titles of records that are referred to by id are found.
 */
export function compare(before: Side, after: Side, state: Json): Comparison {
  const comparison: Comparison = { differences: [], total: 0 }

  /** Names and texts are worked out only for what is shown: a replaced state may differ in every row. */
  function add(place: () => string[], describe: () => Omit<Difference, 'place'>): void {
    if (comparison.total++ >= MAX_DIFFERENCES) return
    comparison.differences.push({ place: place().join(' › '), ...describe() })
  }

  function compareValues(old: Side, value: Side, place: () => string[]): void {
    if (equal(old, value)) return
    if (isObject(old) && isObject(value)) compareRecords(old, value, place)
    else if (Array.isArray(old) && Array.isArray(value)) compareLists(old, value, place)
    else add(place, () => compareWhole(old, value, state))
  }

  function compareRecords(old: JsonObject, record: JsonObject, place: () => string[]): void {
    for (const key of new Set([...Object.keys(old), ...Object.keys(record)])) {
      const [was, is] = [getOwn(old, key), getOwn(record, key)]
      compareValues(was, is, () => [...place(), nameKey(key, is ?? was)])
    }
  }

  function compareLists(old: Json[], list: Json[], place: () => string[]): void {
    for (const { from, to, moved } of pairRows(old, list)) {
      const [was, is] = [old[from], list[to]]
      const row = (to < 0 ? was : is) as Json
      const rowPlace = (): string[] =>
        isContainer(row) || moved ? [...place(), nameRow(state, row, to < 0 ? from : to)] : place()
      if (moved) add(rowPlace, () => ({ moved }))
      compareValues(was, is, rowPlace)
    }
  }

  compareValues(before, after, () => [])
  return comparison
}

/** A row's position in each list, or -1 in the one that lacks it. */
interface RowPair {
  from: number
  to: number
  moved?: true
}

const hasId = (row: Side): row is JsonObject => isObject(row) && row.id !== undefined
const identityOf = (row: Json): string => (hasId(row) ? `#${JSON.stringify(row.id)}` : JSON.stringify(row))

/** Rows pair by id or by content, wherever they are. What is left pairs by position, unless it has an id. */
function pairRows(old: Json[], list: Json[]): RowPair[] {
  const [oldIdentities, identities] = [old.map(identityOf), list.map(identityOf)]
  const stretches = stretchesOf(oldIdentities, identities)
  const changed = stretches.filter(({ isSame }) => !isSame)
  const displaced = groupBy(
    changed.flatMap(({ before }) => range(...before)),
    (from) => oldIdentities[from],
  )
  const origins = new Map<number, number>()
  for (const to of changed.flatMap(({ after }) => range(...after))) {
    const from = displaced.get(identities[to])?.pop()
    if (from !== undefined) origins.set(to, from)
  }
  const movedAway = new Set(origins.values())

  return stretches.flatMap(({ isSame, before, after }): RowPair[] => {
    if (isSame) return range(...before).map((from, at) => ({ from, to: after[0] + at }))
    const gone = range(...before).filter((from) => !movedAway.has(from))
    const unnamed = gone.filter((from) => !hasId(old[from])).reverse()
    const pairs = range(...after).map((to): RowPair => {
      const from = origins.get(to)
      if (from !== undefined) return { from, to, moved: true }
      return { from: hasId(list[to]) ? -1 : (unnamed.pop() ?? -1), to }
    })
    const paired = new Set(pairs.map(({ from }) => from))
    return [...gone.filter((from) => !paired.has(from)).map((from) => ({ from, to: -1 })), ...pairs]
  })
}

function compareWhole(before: Side, after: Side, state: Json): Omit<Difference, 'place'> {
  const [old, text] = [before, after].map((side) => (side === undefined ? side : spellOut(side, state)))
  if (old === undefined || text === undefined) {
    return old === undefined ? { after: loneText(text ?? '') } : { before: loneText(old) }
  }
  // 5 against "5": only JSON's own spelling tells them apart.
  return old === text ? compareTexts(JSON.stringify(before), JSON.stringify(after)) : compareTexts(old, text)
}

/** A value in plain words: a field or a row a line, and what is nested in them within that line. */
function spellOut(value: Json, state: Json, depth = 0): string {
  if (typeof value === 'string' && value) return (looksGenerated(value) && titleOfId(state, value)) || value
  if (!isContainer(value)) return value === '' ? '(empty)' : String(value)
  const isNoise = ([key, part]: [string, Json]): boolean =>
    key === 'id' && typeof part === 'string' && looksGenerated(part) && !titleOfId(state, part)
  const entries = Object.entries(value).filter((entry) => !isNoise(entry))
  const parts = entries.slice(0, MAX_PARTS).flatMap(([key, part]) => {
    const text = spellOut(part, state, depth + 1)
    if (Array.isArray(value)) return text
    // A record's own id would only repeat its title.
    return key === 'id' && entries.some(([other, field]) => other !== key && field === text)
      ? []
      : `${key}: ${text}`
  })
  if (entries.length > MAX_PARTS) parts.push(`and ${entries.length - MAX_PARTS} more`)
  if (!parts.length) return '(empty)'
  if (depth === 0) return parts.join('\n')
  return isObject(value) && depth > 1 ? `(${parts.join(', ')})` : parts.join(', ')
}
