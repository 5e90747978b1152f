import type { Comparison, Difference } from '../../../shared/api/owner.ts'
import { groupBy, range } from '../../../shared/collections.ts'
import { equal, isContainer, isObject, type Json, type JsonObject } from '../../../shared/json.ts'
import type { Path } from '../../../shared/sync/operations.ts'
import { joinNames, type Name, nameKey, nameRow } from '../revisions/describe.ts'
import { memberOf, type Spot, spotsAlong, withValue } from '../revisions/spot.ts'
import { compareTexts, loneText } from './compare-texts.ts'
import { spellOut } from './spell-out.ts'
import { stretchesOf } from './stretches.ts'

type Side = Json | undefined

const MAX_DIFFERENCES = 50

/**
 * What differs between two values, for a person: words within a text, fields within a record, rows within a list.
 * They belong at `path` in `state`, which says what they mean and where the records that they refer to are.
 */
export function compare(before: Side, after: Side, state: Json, path: Path = []): Comparison {
  const comparison: Comparison = { differences: [], total: 0 }

  /** Names and texts are worked out only for what is shown: a replaced state may differ in every row. */
  function add(place: () => Name[], describe: () => Omit<Difference, 'place'>): void {
    if (comparison.total++ >= MAX_DIFFERENCES) return
    comparison.differences.push({ place: joinNames(place()), ...describe() })
  }

  function compareValues(was: Spot, is: Spot, place: () => Name[]): void {
    const [old, value] = [was.value, is.value]
    if (equal(old, value)) return
    if (isObject(old) && isObject(value)) compareRecords(was, is, place)
    else if (Array.isArray(old) && Array.isArray(value)) compareLists(was, is, place)
    else add(place, () => compareWhole(was, is))
  }

  function compareRecords(old: Spot, record: Spot, place: () => Name[]): void {
    for (const key of new Set([old, record].flatMap(({ value }) => Object.keys(value as JsonObject)))) {
      const [was, is] = [memberOf(old, key), memberOf(record, key)]
      compareValues(was, is, () => [...place(), nameKey(is.value === undefined ? was : is)])
    }
  }

  function compareLists(old: Spot, list: Spot, place: () => Name[]): void {
    const [oldRows, rows] = [old.value as Json[], list.value as Json[]]
    for (const { from, to, moved } of pairRows(oldRows, rows)) {
      const [was, is] = [withValue(old, oldRows[from]), withValue(list, rows[to])]
      const row = to < 0 ? was : is
      const rowPlace = (): Name[] =>
        isContainer(row.value) || moved ? [...place(), nameRow(row, () => (to < 0 ? from : to))] : place()
      if (moved) add(rowPlace, () => ({ moved }))
      compareValues(was, is, rowPlace)
    }
  }

  const spot = spotsAlong(state, path).at(-1) as Spot
  compareValues(withValue(spot, before), withValue(spot, after), () => [])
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

function compareWhole(before: Spot, after: Spot): Omit<Difference, 'place'> {
  const [old, text] = [before, after].map((side) => (side.value === undefined ? undefined : spellOut(side)))
  if (old === undefined || text === undefined) {
    return old === undefined ? { after: loneText(text ?? '') } : { before: loneText(old) }
  }
  // 5 against "5": only JSON's own spelling tells them apart.
  return old === text
    ? compareTexts(JSON.stringify(before.value), JSON.stringify(after.value))
    : compareTexts(old, text)
}
