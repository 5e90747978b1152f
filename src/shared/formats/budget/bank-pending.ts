// Rows that have moved no money, or not yet.
import { quote } from '../report.ts'
import type { Row } from '../text/table.ts'
import { cached, tidy, wordsOf } from '../text/words.ts'
import type { Profile } from './bank-profile.ts'
import { IS_UNBOOKED, IS_UNDER_WAY, SAYS_PENDING } from './bank-words.ts'

interface Unbooked {
  /** Those that say so. */
  columns: Profile[]
  whyUnbooked(row: Row, date: string, texts: string[]): string | undefined
}

const MOST_STATES = 5

/**
 * Known words show it. A status in an unknown language shows it too, if only those rows have it which
 * lack a day of booking or a balance.
 */
export function unbookedReader(profiles: Profile[], free: Profile[], rows: Row[]): Unbooked {
  const cellOf = (row: Row, { at }: Profile): string => tidy(row.cells[at] ?? '')
  const states = free.filter(
    ({ role, holds, filled, cells }) =>
      role === 'status' ||
      ((!role || role === 'kind') &&
        holds === 'text' &&
        new Set(filled).size <= Math.min(MOST_STATES, cells.length - 1)),
  )
  const booked = profiles.filter(
    ({ holds, role, filled, cells }) =>
      (holds === 'days' || role === 'balance') && filled.length * 2 >= cells.length,
  )
  const isComplete = (row: Row): boolean => booked.every((column) => cellOf(row, column))
  const complete = rows.filter(isComplete)
  const saysUnbooked = cached((text) => text.length < 40 && IS_UNBOOKED.test(wordsOf(text)))
  const tests = states.map((column) => {
    const usual = new Set(complete.map((row) => cellOf(row, column)))
    const isTelling = usual.size === 1 && (column.role === 'status' || (!column.role && complete.length > 1))
    // Outside a column of states, "Cancelled order refund" is a kind of payment.
    const isUnderWay = (text: string): boolean => IS_UNDER_WAY.test(wordsOf(text))
    const hasStages = column.role === 'status' && !column.filled.every(isUnderWay)
    const isWord = cached(
      (text) =>
        (saysUnbooked(text) && (column.role === 'status' || text.split(' ').length <= 2)) ||
        (hasStages && isUnderWay(text)),
    )
    return (row: Row): string | undefined => {
      const text = cellOf(row, column)
      return isWord(text) || (text && isTelling && !usual.has(text)) ? text : undefined
    }
  })
  return {
    columns: states.filter((_, at) => rows.some((row) => tests[at]?.(row))),
    whyUnbooked(row, date, texts) {
      const said =
        tests.map((test) => test(row)).find(Boolean) ??
        (saysUnbooked(date) ? date : texts.find((text) => SAYS_PENDING.test(text)))
      return said && `It is not booked: ${quote(said)}.`
    },
  }
}
