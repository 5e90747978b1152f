import { count, quote, type Report } from '../report.ts'
import { readNumber } from '../text/numbers.ts'
import { keyword } from '../text/words.ts'
import type { Day } from './habit.ts'

/** One cell of a Checkmarks.csv, with its day. */
export interface Checkmark {
  line: number
  day: string
  value: string
  note?: string
}

/** A 'limit' is a numerical habit of "at most", where a logged 0 counts. */
type HabitKind = 'tick' | 'amount' | 'limit'

const [UNKNOWN, NO, AUTOMATIC, DONE, SKIPPED] = [-1, 0, 1, 2, 3]
const WORDS = new Map([
  ['unknown', UNKNOWN],
  ['no', NO],
  ['yesauto', AUTOMATIC],
  ['yesmanual', DONE],
  ['skip', SKIPPED],
  ['', UNKNOWN],
])

/** Loop's code for a day: a number, or since 2.3.1 a word. An amount is in thousandths. */
export function codeOf(value: string): number | undefined {
  if (/^-?\d{1,15}$/.test(value)) return Number(value)
  const number = /\d/.test(value) ? readNumber(value, '.') : WORDS.get(keyword(value))
  return Number.isSafeInteger(number) ? number : undefined
}

/** Older exports do not say which habits are numerical, but no code is above 3. */
export function hasAmounts(checkmarks: Checkmark[]): boolean {
  return checkmarks.some(({ value }) => (codeOf(value) ?? 0) > SKIPPED)
}

export function daysOf(checkmarks: Checkmark[], kind: HabitKind, report: Report): Day[] {
  return checkmarks.flatMap(({ line, day, value, note }): Day | [] => {
    const code = codeOf(value)
    if (code === undefined || code < UNKNOWN || (kind === 'tick' && code > SKIPPED))
      return report.leaveOut(line, `${quote(value)} is not one of Loop's values.`)
    if (kind === 'tick' && code === AUTOMATIC)
      report.notices.add(
        'Days that Loop ticked by itself, between the days of a schedule, are not counted as done.',
      )
    const mark = markOf(code, kind)
    return mark === undefined && !note ? [] : { day, mark, note }
  })
}

function markOf(code: number, kind: HabitKind): Day['mark'] {
  if (code === SKIPPED) return 'skipped'
  if (kind === 'tick') return code === DONE ? true : undefined
  const isLogged = code > NO || (code === NO && kind === 'limit')
  return isLogged ? code / 1000 : undefined
}

export function noticeMissingGoals(names: string[], report: Report): void {
  if (!names.length) return
  const habits = count(names.length, ['numerical habit', 'numerical habits'])
  report.notices.add(
    `The file has no goal for ${habits}, such as ${quote(names[0] ?? '')}. Set it in the habit.`,
  )
}
