import { sequenceChanges } from '../../../shared/sync/sequences.ts'

/** A run of items that two sequences share, or the runs that each has in place of the other's. Ends are exclusive. */
export interface Stretch {
  isSame: boolean
  before: [number, number]
  after: [number, number]
}

/** Cuts two sequences into stretches that are by turns the same and different. */
export function stretchesOf(before: string[], after: string[]): Stretch[] {
  const stretches: Stretch[] = []
  function extendTo(isSame: boolean, end: number, newEnd: number): void {
    const last = stretches.at(-1)
    const [start, newStart] = [last?.before[1] ?? 0, last?.after[1] ?? 0]
    if (start < end || newStart < newEnd)
      stretches.push({ isSame, before: [start, end], after: [newStart, newEnd] })
  }
  for (const [start, end, newStart, newEnd] of sequenceChanges(before, after)) {
    extendTo(true, start, newStart)
    extendTo(false, end, newEnd)
  }
  extendTo(true, before.length, after.length)
  return stretches
}
