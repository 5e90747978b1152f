// Values as the owner reads and types them, in the browser's language.

import { Report } from '../../../shared/formats/report.ts'
import { valuesOf } from '../../../shared/formats/table/column-values.ts'
import { isCode } from '../../../shared/formats/table/quantity.ts'
import type { Json } from '../../../shared/json.ts'
import { titleField } from '../../../shared/table/fields.ts'
import { isDay, plainText } from '../../../shared/table/values.ts'
import { formatters } from '../../kit/data/locale.ts'
import { withoutIsolates } from '../../kit/data/text.ts'
import { type Column, type Contents, choicesOf, type Row, valueIn } from './contents.ts'

const { formatDay, formatNumber, isolate, readNumber, today } = synctool.kit

/** Fewer than a sum's rounding errors reach. */
const MOST_DECIMALS = 8
/** A year has no separator. */
const GROUPED_FROM = 10_000
const timeFormat = formatters<Intl.DateTimeFormatOptions, Intl.DateTimeFormat>(Intl.DateTimeFormat)

/** `isRough` is for what was divided, and has more decimals than mean anything. */
export function showNumber(value: number, column: Column, isRough = column.isWorkedOut): string {
  const { unit, currency, decimals } = column
  const isTiny = value !== 0 && Math.abs(value) < 0.01 && Math.abs(value) > 1e-12
  const digits: Intl.NumberFormatOptions =
    decimals === undefined && isTiny
      ? { maximumSignificantDigits: isRough ? 2 : MOST_DECIMALS }
      : {
          minimumFractionDigits: decimals,
          maximumFractionDigits: decimals ?? (isRough ? 2 : MOST_DECIMALS),
        }
  if (!currency) {
    const figure = formatNumber(value, {
      ...digits,
      useGrouping: !Number.isInteger(value) || Math.abs(value) >= GROUPED_FROM,
    })
    return unit ? `${figure}${unit === '%' ? '' : '\u00a0'}${unit}` : figure
  }
  if (/^[A-Z]{3}$/.test(currency)) return formatNumber(value, { ...digits, style: 'currency', currency })
  const asDollars = formatNumber(value, {
    ...digits,
    style: 'currency',
    currency: 'USD',
    currencyDisplay: 'narrowSymbol',
  })
  return asDollars.replace('$', () => currency)
}

function showTime(time: string): string {
  if (isDay(time)) return formatDay(time)
  const hasZone = /(Z|[+-]\d\d:\d\d)$/.test(time)
  const options = { dateStyle: 'medium', timeStyle: 'short', calendar: 'gregory' } as const
  // Without a zone it is a wall clock's time, which no change of the clocks may move.
  const format = timeFormat({ ...options, timeZone: hasZone ? undefined : 'UTC' })
  return isolate(format.format(new Date(hasZone ? time : `${time}Z`)))
}

/** A cell as text. What does not fit its type is as it was typed. */
export function show(row: Row, column: Column): string {
  const value = valueIn(row, column)
  if (value === undefined) return isGone(row, column) ? 'A deleted record' : plainText(row[column.id])
  if (typeof value === 'number') return showNumber(value, column)
  if (typeof value === 'boolean') return value ? 'Yes' : 'No'
  if (Array.isArray(value)) return value.join(', ')
  if (column.type === 'day' || column.type === 'time') return showTime(value as string)
  return column.titles?.get(value as string) ?? plainText(value)
}

const isGone = (row: Row, column: Column): boolean =>
  column.type === 'record' &&
  /^([a-z\d]{12}|i-[a-z\d]{10})$/.test(row[column.id] ?? '') &&
  /\d/.test(row[column.id])

export function titleOf(row: Row, { table, columns }: Contents): string {
  const naming = columns.find(({ id }) => id === titleField(table)?.id)
  return (naming && show(row, naming)) || 'Untitled'
}

/** A cell as the text to edit, which `readTyped` reads back as the same. */
export function typed(row: Row, column: Column): string {
  const value = valueIn(row, column)
  if (typeof value === 'number')
    return withoutIsolates(formatNumber(value, { useGrouping: false, maximumSignificantDigits: 21 }))
  if (value !== undefined && column.type === 'time') return plainText(value).replace('T', ' ')
  return column.titles?.get(value as string) ?? plainText(row[column.id])
}

/** The value that the owner means. Text that does not fit the type is kept as it is. */
export function readTyped(text: string, column: Column, contents: Contents): Json | undefined {
  const value = read(text, column)
  if (value === undefined || (column.type !== 'choice' && column.type !== 'tags')) return value
  const known = choicesOf(contents, column)
  const asKnown = (pick: Json): Json =>
    known.find((one) => one.toLowerCase() === plainText(pick).toLowerCase()) ?? pick
  return Array.isArray(value) ? value.map(asKnown) : asKnown(value)
}

function read(text: string, column: Column): Json | undefined {
  const withYear = (day: string, mark: string): string =>
    `${day.replace(/\.$/, '')}${mark}${today().slice(0, 4)}`
  const cell = column.type === 'day' ? text.trim().replace(/^\d\d?([./-])\d\d?\.?$/, withYear) : text.trim()
  const isTooLong = isCode(cell.replace(/^0+/, ''))
  const number = column.type === 'number' && !isTooLong ? readNumber(cell) : undefined
  if (number !== undefined) return number
  const isMonthFirst = /^\D*0?1\D+0?2\D/.test(formatDay('2000-01-02', { dateStyle: 'short' }))
  const report = new Report({
    dates: isMonthFirst ? 'mdy' : 'dmy',
    decimal: formatNumber(0.5).includes(',') ? 'comma' : 'point',
  })
  const typedIn = { title: column.name, cells: [cell], declared: [] }
  return valuesOf(typedIn, column, { report, today: today(), titles: column.titles })[0]
}

/** Why a value shows as it was typed. */
export const MISFITS: Record<Column['type'], string> = {
  text: 'Not a text',
  note: 'Not a text',
  number: 'Not a number, so no total has it',
  day: 'Not a day',
  time: 'Not a day and time',
  check: 'Neither yes nor no',
  choice: 'Not one choice',
  tags: 'Not tags',
  link: 'Not a link',
  file: 'Not a file',
  record: 'No record has this name',
}
