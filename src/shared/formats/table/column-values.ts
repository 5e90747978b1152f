// A column's cells as values of a type. One that does not fit stays as it was typed.
import type { Json } from '../../json.ts'
import type { Kind } from '../../table/fields.ts'
import { isDay, isTagList } from '../../table/values.ts'
import { quote, type Report } from '../report.ts'
import { dayReader } from '../text/days.ts'
import { hasTwoReadings, type Mark, marksOf, readNumber } from '../text/numbers.ts'
import { cached, caseless } from '../text/words.ts'
import { type Column, filledRows, quantityAt, readYesOrNo, textAt } from './column.ts'
import { YEARS_AHEAD } from './column-kind.ts'
import { hasTime, isDayNumber, momentOf } from './moment.ts'
import { isCode } from './quantity.ts'

/** What is known besides the column itself. */
export interface Surroundings {
  report: Report
  today: string
  /** The file's other columns of this type, which may show how it writes numbers or dates. */
  others?: Column[]
  /** The decimal mark where nothing shows another. */
  usualMark?: Mark
  /** For a `record` field: what each record is called, by its id. */
  titles?: Map<string, string>
}

type CellReader = (cell: string, row: number) => Json | undefined

export function valuesOf(column: Column, kind: Kind, around: Surroundings): (Json | undefined)[] {
  const read = readerFor(column, kind, around)
  return column.cells.map((cell, row) => (cell ? (read(cell, row) ?? textAt(column, row)) : undefined))
}

function readerFor(column: Column, kind: Kind, around: Surroundings): CellReader {
  switch (kind.type) {
    case 'number':
      return numberReader(column, kind, around)
    case 'day':
    case 'time':
      return momentReader(column, kind, around)
    case 'check':
      return readYesOrNo
    case 'tags':
      return readTags
    case 'record':
      return recordReader(around.titles ?? new Map())
    default:
      return () => undefined
  }
}

/** The digits that a person or a program wrote, and not those that a workbook holds as numbers. */
function writtenDigits(column: Column): string[] {
  return filledRows(column).flatMap((row) =>
    column.declared[row]?.type === 'number' ? [] : (quantityAt(column, row)?.digits ?? []),
  )
}

/** The unit or the currency of a column's numbers, if they have one and no other. */
export function labelOf(column: Column): Pick<Kind, 'unit' | 'currency'> {
  const labelled = filledRows(column)
    .flatMap((row) => quantityAt(column, row) ?? [])
    .filter(({ unit, currency }) => unit || currency)
  const { unit, currency } = labelled[0] ?? {}
  return labelled.every((one) => one.unit === unit && one.currency === currency) ? { unit, currency } : {}
}

function numberReader(column: Column, kind: Kind, around: Surroundings): CellReader {
  const mark = markOf(column, around)
  const own = kind.currency ?? kind.unit
  const written = own ? {} : labelOf(column)
  const label = own ?? written.currency ?? written.unit
  if (label && !own)
    around.report.notices.add(`${quote(column.title)} is in ${label}, and its field has no unit.`)
  return (cell, row) => {
    const quantity = quantityAt(column, row)
    const isDeclared = column.declared[row]?.type === 'number'
    if (!quantity || (!isDeclared && isCode(cell))) return undefined
    const { digits, negative, currency, unit } = quantity
    if (!isSameLabel(currency ?? unit, label) || (!isDeclared && !mark && hasTwoReadings(digits)))
      return undefined
    const number = readNumber(digits, isDeclared ? '.' : mark)
    return number && negative ? -number : number
  }
}

function isSameLabel(written: string | undefined, own: string | undefined): boolean {
  if (!written || written === own) return true
  return written === '$'
    ? /^(US|CA|AU|NZ|SG|HK)D$/.test(own ?? '')
    : written.toLowerCase() === own?.toLowerCase()
}

/** The column's own values decide, then the file's other numbers. A column that has both marks has none. */
function markOf(column: Column, { report, others = [], usualMark }: Surroundings): Mark | undefined {
  const digits = writtenDigits(column)
  const own = marksOf(digits)
  if (own.length) return own.length === 1 ? own[0] : usualMark
  const example = digits.find(hasTwoReadings)
  if (!example) return undefined
  if (/JPY|KRW|VND/.test(labelOf(column).currency ?? '')) return example.includes(',') ? '.' : ','
  const [shown, rival] = marksOf(others.flatMap(writtenDigits))
  if (shown && !rival && !report.answers.decimal) return shown
  const answer = report.choose({
    name: 'decimal',
    question: `Which number is ${quote(example)} in ${quote(column.title)}?`,
    options: [
      { value: 'point', label: `${readNumber(example, '.')}: the decimal mark is a point` },
      { value: 'comma', label: `${readNumber(example, ',')}: the decimal mark is a comma` },
    ],
    answer: usualMark && (usualMark === '.' ? 'point' : 'comma'),
  })
  return answer === 'point' ? '.' : ','
}

function momentReader(column: Column, kind: Kind, { report, today, others = [] }: Surroundings): CellReader {
  const moments = cached(momentOf)
  const daysIn = ({ cells }: Column): string[] => cells.flatMap((cell) => moments(cell)?.day ?? [])
  const readDay = dayReader(daysIn(column), report, others.flatMap(daysIn))
  const latest = String(Number(today.slice(0, 4)) + YEARS_AHEAD + 1)
  return (cell) => {
    if (isDayNumber(cell)) return readDay(cell)
    const moment = moments(cell)
    let day = moment && (isDay(moment.day) ? moment.day : readDay(moment.day))
    if (!moment || !day) return undefined
    if (!/\d{4}/.test(moment.day) && day > latest) day = `19${day.slice(2)}`
    if (kind.type === 'day' && !hasTime(moment)) return day
    return moment.clock ? `${day}T${moment.clock}` : day
  }
}

function readTags(cell: string): string[] | undefined {
  try {
    const list: unknown = cell.startsWith('[') && JSON.parse(cell)
    if (isTagList(list)) return list
  } catch {
    // It only begins like a list.
  }
  const tags = [...new Set(cell.split(/[,;]/).map((tag) => tag.trim()))].filter(Boolean)
  return tags.length ? tags : undefined
}

/** A title that two records have names neither. */
function recordReader(titles: Map<string, string>): CellReader {
  const ids = new Map<string, string | undefined>()
  for (const [id, title] of titles) ids.set(caseless(title), ids.has(caseless(title)) ? undefined : id)
  return (cell) => ids.get(caseless(cell))
}
