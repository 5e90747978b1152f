import { groupBy } from '../collections.ts'
import { type Fate, type Fates, fatesOfLines, withLine } from './moved-lines.ts'
import { applyChanges, type Change, lineChanges, linesOf, wordsOf } from './text.ts'

/** The merged text twice: with the current side's words wherever the two clash, and with the arriving side's. */
export type MergedText = [withCurrent: string, withArriving: string]

/** Changes that lie too close to merge apart: the stretch of the base that they span, and each side's. */
interface Cluster {
  start: number
  end: number
  sides: [Change[], Change[]]
  /** Whether all of them add or remove whole lines. */
  isLines: boolean
}

/** Merges two texts that began as `base`. Where nothing clashes, the two results are the same. */
export function mergeText(base: string, current: string, arriving: string): MergedText {
  const texts = [base, current, arriving]
  if (!texts.some((text) => text.includes('\n'))) return mergeWords(base, current, arriving)
  const byLines = combine(
    base,
    [current, arriving].map((side) => lineChanges(base, side)),
    false,
  )
  if (byLines[0] === byLines[1]) return byLines

  // A last line is a line like any other. Whether it has its line end is merged apart.
  const lineEnd = texts.some((text) => text.includes('\r\n')) ? '\r\n' : '\n'
  const isOpen = (text: string): boolean => text !== '' && !text.endsWith('\n')
  const close = (text: string): string => (isOpen(text) ? text + lineEnd : text)
  const endsOpen = isOpen(current && isOpen(current) !== isOpen(base) ? current : arriving || current)
  return mergeAlongMoves(close(base), close(current), close(arriving)).map((text) =>
    endsOpen ? text.replace(/\r?\n$/, '') : text,
  ) as MergedText
}

/**
 * What one side moves and the other deletes stays, as in git. So that the deletion is not lost, this takes such
 * lines and words out of the text that is set aside.
 */
export function withoutRevived([stands, setAside]: MergedText, base: string, sides: string[]): string {
  if (!base.includes('\n')) return setAside
  const lineEnd = base.includes('\r\n') ? '\r\n' : '\n'
  const [ours, theirs] = sides.map((side) => fatesOfLines(base + lineEnd, side + lineEnd)) as [Fates, Fates]
  let text = setAside + lineEnd
  for (const [line, fate] of ours) {
    const [moved, other] = [fate, theirs.get(line)].filter((one) => one !== undefined)
    if (theirs.has(line) && moved?.hasMoved && !other) text = withLine(text, moved.line, '')
  }
  const counts = [base, stands, ...sides].map((each) => groupBy(each.split(/\s+/), (word) => word))
  return text.slice(0, -lineEnd.length).replace(/(\S+) ?/g, (found, word: string) => {
    const [before, after, one = 0, other = 0] = counts.map((each) => each.get(word)?.length)
    return before === 1 && after && one + other === 1 ? '' : found
  })
}

/** What one side changed in a line is made where the other side has moved that line. */
function mergeAlongMoves(base: string, current: string, arriving: string): MergedText {
  const [ours, theirs] = [current, arriving].map((side) => fatesOfLines(base, side)) as [Fates, Fates]
  const met = [...ours].flatMap(([line, fate]) => {
    const other = theirs.get(line)
    const isMet = fate && other && (fate.hasMoved || other.hasMoved) && fate.line !== other.line
    return isMet ? { line, fates: [fate, other], merged: mergeWords(line, fate.line, other.line) } : []
  })
  if (!met.length) return mergeWords(base, current, arriving)
  const mergeFor = (winner: 0 | 1): string => {
    const sides = [current, arriving].map((side, at) =>
      met.reduce((text, { line, fates, merged }) => {
        const fate = fates[at] as Fate
        return withLine(text, fate.line, fate.hasMoved ? merged[winner] : line)
      }, side),
    )
    return mergeWords(base, ...sides)[winner]
  }
  const texts: MergedText = [mergeFor(0), mergeFor(1)]
  // A clash around its new place may have cost the line.
  const isWhole = texts.every((text, winner) =>
    met.every(({ merged }) => text.includes(merged[winner] as string)),
  )
  return isWhole ? texts : mergeWords(base, current, arriving)
}

function mergeWords(base: string, ...sides: string[]): MergedText {
  const byLines = sides.map((side) => lineChanges(base, side))
  const changes = byLines.map((own, side) =>
    withoutAdditionsOf(byLines[1 - side] as Change[], own)
      .flatMap(wordsOf)
      .flatMap((change) => lineByLine(base, change)),
  )
  return combine(base, changes, true)
}

