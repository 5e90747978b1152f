// A three-way merge of source text. Unlike the merge of the state's texts, it never joins two changes to one
// place, which in code would seldom run: it marks them as git does.
import { type Hunk, sequenceChanges } from '../../../shared/sync/sequences.ts'
import { linesOf } from '../../../shared/sync/text.ts'

export interface Merged {
  text: string
  collisions: number
}

export const hasMarks = (text: string): boolean => /^(<{7}|\|{7}|>{7})( |$)/m.test(text)

/** How many lines differ. */
export function distance(one: string, other: string): number {
  const hunks = sequenceChanges(linesOf(one), linesOf(other))
  return hunks.reduce((sum, [start, end, newStart, newEnd]) => sum + end - start + newEnd - newStart, 0)
}

export function mergeLines(base: string, yours: string, todays: string): Merged {
  const lines = linesOf(base)
  const yourLines = linesOf(yours)
  const todaysLines = linesOf(todays)
  const merged = { text: '', collisions: 0 }
  let done = 0
  for (const stretch of stretchesOf(sequenceChanges(lines, yourLines), sequenceChanges(lines, todaysLines))) {
    const before = lines.slice(stretch.start, stretch.end).join('')
    const your = changedText(stretch, 'yours', yourLines) ?? before
    const today = changedText(stretch, 'todays', todaysLines) ?? before
    merged.text += lines.slice(done, stretch.start).join('')
    if (your === before) merged.text += today
    else if (today === before || today === your) merged.text += your
    else {
      merged.text += marked(your, before, today)
      merged.collisions++
    }
    done = stretch.end
  }
  merged.text += lines.slice(done).join('')
  return merged
}

type Side = 'yours' | 'todays'

/** Lines of the base, and each side's changes to them. */
interface Stretch extends Record<Side, Hunk[]> {
  start: number
  end: number
}

/** The stretches of the base that were changed. Changes that overlap or touch are in one. */
function stretchesOf(yours: Hunk[], todays: Hunk[]): Stretch[] {
  const from = (side: Side, hunks: Hunk[]) => hunks.map((hunk) => ({ hunk, side }))
  const all = [...from('yours', yours), ...from('todays', todays)]
  const stretches: Stretch[] = []
  for (const { hunk, side } of all.sort((one, other) => one.hunk[0] - other.hunk[0])) {
    const [start, end] = hunk
    if (start > (stretches.at(-1)?.end ?? -1)) stretches.push({ start, end, yours: [], todays: [] })
    const stretch = stretches.at(-1) as Stretch
    stretch.end = Math.max(stretch.end, end)
    stretch[side].push(hunk)
  }
  return stretches
}

/** What one side has in place of a stretch, if it has changed any of it. */
function changedText(stretch: Stretch, side: Side, sideLines: string[]): string | undefined {
  const [first, last] = [stretch[side][0], stretch[side].at(-1)]
  if (!first || !last) return undefined
  const [start, , newStart] = first
  const [, end, , newEnd] = last
  const keptAbove = start - stretch.start
  const keptBelow = stretch.end - end
  return sideLines.slice(newStart - keptAbove, newEnd + keptBelow).join('')
}

function marked(...versions: [yours: string, before: string, today: string]): string {
  const [yours, before, today] = versions.map((text) => text.replace(/[^\n]$/, '$&\n'))
  return `<<<<<<< your page\n${yours}||||||| the template before\n${before}=======\n${today}>>>>>>> today's template\n`
}
