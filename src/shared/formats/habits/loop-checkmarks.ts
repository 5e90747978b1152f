import { Fault } from '../../fault.ts'
import type { Format } from '../format.ts'
import { MAX_ROWS, tooManyRows } from '../limits.ts'
import { quote, type Report } from '../report.ts'
import { dayReader, looksLikeDay } from '../text/days.ts'
import { HEADER_WITHIN_ROWS, type Row, readRows, SEARCHED_COLUMNS } from '../text/table.ts'
import { keyword, tidy } from '../text/words.ts'
import type { Habit } from './habit.ts'
import { type Checkmark, codeOf, daysOf, hasAmounts, noticeMissingGoals } from './loop-values.ts'

/** How Loop 2.0 wrote each cell. */
const WRAPPED =
  /"?Entry\(timestamp=[^\n]{0,80}?, ?value=(-?\d+)(?:, ?notes=[^\n]{0,1000}?)?\)"?(?=[,;\t\n]|$)/g

/** Its words, or the comma with which it ends each line. */
const AS_LOOP_WRITES = /Entry\(timestamp=|YES_(MANUAL|AUTO)|^Date,.*,\n(\d{4}-\d\d-\d\d(,-?\d+)+,\n)+/i

/** The table at the top of Loop's ZIP: a row a day, and a column a habit. */
export const loopCheckmarks: Format<Habit> = {
  name: "Loop Habit Tracker's Checkmarks.csv",
  open({ head, text, layouts }) {
    for (const { separator, rows } of layouts) {
      const at = rows
        .slice(0, HEADER_WITHIN_ROWS)
        .findIndex(({ cells }) => cells.length > 1 && cells.some((cell) => keyword(cell) === 'date'))
      const header = rows[at]
      if (!header || !(AS_LOOP_WRITES.test(head) || hasLoopsCodes(rows.slice(at + 1)))) continue
      return (report) => {
        const below = readRows(text.replace(WRAPPED, '$1'), separator, report).filter(
          (row) => row.line > header.line,
        )
        return read(header, below, report)
      }
    }
    return undefined
  },
}

/** After a spreadsheet has saved it. Someone's own table has 1 for done, where Loop has 2, and never -1. */
function hasLoopsCodes(rows: Row[]): boolean {
  const values = rows
    .filter(({ cells }) => cells.slice(0, SEARCHED_COLUMNS).some(looksLikeDay))
    .flatMap(({ cells }) => cells.slice(0, SEARCHED_COLUMNS).map(tidy))
    .filter((value) => value && !looksLikeDay(value))
  const codes = values.flatMap((value) =>
    /^(-1|\d+)([.,]0)?$/.test(value) ? Number.parseInt(value, 10) : [],
  )
  const isTelling =
    codes.includes(-1) || (codes.includes(2) && codes.every((code) => code === 0 || code === 2))
  // In a column of amounts, -1 is a pound or a euro.
  return (
    isTelling &&
    !values.some((value) => /^-\d/.test(value) && !/^-1([.,]0)?$/.test(value)) &&
    codes.length >= values.length * 0.75
  )
}

function read(header: Row, rows: Row[], report: Report): Habit[] {
  const titles = titlesOf(header, rows)
  if (/^date,value,notes,?$/.test(titles.map(keyword).join()))
    throw new Fault('unknown-format', "It has one habit's days, without its name. Import Loop's whole ZIP.")
  // Each cell is a row of its own, and no state could hold this many.
  if (titles.length * rows.length > 2 * MAX_ROWS) throw tooManyRows()
  const dateAt = titles.map(keyword).indexOf('date')
  const dateOf = (row: Row): string => tidy(row.cells[dateAt] ?? '')
  const readDay = dayReader(rows.map(dateOf), report)
  const dated = rows.flatMap((row) => {
    const day = readDay(dateOf(row))
    return day ? { ...row, day } : report.leaveOut(row.line, `${quote(dateOf(row))} is not a date.`)
  })
  const habits = titles.flatMap((title, at): Habit | [] => {
    const checkmarks = dated.map(
      ({ line, day, cells }): Checkmark => ({ line, day, value: tidy(cells[at] ?? '') }),
    )
    if (at === dateAt || (!tidy(title) && checkmarks.every(({ value }) => !value))) return []
    if (checkmarks.length && checkmarks.every(({ value }) => codeOf(value) === undefined))
      return report.leaveOut(header.line, `The column ${quote(title)} has none of Loop's values.`)
    const measured = hasAmounts(checkmarks)
    const days = daysOf(checkmarks, measured ? 'amount' : 'tick', report)
    return { name: tidy(title) || 'Untitled', fields: measured ? { measured } : {}, days }
  })
  noticeMissingGoals(
    habits.filter((habit) => habit.fields.measured).map((habit) => habit.name),
    report,
  )
  report.notices.add("This file has no schedules or notes. Loop's whole ZIP has them.")
  return habits
}

/** Loop does not quote names, so one with a comma takes two cells. The space behind the comma shows where. */
function titlesOf(header: Row, rows: Row[]): string[] {
  const used = (cells: string[]): number => cells.findLastIndex((cell) => cell.trim()) + 1
  const width = rows.reduce((most, row) => Math.max(most, used(row.cells)), 0)
  if (!rows.length || used(header.cells) <= width || rows[0]?.cells.length === header.cells.length)
    return header.cells
  const titles = header.cells.join('\n').replaceAll('\n ', ', ').split('\n')
  if (used(titles) === width) return titles
  throw new Fault(
    'ambiguous',
    "A habit's name has a comma, so the columns cannot be told apart. Import Loop's whole ZIP.",
  )
}
