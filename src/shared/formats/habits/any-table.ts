import type { JsonObject } from '../../json.ts'
import { anyTable, DATE_FIELD, holdsMostly, titled, type Wanted } from '../any-table.ts'
import { type Column, readYesOrNo } from '../table/column.ts'
import type { Grid } from '../table/grid.ts'
import { unfold } from '../table/unfold.ts'
import { looksLikeDay } from '../text/days.ts'
import type { NamedTable } from '../text/named-table.ts'
import { readNumber } from '../text/numbers.ts'
import type { Row } from '../text/table.ts'
import { keyword } from '../text/words.ts'
import type { Day, Habit } from './habit.ts'

const MARKS: [Day['mark'], RegExp][] = [
  [true, /^(done|complete[d]?|success|ok|erledigt)$/],
  ['skipped', /^skip(ped)?$/],
  [undefined, /^(|missed|fail(ed)?|none|notdone)$/],
]
const NAME = titled('habit, habit name, name, activity, task, title, gewohnheit, habitude, hábito')
const VALUE = titled('value, amount, count, quantity, status, done, completed, result, wert, erledigt')
const NOTE = titled('note, notes, comment, comments, memo, notiz')

const FIELDS: Wanted[] = [
  DATE_FIELD,
  { id: 'habit', name: 'Habit', titles: NAME },
  { id: 'value', name: 'Tick or amount', titles: VALUE },
  { id: 'note', name: 'Note', titles: NOTE },
]

const isMark = (cell: string): boolean =>
  readYesOrNo(cell) !== undefined ||
  readNumber(cell, undefined) !== undefined ||
  MARKS.some(([, words]) => words.test(keyword(cell)))

/** People keep a row a day and a column a habit. */
function unfoldHabits(grid: Grid): Grid {
  const isCalled = ({ title }: Column, titles: string[]): boolean => titles.includes(keyword(title))
  const habits = grid.columns.filter(
    (column) => holdsMostly(column, isMark) && !holdsMostly(column, looksLikeDay),
  )
  const kept = grid.columns.filter((column) => !habits.includes(column))
  const hasRowAHabit = kept.some((one) => isCalled(one, NAME)) || habits.some((one) => isCalled(one, VALUE))
  // One column of marks beside one of words may as well be a habit's name and its tick.
  const hasWords = kept.some((one) => !isCalled(one, NOTE) && holdsMostly(one, (cell) => !looksLikeDay(cell)))
  if (!grid.hasHeader || hasRowAHabit || habits.length < (hasWords ? 2 : 1)) return grid
  const nameOf = ({ title, cells }: Column): Column => ({
    title,
    cells: cells.map(() => title),
    declared: [],
  })
  const records = habits.map((column) => [nameOf(column), column])
  return unfold(grid, kept, ['Habit', 'Value'], records, ([, value]) => !value)
}

export const habitsTable = anyTable<Habit>({
  // A whole day's note belongs to no one habit.
  fields: ({ isUnfolded }) => FIELDS.filter(({ id }) => id !== 'note' || !isUnfolded),
  needs: [['date'], ['habit']],
  unfold: unfoldHabits,
  read(table) {
    const readDay = table.days('date')
    const habits = new Map<string, Habit>()
    // A 1 is a tick, unless the habit has other numbers too.
    const isAmount = (text: string): boolean => ![undefined, 0, 1].includes(readNumber(text, undefined))
    const measured = new Set(
      table.rows.filter((row) => isAmount(table.text(row, 'value'))).map((row) => table.text(row, 'habit')),
    )
    table.each((row) => {
      const name = table.required(row, 'habit')
      const day = table.day(row, 'date', readDay) ?? table.refuse(row, 'date', 'a date')
      const [mark, note] = [markOf(table, row, measured.has(name)), table.lines(row, 'note')]
      const fields: JsonObject = measured.has(name) ? { measured: true } : {}
      const habit = habits.get(name) ?? { name, fields, days: [] }
      habits.set(name, habit)
      if (mark !== undefined || note) habit.days.push({ day, mark, note })
    })
    for (const habit of habits.values()) habit.days = summed(habit.days)
    return [...habits.values()]
  },
})

function markOf(table: NamedTable, row: Row, isMeasured: boolean): Day['mark'] {
  if (!table.find('value')) return true
  const text = table.text(row, 'value')
  if (readNumber(text, undefined) !== undefined) {
    const amount = table.number(row, 'value')
    return isMeasured ? amount : amount === 1 || undefined
  }
  const isYes = readYesOrNo(text)
  if (isYes !== undefined) return isYes || undefined
  const known =
    MARKS.find(([, words]) => words.test(keyword(text))) ?? table.refuse(row, 'value', 'a tick or an amount')
  return known[0]
}

/** Two glasses on one day may be two rows. */
function summed(days: Day[]): Day[] {
  const byDay = new Map<string, Day>()
  for (const { day, mark, note } of days) {
    const earlier = byDay.get(day)
    const isSum = typeof mark === 'number' && typeof earlier?.mark === 'number'
    byDay.set(day, {
      day,
      mark: isSum ? Number((mark + Number(earlier.mark)).toFixed(6)) : (earlier?.mark ?? mark),
      note: [earlier?.note, note].filter(Boolean).join('\n'),
    })
  }
  return [...byDay.values()]
}
