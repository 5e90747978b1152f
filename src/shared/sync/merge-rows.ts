import { equal, isContainer, type Json } from '../json.ts'
import { diff } from './diff.ts'
import { BY_ID, labelRows } from './label-rows.ts'
import { type Key, keyOf, positionOf, positionsOf } from './lists.ts'
import type { ClashRules, Loss } from './losses.ts'
import type { Operation, Path, SetOperation } from './operations.ts'
import { Reordering } from './reorder.ts'

export interface MergedRows {
  rows: Json[]
  losses: Loss[]
  /** What is still to merge, field by field, in the records that have an id. */
  insideRecords: Operation[]
}

/** Merges two versions of the list at `path` in which not every row has an id of its own. Such a row is one value. */
export function mergeRows(
  path: Path,
  versions: [base: Json[], current: Json[], arriving: Json[]],
  { keepCurrent, mayRepeat }: ClashRules,
): MergedRows {
  const areSets = versions.every(isSet)
  const [base, current, arriving] = labelRows(...versions, mayRepeat || areSets)
  const order = mergeOrder([...base.keys()], [...current.keys()], [...arriving.keys()])
  const rows = new Map([...arriving, ...current])
  const losses: Loss[] = []
  const insideRecords: Operation[] = []
  let behindLast = 0
  for (const label of new Set([...base.keys(), ...arriving.keys()])) {
    const [old, here, value] = [base.get(label), current.get(label), arriving.get(label)]
    // A row that is gone keeps its place behind the last one that is not.
    let row = positionOf(order, label)
    if (row < 0) row = behindLast
    else behindLast = row + 1
    if (equal(old, value) || equal(here, value)) continue
    if (equal(old, here)) rows.set(label, value as Json)
    else if (label.startsWith(BY_ID)) {
      const itemPath: Path = [...path, [keyOf(here ?? value) as Key]]
      if (value !== undefined) insideRecords.push({ op: 'set', path: itemPath, value, old })
      else losses.push({ kind: 'deleted', path: itemPath, value: here as Json, without: old })
    } else if (here === undefined || value === undefined) {
      losses.push({
        kind: 'deleted',
        path,
        value: (here === undefined ? value : here) as Json,
        row,
        by: value === undefined ? undefined : { old, value },
      })
    } else {
      const [stands, lost] = keepCurrent ? [here, value] : [value, here]
      rows.set(label, stands)
      losses.push({ kind: 'overwritten', path, value: lost, without: stands, row, by: { old, value } })
    }
  }
  // A value that one side added to a set, and the other put in its neighbour's place, is one addition.
  const repeatsNeighbour = (label: string, at: number): boolean =>
    [order[at - 1], order[at + 1]].some(
      (other = '') => base.has(other) && rows.get(other) === rows.get(label),
    )
  const kept = order.filter((label, at) => !areSets || base.has(label) || !repeatsNeighbour(label, at))
  return { rows: kept.map((label) => rows.get(label) as Json), losses, insideRecords }
}

/** Labels are unique, so they are added, moved and removed like records. */
function mergeOrder(base: string[], current: string[], arriving: string[]): string[] {
  const order = [...current]
  const reordering = new Reordering(order)
  const present = new Set(current)
  // Until the end, a row that is gone holds its place for the neighbours that the other side gave it.
  const gone = new Set(base.filter((label) => !present.has(label)))
  for (const [at, label] of base.entries())
    if (gone.has(label)) reordering.place(-1, label, base[at - 1] ?? null)
  const asRecords = (labels: string[]): Json => labels.map((id) => ({ id }))
  for (const operation of diff(asRecords(base), asRecords(arriving))) {
    const [[label]] = operation.path as [[string]]
    if (operation.op === 'remove') gone.add(label)
    else if (operation.op === 'move' || !present.has(label))
      reordering.place(positionOf(order, label), label, (operation as SetOperation).after)
  }
  reordering.finish()
  return order.filter((label) => !gone.has(label))
}

/** Strings or numbers that all differ, such as tags. */
const isSet = (list: Json[]): boolean => !list.some(isContainer) && !positionsOf(list).has(undefined)
