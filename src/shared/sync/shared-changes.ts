import { equal, type Json } from '../json.ts'
import { isKeyed } from './lists.ts'
import { type Operation, type Path, valueAt } from './operations.ts'
import { asTexts } from './splice.ts'
import { wordChanges } from './text.ts'

/** A word of a text, or a row of a list as JSON, that two devices both added (1) or both removed (-1). */
export type SharedChange = [path: Path, part: string, sign: number]

/** How many more of each word or row there are after than before. Empty for other values. */
export function growthOfParts(before: Json | undefined, after: Json | undefined): Map<string, number> {
  const growth = new Map<string, number>()
  const count = (parts: string[], step: number): void => {
    for (const part of parts) growth.set(part, (growth.get(part) ?? 0) + step)
  }
  if (Array.isArray(before) && Array.isArray(after)) {
    count(asTexts(before), -1)
    count(asTexts(after), 1)
  } else if (typeof before === 'string' && typeof after === 'string') {
    for (const [, removed, inserted] of wordChanges(before, after)) {
      count(removed.match(/\S+/g) ?? [], -1)
      count(inserted.match(/\S+/g) ?? [], 1)
    }
  }
  return growth
}

/**
 * Finds the changes inside texts and odd lists that both sides made, and that a merge made once. Call it
 * before the merge, and what it returns with the state after.
 */
export function watchSharedChanges(state: Json, operations: Operation[]): (merged: Json) => SharedChange[] {
  const watched = operations.flatMap((operation) => {
    if (operation.op !== 'set') return []
    const { path, old, value } = operation
    const hasParts = typeof old === 'string' || (Array.isArray(old) && !isKeyed(old))
    const current = hasParts ? valueAt(state, path) : undefined
    if (current === undefined || equal(current, old)) return []
    const theirs = growthOfParts(old, current)
    const alike = [...growthOfParts(old, value)].filter(
      ([part, growth]) => growth * (theirs.get(part) ?? 0) > 0,
    )
    return alike.length ? { path, old, theirs, alike } : []
  })
  return (merged) =>
    watched.flatMap(({ path, old, theirs, alike }) => {
      const made = growthOfParts(old, valueAt(merged, path))
      return alike
        .filter(([part, growth]) => (made.get(part) ?? 0) !== growth + (theirs.get(part) ?? 0))
        .map(([part, growth]): SharedChange => [path, part, Math.sign(growth)])
    })
}
