import { lineChanges, linesOf } from './text.ts'

/** What a side has made of a line of the base: another line, in its place or elsewhere. */
export interface Fate {
  line: string
  hasMoved: boolean
}

export type Fates = Map<string, Fate | undefined>

/** Past this many pairs of lines, only one that is unchanged counts as moved. */
const MAX_COMPARISONS = 2500

/**
 * The fate of each line that `side` has taken from its place, which is none for a deleted one. Lines that stand
 * twice are left out. Both texts end in a line end.
 */
export function fatesOfLines(base: string, side: string): Fates {
  const changes = lineChanges(base, side)
  const linesIn = (text: string, part: 1 | 2): { line: string; change: number }[] => {
    const repeated = repeatedIn(linesOf(text))
    return changes.flatMap((each, change) =>
      linesOf(each[part]).flatMap((line) => (line.trim() && !repeated.has(line) ? { line, change } : [])),
    )
  }
  const removed = linesIn(base, 1)
  const inserted = new Map(linesIn(side, 2).map(({ line, change }) => [line, change]))
  const unchanged = new Set(removed.flatMap(({ line }) => (inserted.delete(line) ? line : [])))
  const maySearch = removed.length * inserted.size <= MAX_COMPARISONS
  return new Map(
    removed.map(({ line, change }) => {
      if (unchanged.has(line)) return [line, { line, hasMoved: true }]
      const alike = maySearch ? [...inserted].filter(([other]) => areAlike(line, other)) : []
      const [found, at] =
        alike.find(([, other]) => other === change) ??
        alike.find(([other]) => replacesNoWord(line, other)) ??
        []
      if (found === undefined) return [line, undefined]
      inserted.delete(found)
      return [line, { line: found, hasMoved: at !== change }]
    }),
  )
}

/** `text` with one of its lines replaced. */
export function withLine(text: string, line: string, replacement: string): string {
  return linesOf(text)
    .map((each) => (each === line ? replacement : each))
    .join('')
}

function repeatedIn(lines: string[]): Set<string> {
  const seen = new Set<string>()
  return new Set(lines.filter((line) => seen.has(line) || !seen.add(line)))
}

/** A bullet or a tick is no word. */
const wordsIn = (text: string): string[] => text.split(/\s+/).filter((word) => /[\p{L}\p{N}]/u.test(word))

/** Elsewhere in the text, "pay the water bill" is another line than "pay the gas bill". */
function replacesNoWord(line: string, other: string): boolean {
  const holds = (all: string, some: string): boolean =>
    wordsIn(some).every((word) => wordsIn(all).includes(word))
  return holds(line, other) || holds(other, line)
}

/** Whether most of the words of each are the other's. */
function areAlike(line: string, other: string): boolean {
  const [words, otherWords] = [wordsIn(line), wordsIn(other)]
  const shared = words.filter((word) => otherWords.includes(word)).length
  return (
    2 * shared > Math.min(words.length, otherWords.length) &&
    2 * shared >= Math.max(words.length, otherWords.length)
  )
}
