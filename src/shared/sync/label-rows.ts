import { addTo, range } from '../collections.ts'
import { isObject, type Json } from '../json.ts'
import { keyOf, positionsOf, REPEATED } from './lists.ts'
import { commonEnds, type Hunk, sequenceChanges } from './sequences.ts'

/** A list's rows in order, each under a label that the same row has in the other versions of the list. */
export type LabelledRows = Map<string, Json>

/** Begins the label of a record that has its id to itself in every version. */
export const BY_ID = 'id '

const PLAIN_VALUE = /^[-\dtfn"]/

/**
 * Finds each row of `base` again in two later versions: by its id, else by content and position. Two new rows
 * that are alike get one label only if `alikeAreOne`.
 */
export function labelRows(
  base: Json[],
  current: Json[],
  arriving: Json[],
  alikeAreOne?: boolean,
): [LabelledRows, LabelledRows, LabelledRows] {
  const positions = [base, current, arriving].map(positionsOf)
  const tokenOf = (row: Json): string =>
    isObject(row) && keyOf(row) !== undefined && positions.every((each) => each.get(keyOf(row)) !== REPEATED)
      ? BY_ID + JSON.stringify(row.id)
      : JSON.stringify(row)
  const baseTokens = base.map(tokenOf)
  const baseLabels = baseTokens.map((token, at) => (token.startsWith(BY_ID) ? token : `base ${at}`))

  function label(rows: Json[], side: string): LabelledRows {
    const tokens = rows.map(tokenOf)
    const origins = originsOf(baseTokens, tokens, () => movedAndChanged(base, rows))
    const counts = new Map<string, number>()
    return new Map(
      tokens.map((token, at) => {
        let name = token.startsWith(BY_ID) ? token : baseLabels[origins[at] as number]
        if (!name) {
          counts.set(token, (counts.get(token) ?? 0) + 1)
          name = `${alikeAreOne ? 'new' : side} ${counts.get(token)} ${token}`
        }
        return [name, rows[at] as Json]
      }),
    )
  }

  const labelledBase = new Map(baseLabels.map((name, at) => [name, base[at] as Json]))
  return [labelledBase, label(current, 'current'), label(arriving, 'arriving')]
}

/** Where each row was before: one that stayed, one that moved, or one that was changed in its place. */
function originsOf(
  before: string[],
  after: string[],
  byText: () => Map<number, number>,
): (number | undefined)[] {
  const hunks = sequenceChanges(before, after)
  if (changesSlots(before, after, hunks)) return [...after.keys()]
  const origins: (number | undefined)[] = []
  const keepUpTo = (newEnd: number, shift: number): void => {
    while (origins.length < newEnd) origins.push(origins.length + shift)
  }
  const left = new Map<string | undefined, number[]>()
  const stretches = hunks.map(([start, end, newStart, newEnd]) => {
    keepUpTo(newStart, start - newStart)
    origins.length = newEnd
    const places = range(start, end)
    for (const at of places) addTo(left, before[at], at)
    return [places, range(newStart, newEnd)] as const
  })
  keepUpTo(after.length, before.length - after.length)

  for (const at of stretches.flatMap(([, newPlaces]) => newPlaces)) origins[at] = left.get(after[at])?.pop()
  const taken = new Set(origins)
  const isUnplaced = (at: number): boolean => origins[at] === undefined && !after[at]?.startsWith(BY_ID)
  if (stretches.length > 1) {
    for (const [at, origin] of byText()) {
      if (!isUnplaced(at) || taken.has(origin) || before[origin]?.startsWith(BY_ID)) continue
      origins[at] = origin
      taken.add(origin)
    }
  }
  const likeness = (at = -1, newAt = -1): number => {
    const [head, tail] = commonEnds(before[at] ?? '', after[newAt] ?? '')
    return head + tail
  }
  for (const [places, newPlaces] of stretches) {
    const gone = places.filter((at) => !taken.has(at) && !before[at]?.startsWith(BY_ID))
    const come = newPlaces.filter(isUnplaced)
    // Where a row was also added or removed, the others line up at the end at which they are more alike.
    const shift =
      likeness(gone.at(-1), come.at(-1)) > likeness(gone[0], come[0]) ? gone.length - come.length : 0
    for (const [index, at] of come.entries()) origins[at] = gone[index + shift]
  }
  return origins
}

/** From a record's position to its earlier one, where it has a text in a field that no other record has there. */
function movedAndChanged(before: Json[], after: Json[]): Map<number, number> {
  const [had, has] = [before, after].map((rows) => {
    const holders = new Map<string, number[]>()
    for (const [at, row] of rows.entries())
      for (const field of isObject(row) ? Object.entries(row) : [])
        if (field[1] && typeof field[1] === 'string') addTo(holders, JSON.stringify(field), at)
    return holders
  }) as [Map<string, number[]>, Map<string, number[]>]
  const origins = new Map<number, number>()
  for (const [field, [at, another]] of has) {
    const [origin, anotherOrigin] = had.get(field) ?? []
    if (origin !== undefined && another === undefined && anotherOrigin === undefined)
      origins.set(at as number, origin)
  }
  return origins
}

/** Whether a list of plain values, such as a week's ticks or counts, was changed slot by slot and not shifted. */
function changesSlots(before: string[], after: string[], hunks: Hunk[]): boolean {
  if (before.length !== after.length || before.some((token) => !PLAIN_VALUE.test(token))) return false
  // Words that all differ are far likelier to have shifted.
  const isRepeatedIn = (tokens: string[]): boolean => new Set(tokens).size < tokens.length
  if (before.some((token) => token.startsWith('"')) && ![before, after].some(isRepeatedIn)) return false
  const differing = before.filter((token, at) => token !== after[at])
  const shifted = hunks.reduce((sum, [start, end]) => sum + end - start, 0)
  return differing.length <= 2 * shifted || differing.every((token) => token === 'true' || token === 'false')
}
