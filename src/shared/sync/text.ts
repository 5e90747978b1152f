import { commonEnds, sequenceChanges } from './sequences.ts'

/** At this offset of the text or list before, `removed` gave way to `inserted`. */
export type Change<Part = string> = [at: number, removed: Part, inserted: Part]

const LINES = /[^\n]*\n|[^\n]+/g
/** A word is all that lies between blanks, so that a date or an address is one. */
const WORDS = /\n|[^\S\n]+|\S+/g
/** A change this short is not worth searching for what it left alone. */
const SHORT_CHANGE = 40

/** Each with its line end. */
export const linesOf = (text: string): string[] => text.match(LINES) ?? []

/** The changes between two texts, in whole lines. */
export function lineChanges(before: string, after: string): Change[] {
  return changesIn(LINES, [0, before, after])
}

/** The changes between two texts, in whole words. */
export function wordChanges(before: string, after: string): Change[] {
  return lineChanges(before, after).flatMap(wordsOf)
}

/** One change of whole lines, as changes of whole words. */
export function wordsOf(change: Change): Change[] {
  // Words are matched first. Blanks are so common that they would line up two lines that have nothing else alike.
  return changesIn(WORDS, change, (unit) => (unit.trim() ? unit : ''))
    .filter(([, removed, inserted]) => removed !== inserted)
    .flatMap((between) => changesIn(WORDS, between))
}

/** The changes between two texts, each as small as it can be. A key press takes one pass over the text. */
export function textChanges(before: string, after: string): Change[] {
  const [offset, removed, inserted] = trimmed([0, before, after])
  if (Math.min(removed.length, inserted.length) < SHORT_CHANGE)
    return before === after ? [] : [[offset, removed, inserted]]
  return wordChanges(before, after).map(trimmed)
}

/** `base` with the changes made. Texts and lists are cut and joined alike. */
export function applyChanges<Part extends string | unknown[]>(base: Part, changes: Change<Part>[]): Part {
  const parts: (string | unknown[])[] = []
  let done = 0
  for (const [at, removed, inserted] of changes) {
    parts.push(base.slice(done, at), inserted)
    done = at + removed.length
  }
  parts.push(base.slice(done))
  return (typeof base === 'string' ? parts.join('') : parts.flat()) as Part
}

function changesIn(
  unit: RegExp,
  [offset, before, after]: Change,
  asMatched = (unit: string) => unit,
): Change[] {
  const [units, newUnits] = [before.match(unit) ?? [], after.match(unit) ?? []]
  let at = offset
  let done = 0
  return sequenceChanges(units.map(asMatched), newUnits).map(([start, end, newStart, newEnd]) => {
    at += units.slice(done, start).join('').length
    done = start
    return [at, units.slice(start, end).join(''), newUnits.slice(newStart, newEnd).join('')]
  })
}

function trimmed([at, before, after]: Change): Change {
  let [head, tail] = commonEnds(before, after)
  // The two halves of a surrogate pair stay together.
  if (/[\ud800-\udbff]/.test(before.charAt(head - 1))) head--
  if (/[\udc00-\udfff]/.test(before.charAt(before.length - tail))) tail--
  return [at + head, before.slice(head, before.length - tail), after.slice(head, after.length - tail)]
}