/** The other side may have made one of our additions too, in place of a neighbour that only it has touched. */
function withoutAdditionsOf(others: Change[], own: Change[]): Change[] {
  const endOf = ([at, removed]: Change): number => at + removed.length
  const touching = new Map(
    others.flatMap((other) => (other[1] ? [other[0], endOf(other)] : []).map((at) => [at, other])),
  )
  return own.map((change, index) => {
    const [at, removed, inserted] = change
    const [other, before, behind] = [touching.get(at), own[index - 1], own[index + 1]]
    const isAlone = other && !(before && endOf(before) > other[0]) && !(behind && behind[0] < endOf(other))
    return isAlone && !removed && other[2] === inserted ? [at, '', ''] : change
  })
}

const startsLine = (text: string, at: number): boolean => at === 0 || text[at - 1] === '\n'
const isWholeLines = (text: string): boolean => startsLine(text, text.length)

/** Takes the whole lines that a change adds or removes apart from it, as they concern no other line. */
function lineByLine(base: string, [at, removed, inserted]: Change): Change[] {
  const end = at + removed.length
  if (!inserted && removed.includes('\n')) {
    // The line end before a line, or the one behind it: the text is the same.
    const takesLineEndBefore = !startsLine(base, at) && removed[0] === '\n' && base[end] === '\n'
    const shift = takesLineEndBefore ? 1 : 0
    let start = at + shift
    if (startsLine(base, start) && startsLine(base, end + shift)) {
      return linesOf(base.slice(start, end + shift)).map((line) => {
        start += line.length
        return [start - line.length, line, '']
      })
    }
  }
  const [first, last] = [inserted.indexOf('\n'), inserted.lastIndexOf('\n') + 1]
  let parts: Change[] = [[at, removed, inserted]]
  if (last && base[end] === '\n') {
    parts = [
      [at, removed, inserted.slice(0, first)],
      [end + 1, '', `${inserted.slice(first + 1)}\n`],
    ]
  } else if (last && startsLine(base, at)) {
    parts = [
      [at, '', inserted.slice(0, last)],
      [at, removed, inserted.slice(last)],
    ]
  }
  return parts.filter(([, from, to]) => from !== to)
}

function combine(base: string, changes: Change[][], byWords: boolean): MergedText {
  const merged: MergedText = ['', '']
  let done = 0
  for (const { start, end, sides, isLines } of clustersOf(base, changes, byWords)) {
    const stretch = base.slice(start, end)
    let [current, arriving] = sides.map((side) =>
      applyChanges(
        stretch,
        side.map(([at, ...parts]): Change => [at - start, ...parts]),
      ),
    ) as MergedText
    if (current === stretch) current = arriving
    else if (arriving === stretch) arriving = current
    else if (isLines && !stretch) current = arriving = bothAdditions(current, arriving)
    merged[0] += base.slice(done, start) + current
    merged[1] += base.slice(done, start) + arriving
    done = end
  }
  return merged.map((text) => text + base.slice(done)) as MergedText
}

function clustersOf(base: string, changes: Change[][], byWords: boolean): Cluster[] {
  const all = changes.flatMap((ofSide, side) =>
    ofSide.map((change) => {
      const [start, removed, inserted] = change
      const isLines = byWords && startsLine(base, start) && isWholeLines(removed) && isWholeLines(inserted)
      // Lines that are inserted before a line come before any change to it.
      return { change, side, start, end: start + removed.length, isLines, rank: isLines && !removed ? 0 : 1 }
    }),
  )
  const clusters: Cluster[] = []
  for (const { change, side, start, end, isLines, rank } of all.sort(
    (a, b) => a.start - b.start || a.rank - b.rank,
  )) {
    let cluster = clusters.at(-1)
    const isApart = (last: Cluster): boolean =>
      /[\S\n]/.test(base.slice(last.end, start)) ||
      (last.isLines && last.end === start && (last.start < start || rank > 0))
    if (!cluster || isApart(cluster)) {
      cluster = { start, end, sides: [[], []], isLines }
      clusters.push(cluster)
    }
    cluster.sides[side]?.push(change)
    cluster.end = Math.max(cluster.end, end)
    cluster.isLines &&= isLines
  }
  return clusters
}

/** Two additions at one place both stay whole. Only the same one twice is one, though one side may have gone on. */
function bothAdditions(current: string, arriving: string): string {
  if (arriving.startsWith(current)) return arriving
  return current.startsWith(arriving) ? current : current + arriving
}
