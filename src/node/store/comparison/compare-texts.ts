import type { Run } from '../../../shared/api/owner.ts'
import { linesOf } from '../../../shared/sync/text.ts'
import { stretchesOf } from './stretches.ts'

/** How many words and gaps stay beside a change, so that it can be found. */
const CONTEXT = 12
/** How many stay at each end of a long change. */
const CHANGE_ENDS = 150
const MAX_STRETCHES = 60

/** A word, a gap, or one character of a script that has no gaps. Marks and joined emoji stay whole. */
const WORD =
  /\s+|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]\p{M}*|[^\s\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]{1,200}/gu

const wordsOf = (text: string): string[] => text.match(WORD) ?? []

interface Piece {
  isSame: boolean
  before: string
  after: string
}

/** Both texts, with the words that differ marked and long unchanged stretches folded. */
export function compareTexts(before: string, after: string): { before: Run[]; after: Run[] } {
  // Lines first: a common word must not tie two unrelated lines together.
  const pieces = joinNeighbours(
    piecesOf(before, after, linesOf).flatMap((lines) =>
      lines.isSame ? lines : piecesOf(lines.before, lines.after, wordsOf),
    ),
  )
  return { before: runsOf(pieces, 'before'), after: runsOf(pieces, 'after') }
}

/** A text that has no counterpart. */
export function loneText(text: string): Run[] {
  return fold(text, CHANGE_ENDS, CHANGE_ENDS)
}

function piecesOf(before: string, after: string, split: (text: string) => string[]): Piece[] {
  const [old, parts] = [split(before), split(after)]
  return stretchesOf(old, parts).map((stretch) => ({
    isSame: stretch.isSame,
    before: old.slice(...stretch.before).join(''),
    after: parts.slice(...stretch.after).join(''),
  }))
}

/** Changed words with only a space between them read as one change. */
function joinNeighbours(pieces: Piece[]): Piece[] {
  const joined: Piece[] = []
  pieces.forEach((piece, at) => {
    const isBridge =
      piece.before === ' ' && joined.at(-1)?.isSame === false && pieces[at + 1]?.isSame === false
    const isSame = piece.isSame && !isBridge
    const last = joined.at(-1)
    if (last?.isSame !== isSame) joined.push({ ...piece, isSame })
    else Object.assign(last, { before: last.before + piece.before, after: last.after + piece.after })
  })
  return joined
}

function runsOf(pieces: Piece[], side: 'before' | 'after'): Run[] {
  const runs = pieces.slice(0, MAX_STRETCHES).flatMap(({ isSame, [side]: text }, at) => {
    if (isSame) return fold(text, at > 0 ? CONTEXT : 0, at < pieces.length - 1 ? CONTEXT : 0)
    return loneText(text).map((run) => ({ ...run, differs: true }))
  })
  const rest = pieces.slice(MAX_STRETCHES).map((piece) => piece[side])
  return rest.length ? [...runs, { folded: countWords(wordsOf(rest.join(''))), differs: true }] : runs
}

/** Leaves out the middle of a text, unless that would save next to nothing. */
function fold(text: string, head: number, tail: number): Run[] {
  const words = wordsOf(text)
  const end = words.length - tail
  const runs: Run[] =
    end - head <= 2 * CONTEXT
      ? [{ text }]
      : [
          { text: words.slice(0, head).join('') },
          { folded: countWords(words.slice(head, end)) },
          { text: words.slice(end).join('') },
        ]
  return runs.filter((run) => !('text' in run) || run.text)
}

const countWords = (words: string[]): number => words.filter((word) => word.trim()).length
