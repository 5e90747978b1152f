// Finds the records in a sheet as people keep it: below titles and a header, and above totals.
import { range } from '../../collections.ts'
import { Fault } from '../../fault.ts'
import { quote, type Report } from '../report.ts'
import type { Sheet, SheetRow } from '../text/cells.ts'
import { ID_COLUMN, unguard } from '../text/csv-writer.ts'
import { HEADER_WITHIN_ROWS } from '../text/table.ts'
import { keyword, tidy } from '../text/words.ts'
import type { Column } from './column.ts'
import { momentOf } from './moment.ts'
import { isUnit, quantityOf } from './quantity.ts'
import { totalsAmong } from './totals.ts'

export interface Grid {
  name?: string
  /** Where each record is in the file. */
  lines: number[]
  columns: Column[]
  hasHeader: boolean
  /** Whether a row of the file has become several. */
  isUnfolded?: boolean
  /** The records' ids, if it is a tool's own export. A row that was typed in has none. */
  ids?: string[]
  /** That of our own export, unless a spreadsheet has saved it in its own way. */
  usualMark?: '.'
}

const MOST_COLUMNS = 500
/** More than fit into a state. */
const MOST_CELLS = 3_000_000
/** How a program keeps a spreadsheet from taking "007" for 7. */
const AS_FORMULA = /^="([^"]*)"$/

const filledIn = ({ cells }: SheetRow): number[] => cells.flatMap((cell, at) => (/\S/.test(cell) ? at : []))
const isIdColumn = (title: string): boolean => keyword(title) === keyword(ID_COLUMN)

/** `names` are keywords that a header is likely to have. */
export function gridOf(sheet: Sheet, report: Report, names: Set<string> = new Set()): Grid {
  const { at, hasHeader } = sheet.isBare ? { at: 0, hasHeader: true } : findStart(sheet.rows, names)
  for (const title of sheet.rows.slice(0, at))
    report.leaveOut(title.line, `It lies above the table: ${quoted(title)}.`)
  if (!hasHeader) report.notices.add('It has no header, so its first row is a record too.')
  const header = hasHeader ? sheet.rows[at] : undefined
  const titles = header?.cells.map((cell) => tidy(unguard(cell))) ?? []
  const idAt = titles.findIndex(isIdColumn)
  const repeatsHeader = ({ cells }: SheetRow): boolean =>
    titles.length > 1 && cells.join() === header?.cells.join()
  const below = sheet.rows.slice(hasHeader ? at + 1 : at).filter((row) => sheet.isBare || !repeatsHeader(row))
  const totals = totalsAmong(sheet.isBare ? [] : below.filter((row) => !row.cells[idAt]), report)
  for (const total of totals) report.leaveOut(total.line, `It is a total, not a record: ${quoted(total)}.`)
  const units = header && idAt < 0 && !sheet.isBare && below[0] && isUnits(below[0]) ? below[0] : undefined
  if (units) report.leaveOut(units.line, `It has the columns' units: ${quoted(units)}.`)
  const rows = below.filter((row) => !totals.has(row) && row !== units)

  const used = new Set(header ? filledIn(header) : [])
  for (const row of rows) for (const column of filledIn(row)) used.add(column)
  used.delete(idAt)
  if (used.size > MOST_COLUMNS)
    throw new Fault('too-large', `It has ${used.size} columns, and a table may have ${MOST_COLUMNS}.`)
  if (used.size * rows.length > MOST_CELLS)
    throw new Fault('too-large', 'It has more cells than fit into a state. Split the file.')
  const slid =
    header && sheet.separator && rows.find((row) => filledIn(row).some((one) => one >= titles.length))
  if (slid)
    report.notices.add(
      `Line ${slid.line} has more cells than the header. Look at it: a text with a separator in it needs quotes.`,
    )
  return {
    name: sheet.name,
    lines: rows.map((row) => row.line),
    columns: [...used]
      .sort((a, b) => a - b)
      .map((column) => columnOf(rows, column, titles[column] || `Column ${column + 1}`, sheet, idAt >= 0)),
    hasHeader,
    usualMark: idAt >= 0 && sheet.separator === ',' ? '.' : undefined,
    ids: idAt < 0 ? undefined : rows.map((row) => unguard(row.cells[idAt] ?? '').trim()),
  }
}

