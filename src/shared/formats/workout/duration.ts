import { quote } from '../report.ts'
import type { NamedTable } from '../text/named-table.ts'
import type { Row } from '../text/table.ts'

/** How the word for hours or seconds begins, in the commoner languages. Any other unit is minutes. */
const HOURS = /^(h|st|u|t|or|g|sa|j|ч|год|時|时|小|시)/iu
const SECONDS = /^(s|с|秒|초)/iu

/** The seconds in `1h 12m`, `35 Min.`, `1:12:00` or `4320`. Undefined for anything else. */
export function secondsIn(text: string): number | undefined {
  if (/^\d{1,7}([.,]0+)?$/.test(text)) return Number.parseInt(text, 10)
  if (/^\d{1,3}(:\d\d){1,2}$/.test(text))
    return text.split(':').reduce((sum, part) => sum * 60 + Number(part), 0)
  if (!/^(\d{1,4} ?\p{L}+\.? ?){1,3}$/u.test(text)) return undefined
  return [...text.matchAll(/(\d+) ?(\p{L}+)/gu)].reduce(
    (sum, [, number, unit = '']) =>
      sum + Number(number) * (HOURS.test(unit) ? 3600 : SECONDS.test(unit) ? 1 : 60),
    0,
  )
}

/** Reads how long a row's workout took. One that cannot be read is told of, and costs no set. */
export function durationReader(
  table: NamedTable,
  column: string | undefined,
): (row: Row) => number | undefined {
  let hasTold = false
  return (row) => {
    const text = table.text(row, column)
    const seconds = secondsIn(text)
    if (text && seconds === undefined && !hasTold) {
      table.report.notices.add(
        `Line ${row.line}: ${quote(text)} is not a duration. Such workouts are imported without one.`,
      )
      hasTold = true
    }
    return seconds
  }
}
