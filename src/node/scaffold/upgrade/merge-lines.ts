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
  const sides = [linesOf(yours), linesOf(todays)]
  const merged = { text: '', collisions: 0 }
  let done = 0
  for (const { start, end, hunks } of stretchesOf(sides.map((side) => sequenceChanges(lines, side)))) {
    const before = lines.slice(start, end).join('')
    const [your, today] = sides.map((side, at) => {
      const [first, last] = [hunks[at]?.[0], hunks[at]?.at(-1)]
      return first && last
        ? side.slice(first[2] - (first[0] - start), last[3] + end - last[1]).join('')
        : before
    }) as [string, string]
    const collides = your !== before && today !== before && your !== today
    merged.text += lines.slice(done, start).join('')
    merged.text += collides ? marked(your, before, today) : your === before ? today : your
    merged.collisions += Number(collides)
    done = end
  }
  merged.text += lines.slice(done).join('')
  return merged
}

interface Stretch {
  start: number
  end: number
  /** Of each side. */
  hunks: Hunk[][]
}

/** The stretches of the base that were changed. Changes that overlap or touch are in one. */
function stretchesOf(sides: Hunk[][]): Stretch[] {
  const all = sides.flatMap((hunks, side) => hunks.map((hunk) => ({ hunk, side })))
  const stretches: Stretch[] = []
  for (const { hunk, side } of all.sort((one, other) => one.hunk[0] - other.hunk[0])) {
    const [start, end] = hunk
    if (start > (stretches.at(-1)?.end ?? -1)) stretches.push({ start, end, hunks: [[], []] })
    const stretch = stretches.at(-1) as Stretch
    stretch.end = Math.max(stretch.end, end)
    stretch.hunks[side]?.push(hunk)
  }
  return stretches
}

function marked(...versions: [yours: string, before: string, today: string]): string {
  const [yours, before, today] = versions.map((text) => text.replace(/[^\n]$/, '$&\n'))
  return `<<<<<<< your page\n${yours}||||||| the template before\n${before}=======\n${today}>>>>>>> today's template\n`
}
