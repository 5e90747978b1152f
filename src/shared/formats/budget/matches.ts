// Finds the entry that a row is. An entry stands for at most one row of a file.
import { groupBy } from '../../collections.ts'
import type { Target } from '../format.ts'
import { cached, caseless, wordsOf } from '../text/words.ts'
import { areAlike, nameWords, PENDING } from './note-words.ts'
import {
  daysApart,
  ENTRIES,
  type Held,
  isSameAccount,
  nearFinder,
  paymentKey,
  plainValue,
  REFERENCED,
  type Row,
  spanOf,
} from './payments.ts'

export interface Match {
  row: Row
  entry: Held
  isTaken: boolean
  /** Whether an earlier import made it. */
  isEarlier: boolean
}

/** What is possible is offered, and not taken unless the owner says so. */
type Likelihood = 'likely' | 'possible' | undefined

/** `rows` are those that have no entry of their own, and `file` is all of them. */
export function findMatches(rows: Row[], file: Row[], held: Held[], { ledger, report }: Target): Match[] {
  const inFile = new Set(file.map(({ id }) => id))
  const byRow = new Map(held.flatMap((entry) => entry.rows.map(({ id }) => [id, entry] as const)))
  // An entry that stands for a statement's row is looked for on the bank's day, and by the bank's words.
  const free = held
    .filter((entry) => !inFile.has(entry.id) && !entry.rows.some(({ id }) => inFile.has(id)))
    .map((entry) => ({ ...entry, ...entry.rows[0], entry }))
  const matches = new Map<Row, Match>()
  const claimed = new Set<Held>()

  function claim(row: Row, entry: Held, isLikely: boolean): void {
    if (matches.has(row) || claimed.has(entry)) return
    const isTaken = report.answers.pairs?.[row.id] ?? isLikely
    matches.set(row, { row, entry, isTaken, isEarlier: byRow.has(row.id) })
    claimed.add(entry)
  }

  const exactKey = ({ day, value, text }: Row | Held): string => `${paymentKey(day, value)} ${caseless(text)}`
  const exact = groupBy(free, exactKey)
  for (const row of rows) {
    const twins = exact.get(exactKey(row)) ?? []
    const at = twins.findIndex(({ entry }) => mayBe(row, entry))
    const entry = byRow.get(row.id) ?? (at < 0 ? undefined : twins.splice(at, 1)[0]?.entry)
    if (entry) claim(row, entry, true)
  }

  const near = nearFinder(free.filter(({ entry }) => !claimed.has(entry)))
  const { judge, shareWord } = judgeFor(file, held)
  const pairs = rows
    // A row that was imported before has had its answer, and a budget's own export has ids to go by.
    .filter((row) => !matches.has(row) && !row.transaction.own && !ledger.knows(ENTRIES, row.id))
    .flatMap((row) =>
      near(row.value, row.day).flatMap((seen) => {
        const likelihood = mayBe(row, seen.entry) && judge(row, seen)
        if (!likelihood) return []
        const [isLikely, days, isAlike] = [
          likelihood === 'likely',
          daysApart(row, seen),
          shareWord(row, seen),
        ]
        return { row, entry: seen.entry, isLikely, days, isAlike }
      }),
    )
  pairs.sort((a, b) => +b.isLikely - +a.isLikely || a.days - b.days || +b.isAlike - +a.isAlike)
  for (const { row, entry, isLikely } of pairs) claim(row, entry, isLikely)
  return rows.flatMap((row) => matches.get(row) ?? [])
}

function mayBe(row: Row, entry: Held): boolean {
  // Two references of a bank are two payments, however alike.
  if (row.transaction.reference && entry.rows.some(({ id }) => id.startsWith(`${REFERENCED}-`))) return false
  const fitsAnyAccount = !entry.account && !entry.rows.length
  return fitsAnyAccount || isSameAccount(row.account, entry.account)
}

function judgeFor(file: Row[], held: Held[]) {
  const { first, last } = spanOf(file)
  const words = cached(nameWords)
  const shareWord = (row: Row, seen: Held): boolean =>
    words(row.text).some((word) => words(seen.text).includes(word))
  const byValue = groupBy([...file, ...held], ({ value }) => plainValue(value))
  const stated = new Set(held.flatMap(({ rows, value }) => rows.map(({ day }) => paymentKey(day, value))))
  const overlaps = file.filter(({ day, value }) => stated.has(paymentKey(day, value))).length > 1

  function judge(row: Row, seen: Held): Likelihood {
    if (!seen.rows.length) return 'likely'
    // One statement may end, and the next begin, in the middle of a day.
    const isUnworded = !words(row.text).length || !words(seen.text).length
    if (seen.day === row.day) return overlaps || isUnworded || shareWord(row, seen) ? 'likely' : 'possible'
    if (shareWord(row, seen)) {
      // The file covers that day and lacks the row, so the bank has moved it. Its first and last day may be partial.
      if (first < seen.day && seen.day < last) return 'likely'
      if (seen.day < row.day && PENDING.test(wordsOf(seen.text))) return 'likely'
    }
    // Elsewhere, an amount that comes up again and again is a habit, such as the daily coffee.
    if (byValue.get(plainValue(row.value))?.length !== 2) return undefined
    const isCovered = first <= seen.day && seen.day <= last
    const [now, before] = [words(row.text), words(seen.text)]
    if (!areAlike(now, before)) return isCovered ? 'possible' : undefined
    const isReworded = now.length !== before.length
    return seen.day < row.day && (isCovered || isReworded) ? 'likely' : 'possible'
  }

  return { judge, shareWord }
}
