// Pairs money that leaves one account with money that arrives in another.
import type { Target } from '../format.ts'
import { asObject, asText } from '../records.ts'
import { cached, wordsOf } from '../text/words.ts'
import { EARNED, OWN_TRANSFER, PAID_IN, RETURNED, TRANSFER } from './note-words.ts'
import { daysApart, isSameAccount, isSpending, nearFinder, type Payment } from './payments.ts'

/** An entry as it will be after the import. */
export interface Side extends Payment {
  /** `new` is new to its account. What is not has had its answer, which may have been no. */
  standing: 'new' | 'in the file' | 'elsewhere'
  isMarked: boolean
}

export interface Transfer {
  key: string
  from: Side
  to: Side
  isTaken: boolean
}

/** The evidence at which notes agree: a clear sign in one, or a hint in each. */
const CLEAR = 2
const TOWARDS = 'to from an auf von vom vers de a da naar van till fran'.split(' ')

export function findTransfers(sides: Side[], { state, report }: Target): Transfer[] {
  if (new Set(sides.map(({ account }) => account)).size < 2) return []
  const earlier = Object.entries(asObject(asObject(state.imported).transfers))
  const paired = new Set(earlier.flatMap(([from, to]) => [from, asText(to)]))
  const free = sides.filter(({ id }) => !paired.has(id))
  const near = nearFinder(free)
  const words = cached(wordsOf)
  const pairs = free.filter(isSpending).flatMap((from) =>
    near(from.value.slice(1), from.day)
      .filter((to) => !isSameAccount(from.account, to.account))
      .filter((to) => [from, to].some(({ standing }) => standing !== 'elsewhere'))
      .map((to) => ({ from, to, evidence: evidenceFor(from, to, words), days: daysApart(from, to) })),
  )
  pairs.sort((a, b) => b.evidence - a.evidence || a.days - b.days)
  const transfers: Transfer[] = []
  for (const { from, to, evidence } of pairs) {
    if (paired.has(from.id) || paired.has(to.id)) continue
    paired.add(from.id).add(to.id)
    if (from.isMarked && to.isMarked) continue
    const key = `${from.id} ${to.id}`
    const isLikely = evidence >= CLEAR && [from, to].some(({ standing }) => standing === 'new')
    transfers.push({ key, from, to, isTaken: report.answers.pairs?.[key] ?? isLikely })
  }
  return transfers.sort((a, b) => a.from.day.localeCompare(b.from.day))
}

function evidenceFor(from: Side, to: Side, words: (text: string) => string): number {
  function signs(side: Side, other: Side): number {
    const [note, name] = [` ${words(side.text)} `, words(other.account)]
    const isClear =
      OWN_TRANSFER.test(note) || (name && TOWARDS.some((word) => note.includes(` ${word} ${name} `)))
    if (side.isMarked || isClear) return CLEAR
    const hasWording = TRANSFER.test(note) || (side === to && PAID_IN.test(note))
    return Number(hasWording) + Number(Boolean(name) && note.includes(` ${name} `))
  }
  const arrival = words(to.text)
  // A salary or a refund comes from outside, whatever left another account that week.
  if ((EARNED.test(arrival) || RETURNED.test(arrival)) && !OWN_TRANSFER.test(arrival)) return 0
  const references = referencesIn(arrival)
  const sharesReference = referencesIn(words(from.text)).some((word) => references.includes(word))
  return signs(from, to) + signs(to, from) + (sharesReference ? CLEAR : 0)
}

/** Long words with digits, but for those that may be a date. */
const referencesIn = (words: string): string[] =>
  words
    .split(' ')
    .filter((word) => word.length >= 6 && /\d{3}/.test(word) && !/^(\d{6}|\d{8}|\d\d[a-z]{3}\d+)$/.test(word))
