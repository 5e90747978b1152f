import { Fault } from '../../fault.ts'
import type { JsonObject } from '../../json.ts'
import type { Format } from '../format.ts'
import { compact } from '../records.ts'
import { quote, type Report } from '../report.ts'
import { dayReader } from '../text/days.ts'
import { decodeText } from '../text/decode.ts'
import { NamedTable } from '../text/named-table.ts'
import { layoutsOf, type Row, readRows } from '../text/table.ts'
import { isYes, keyword, tidy, tidyLines } from '../text/words.ts'
import type { Member } from '../text/zip.ts'
import type { Habit } from './habit.ts'
import { type Checkmark, daysOf, hasAmounts, noticeMissingGoals } from './loop-values.ts'

const LIST = /(^|\/)habits\.csv$/i
/** A folder's name loses what is not ASCII, so only its number counts. */
const DAYS = /(?:^|\/)(\d+)[^/]*\/checkmarks\.csv$/i
/** The hue at which each of the tool's colours ends. */
const HUES = [
  [10, 'pink'],
  [65, 'orange'],
  [160, 'green'],
  [195, 'teal'],
  [240, 'blue'],
  [300, 'violet'],
  [360, 'pink'],
] as const

export const loopZip: Format<Habit> = {
  name: "Loop Habit Tracker's export",
  open({ members }) {
    const list = members?.find(({ name }) => LIST.test(name))
    return members && list && ((report) => read(list, members, report))
  },
}

function rowsOf({ name, bytes }: Member, report: Report): Row[] {
  const { text } = decodeText(bytes)
  report.file = name
  return readRows(text, layoutsOf(text)[0]?.separator ?? ',', report)
}

function read(list: Member, members: Member[], report: Report): Habit[] {
  const [header = { line: 1, cells: [] }, ...rows] = rowsOf(list, report)
  const table = new NamedTable(header, rows, report)
  if (!table.find('name'))
    throw new Fault('unknown-format', `Its ${list.name} is not Loop's: it has no column Name.`)
  const folders = new Map(members.map((member) => [Number(DAYS.exec(member.name)?.[1] ?? -1), member]))
  folders.delete(-1)
  const withoutGoal: string[] = []
  const habits = table.map((row): Habit => {
    report.file = list.name
    const name = table.text(row, 'name') || 'Untitled'
    const position = table.number(row, 'position') ?? rows.indexOf(row) + 1
    const times = table.number(row, table.find('frequencynumerator', 'numrepetitions')) || 1
    const period = table.number(row, table.find('frequencydenominator', 'interval')) || 1
    const target = table.number(row, 'targetvalue')
    const folder = folders.get(position)
    folders.delete(position)
    if (!folder) report.notices.add(`The ZIP has no days for ${quote(name)}.`)
    const checkmarks = folder ? checkmarksOf(folder, report) : []
    const measured = table.find('type')
      ? /^(numerical|1)$/.test(keyword(table.text(row, 'type')))
      : hasAmounts(checkmarks)
    const atMost = measured && /^(atmost|1)$/.test(keyword(table.text(row, 'targettype')))
    if (measured && target === undefined) withoutGoal.push(name)
    const plan = measured ? goalOf(target, period, atMost) : scheduleOf(name, times, period, report)
    const fields = compact({
      description: [table.lines(row, 'question'), table.lines(row, 'description')].filter(Boolean).join('\n'),
      color: colorOf(table.text(row, 'color')),
      archived: isYes(table.text(row, 'archived')),
      ...plan,
      unit: measured && table.text(row, 'unit'),
    })
    return { name, fields, days: daysOf(checkmarks, atMost ? 'limit' : measured ? 'amount' : 'tick', report) }
  })
  for (const { name } of folders.values()) {
    report.file = name
    report.leaveOut(1, `${list.name} has no habit for these days.`)
  }
  noticeMissingGoals(withoutGoal, report)
  return habits
}

function checkmarksOf(member: Member, report: Report): Checkmark[] {
  const rows = rowsOf(member, report).filter(({ cells }) => keyword(cells[0] ?? '') !== 'date')
  const readDay = dayReader(
    rows.map(({ cells }) => tidy(cells[0] ?? '')),
    report,
  )
  return rows.flatMap(({ line, cells: [date = '', value = '', ...note] }): Checkmark | [] => {
    const day = readDay(tidy(date))
    if (!day) return report.leaveOut(line, `${quote(date)} is not a date.`)
    return { line, day, value: tidy(value), note: tidyLines(note.join(',')) }
  })
}

/** Loop allows any number of times in any number of days. */
function scheduleOf(name: string, times: number, period: number, report: Report): JsonObject {
  if (times >= period) return { schedule: 'daily' }
  if (period === 7) return { schedule: 'weekly', timesAWeek: times }
  if (period === 30 || period === 31) return { schedule: 'monthly', timesAMonth: times }
  if (times === 1 && period <= 365) return { schedule: 'interval', everyDays: period }
  const [schedule, words] = nearestSchedule(times, period)
  report.notices.add(`${quote(name)} was ${times} times in ${period} days. The nearest here is ${words}.`)
  return schedule
}

function nearestSchedule(times: number, period: number): [schedule: JsonObject, words: string] {
  const aWeek = Math.round((times * 7) / period)
  if (period < 14 && aWeek) return [{ schedule: 'weekly', timesAWeek: aWeek }, `${aWeek} a week`]
  const aMonth = Math.round((times * 30) / period)
  if (aMonth > 1) return [{ schedule: 'monthly', timesAMonth: aMonth }, `${aMonth} a month`]
  const everyDays = Math.min(365, Math.round(period / times))
  return [{ schedule: 'interval', everyDays }, `every ${everyDays} days`]
}

/** Loop's target is for the sum of its period's days. */
function goalOf(target: number | undefined, period: number, atMost: boolean): JsonObject {
  const goal = target || (atMost ? target : undefined)
  return compact({ schedule: 'daily', measured: true, goal, goalDays: period > 1 && period, atMost })
}

function colorOf(hex: string): string | undefined {
  const [red, green, blue] =
    /^#(\w\w)(\w\w)(\w\w)$/
      .exec(hex)
      ?.slice(1)
      .map((part) => Number.parseInt(part, 16)) ?? []
  if (red === undefined || green === undefined || blue === undefined) return undefined
  if (red === green && green === blue) return 'blue'
  const hue =
    ((Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI + 360) % 360
  return HUES.find(([end]) => hue <= end)?.[1]
}
