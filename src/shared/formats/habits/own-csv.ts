import { isObject, type Json, type JsonObject } from '../../json.ts'
import { addedTo, type OwnRow, ownFormat, recordKind, writeOwnCsv } from '../added-fields.ts'
import { asList, asNumber, asObject, asText, compact, recordsById } from '../records.ts'
import { type Cell, ID_COLUMN } from '../text/csv-writer.ts'
import type { NamedTable } from '../text/named-table.ts'
import type { Row } from '../text/table.ts'
import { isYes, keyword } from '../text/words.ts'
import type { Day, Habit } from './habit.ts'

type Kind = 'text' | 'number' | 'yes' | 'day' | 'weekdays' | 'plans'

/** A habit's own fields, which only its first row has: the field, its column and its kind. */
const SETTINGS: [string, string, Kind][] = [
  ['unit', 'Unit', 'text'],
  ['goal', 'Goal', 'number'],
  ['atMost', 'At most', 'yes'],
  ['measured', 'Measured', 'yes'],
  ['schedule', 'Schedule', 'text'],
  ['weekdays', 'Weekdays', 'weekdays'],
  ['timesAWeek', 'Times a week', 'number'],
  ['timesAMonth', 'Times a month', 'number'],
  ['everyDays', 'Every days', 'number'],
  ['group', 'Group', 'text'],
  ['description', 'Description', 'text'],
  ['color', 'Color', 'text'],
  ['reminder', 'Reminder', 'text'],
  ['created', 'Created', 'day'],
  ['archived', 'Archived', 'yes'],
  ['earlier', 'Earlier plans', 'plans'],
  ['goalDays', 'Goal days', 'number'],
]
const HEADER = ['Habit', 'Date', 'Status', 'Amount', 'Note', ...SETTINGS.map(([, title]) => title), ID_COLUMN]
const HABIT = recordKind('habit', `name days skipped notes ${SETTINGS.map(([field]) => field).join(' ')}`)
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat']

/** A row for each day with a mark or a note. A habit without any has one row, with no date. */
export function exportHabits(state: JsonObject): string {
  const rows = [...recordsById(state.habits)].flatMap(([id, habit]) => {
    const [marks, skipped, notes] = [asObject(habit.days), asObject(habit.skipped), asObject(habit.notes)]
    const days = [...new Set([marks, skipped, notes].flatMap(Object.keys))].sort()
    return (days.length ? days : ['']).map((day, at): OwnRow => {
      const amount = amountOf(marks[day])
      const status =
        marks[day] === true ? 'done' : skipped[day] ? 'skipped' : amount === undefined ? '' : 'logged'
      const settings = SETTINGS.map(([field, , kind]) => (at ? undefined : writeSetting(habit[field], kind)))
      return {
        cells: [asText(habit.name), day, status, amount, asText(notes[day]), ...settings, id],
        added: at ? {} : addedTo(habit, HABIT),
      }
    })
  })
  return writeOwnCsv(HEADER, rows)
}

/** A count is the sum of its taps. */
function amountOf(mark: Json | undefined): number | undefined {
  if (!isObject(mark)) return asNumber(mark)
  const taps = Object.values(mark).map((tap) => asNumber(tap) ?? 0)
  return taps.length ? Number(taps.reduce((sum, tap) => sum + tap).toFixed(6)) : undefined
}

function writeSetting(value: Json | undefined, kind: Kind): Cell {
  if (kind === 'number') return asNumber(value)
  if (kind === 'yes') return value === true ? 'yes' : ''
  if (kind === 'weekdays')
    return asList(value)
      .map((day) => WEEKDAYS[Number(day)])
      .join(' ')
  return kind === 'plans' && isObject(value) ? JSON.stringify(value) : asText(value)
}

export const habitsCsv = ownFormat(
  "a habit tracker's own CSV",
  { required: ['habit', 'date', 'synctoolid'], header: HEADER, kinds: [HABIT] },
  (table, addedIn) => {
    const readDay = table.days('date', 'created')
    const habits = new Map<string, Habit>()
    // A row that is left out makes no habit. Its settings still serve one that other rows make.
    const withSoundRow = new Set<Habit>()
    const idsByName = new Map(
      table.rows.map((row) => [table.text(row, 'habit'), table.ownId(row)] as const).filter(([, id]) => id),
    )
    const columns = SETTINGS.map(([field, title, kind]) => ({ field, column: keyword(title), kind }))

    function readSetting(row: Row, column: string, kind: Kind): Json | undefined {
      const text = table.text(row, column)
      if (!text) return undefined
      if (kind === 'number') return table.number(row, column)
      if (kind === 'yes') return isYes(text)
      if (kind === 'day') return table.day(row, column, readDay)
      if (kind === 'plans') return plansOf(text) ?? table.refuse(row, column, 'a list of plans')
      if (kind === 'text') return table.exact(row, column)
      return text
        .split(' ')
        .map((day) => WEEKDAYS.map(keyword).indexOf(keyword(day)))
        .filter((day) => day >= 0)
    }

    table.each((row) => {
      const name = table.exact(row, 'habit')
      const id = table.ownId(row) || idsByName.get(table.text(row, 'habit'))
      if (!id && !name.trim()) table.refuse(row, 'habit', 'a name')
      const habit = habits.get(id ?? name) ?? { id, name, fields: {}, days: [] }
      habits.set(id ?? name, habit)
      for (const { field, column, kind } of columns) {
        const value = readSetting(row, column, kind)
        if (value !== undefined) Object.assign(habit.fields, compact({ [field]: value }))
      }
      habit.fields = { ...habit.fields, ...addedIn(row, HABIT) }
      const day = table.day(row, 'date', readDay)
      const mark = markOf(table, row)
      const note = table.exact(row, 'note')
      // A skipped day may have an amount as well.
      const amount = mark === 'skipped' ? table.number(row, 'amount') : undefined
      if (mark !== undefined || note)
        habit.days.push({ day: day ?? table.refuse(row, 'date', 'a date'), mark, note })
      if (day && amount !== undefined) habit.days.push({ day, mark: amount })
      withSoundRow.add(habit)
    })
    return [...habits.values()].filter((habit) => withSoundRow.has(habit))
  },
)

function markOf(table: NamedTable, row: Row): Day['mark'] {
  const status = keyword(table.text(row, 'status'))
  if (status === 'skipped') return 'skipped'
  if (!/^(|done|logged)$/.test(status)) table.refuse(row, 'status', 'done, logged or skipped')
  return table.number(row, 'amount') ?? (status === 'done' || undefined)
}

/** Plans by day, each with plain values and a list of weekdays. */
function plansOf(text: string): JsonObject | undefined {
  const isFlat = (value: Json): boolean =>
    [value].flat().every((part) => part === null || typeof part !== 'object')
  try {
    const plans: Json = JSON.parse(text)
    return isObject(plans) &&
      Object.values(plans).every((plan) => isObject(plan) && Object.values(plan).every(isFlat))
      ? plans
      : undefined
  } catch {
    return undefined
  }
}