const quoted = ({ cells }: SheetRow): string => quote(cells.map(tidy).filter(Boolean).join(', '))

function isUnits({ cells }: SheetRow): boolean {
  const labels = cells.map((cell) => cell.replace(/[\s()[\]-]/g, '')).filter(Boolean)
  return cells.length > 1 && labels.length > 0 && labels.every(isUnit)
}

/** A tool's own export is read letter for letter. */
function columnOf(rows: SheetRow[], at: number, title: string, { separator }: Sheet, isOwn: boolean): Column {
  const column: Column = { title, cells: [], declared: [] }
  for (const { cells, declared } of rows) {
    const cell = isOwn ? (cells[at] ?? '') : (cells[at] ?? '').trim()
    const inner = isOwn ? undefined : AS_FORMULA.exec(cell)?.[1]
    // Where a file can hold numbers, digits that it holds as a string are meant to be text.
    const isText = inner !== undefined || (!separator && /^\d+$/.test(cell))
    column.cells.push(inner ?? (isOwn ? unguard(cell) : cell))
    column.declared.push(declared?.[at] ?? (isText ? { type: 'text' } : undefined))
  }
  return column
}

/** The header has known names, or else is the first row that spans the table and is unlike the rows below. */
function findStart(rows: SheetRow[], names: Set<string>): { at: number; hasHeader: boolean } {
  const top = rows.slice(0, HEADER_WITHIN_ROWS)
  const known = top.map(
    ({ cells }) => cells.filter((cell) => names.has(keyword(cell)) || isIdColumn(cell)).length,
  )
  const mostKnown = Math.max(0, ...known)
  if (mostKnown > 1) return { at: known.indexOf(mostKnown), hasHeader: true }
  const widths = top.map((row) => filledIn(row).length)
  const at = range(0, top.length).find((row) => spans(top, row, widths)) ?? 0
  return { at, hasHeader: (known[at] ?? 0) > 0 || !isLikeRecords(top[at], rows.slice(at + 1, at + 10)) }
}

/** A title has fewer cells than the header below it. A header may lack the name of a column or two. */
function spans(rows: SheetRow[], at: number, widths: number[]): boolean {
  const width = widths[at] as number
  const later = widths.slice(at + 1)
  const usual = [...later].sort((a, b) => a - b)[Math.floor(later.length / 2)] ?? 0
  const isFullerHeader = (row: SheetRow, next: number): boolean =>
    (later[next] as number) > width && filledIn(row).every((column) => !shapeOf(row, column))
  const hasRecords = rows.slice(at + 1).some((row) => filledIn(row).some((column) => shapeOf(row, column)))
  // Where all is words, a fuller row may as well be a record.
  if ((hasRecords || width === 1) && rows.slice(at + 1, at + 2).some(isFullerHeader)) return false
  return width >= usual || (width > 1 && width > usual * 0.6)
}

function isLikeRecords(row: SheetRow | undefined, below: SheetRow[]): boolean {
  if (!row) return false
  const shapeBelow = (column: number): string | undefined =>
    below.map((other) => shapeOf(other, column)).find(Boolean)
  const telling = filledIn(row).filter(shapeBelow)
  return telling.filter((column) => shapeOf(row, column) === shapeBelow(column)).length * 2 > telling.length
}

function shapeOf({ cells }: SheetRow, column: number): 'day' | 'year' | 'number' | 'link' | undefined {
  const cell = cells[column]?.trim() ?? ''
  if (/^https?:\/\//.test(cell)) return 'link'
  if (/^(19|20)\d\d$/.test(cell)) return 'year'
  return momentOf(cell) ? 'day' : quantityOf(cell) && 'number'
}
