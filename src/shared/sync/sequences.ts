/** The stretch from `start` to `end` of one sequence became that from `newStart` to `newEnd` of another. */
export type Hunk = [start: number, end: number, newStart: number, newEnd: number]

/** After this many differences in one stretch, a good split will do. Two unrelated sequences stay linear. */
const MAX_ROUNDS = 256

/**
 * Where two sequences differ, in order. It is Myers' search from both ends, and among equally short answers
 * it makes git's choice, so that merged lines are git's too.
 */
export function sequenceChanges(before: string[], after: string[]): Hunk[] {
  const [head, tail] = commonEnds(before, after)
  const middles = [before, after].map((items) => items.slice(head, items.length - tail))
  // An item that the other side lacks can match nothing. Left out, it costs the search nothing either.
  const [places, newPlaces] = [new Set(after), new Set(before)].map((others, side) =>
    (middles[side] as string[]).flatMap((item, at) => (others.has(item) ? head + at : [])),
  ) as [number[], number[]]
  const hunks: Hunk[] = []
  let [start, newStart] = [head, head]
  function keep(end: number, newEnd: number): void {
    if (end > start || newEnd > newStart) hunks.push([start, end, newStart, newEnd])
    start = end + 1
    newStart = newEnd + 1
  }
  match(
    places.map((at) => before[at] as string),
    newPlaces.map((at) => after[at] as string),
    (x, y) => keep(places[x] as number, newPlaces[y] as number),
  )
  keep(before.length - tail, after.length - tail)
  return hunks
}

/** How many items two sequences share at their start, and of the rest at their end. */
export function commonEnds(a: ArrayLike<unknown>, b: ArrayLike<unknown>): [head: number, tail: number] {
  const shortest = Math.min(a.length, b.length)
  let head = 0
  let tail = 0
  while (head < shortest && a[head] === b[head]) head++
  while (head + tail < shortest && a[a.length - tail - 1] === b[b.length - tail - 1]) tail++
  return [head, tail]
}

/** Reports the matching positions, in order. */
function match(a: string[], b: string[], onMatch: (x: number, y: number) => void): void {
  const waiting: Hunk[] = [[0, a.length, 0, b.length]]
  for (let box = waiting.pop(); box; box = waiting.pop()) {
    let [left, right, top, bottom] = box
    while (left < right && top < bottom && a[left] === b[top]) onMatch(left++, top++)
    const [end, newEnd] = [right, bottom]
    while (left < right && top < bottom && a[right - 1] === b[bottom - 1]) {
      right--
      bottom--
    }
    if (right < end) waiting.push([right, end, bottom, newEnd])
    if (left === right || top === bottom) continue
    const [x, y] = middleOf(a, b, [left, right, top, bottom])
    waiting.push([x, right, y, bottom], [left, x, top, y])
  }
}

/** A point on a shortest way through the box. Each front notes how far in `a` it got on each diagonal. */
function middleOf(a: string[], b: string[], [left, right, top, bottom]: Hunk): [number, number] {
  const [startDiagonal, endDiagonal] = [left - top, right - bottom]
  const forward = new Map([[startDiagonal, left]])
  const backward = new Map([[endDiagonal, right]])
  const isInside = (x: number, y: number): boolean => x >= left && x <= right && y >= top && y <= bottom
  let furthest: [number, number] = [left, top]
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    for (let diagonal = startDiagonal + round; diagonal >= startDiagonal - round; diagonal -= 2) {
      let x = Math.max((forward.get(diagonal - 1) ?? -2) + 1, forward.get(diagonal + 1) ?? -1)
      if (!isInside(x, x - diagonal)) continue
      while (x < right && x - diagonal < bottom && a[x] === b[x - diagonal]) x++
      forward.set(diagonal, x)
      if (x >= (backward.get(diagonal) ?? Infinity)) return [x, x - diagonal]
      if (2 * x - diagonal > furthest[0] + furthest[1]) furthest = [x, x - diagonal]
    }
    for (let diagonal = endDiagonal + round; diagonal >= endDiagonal - round; diagonal -= 2) {
      let x = Math.min(backward.get(diagonal - 1) ?? Infinity, (backward.get(diagonal + 1) ?? Infinity) - 1)
      if (!isInside(x, x - diagonal)) continue
      while (x > left && x - diagonal > top && a[x - 1] === b[x - diagonal - 1]) x--
      backward.set(diagonal, x)
      if (x <= (forward.get(diagonal) ?? -1)) return [x, x - diagonal]
    }
  }
  return furthest
}
