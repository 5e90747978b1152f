// Any table into a template's tool: its columns are matched to the tool's fields, and what is open is asked.
import { range } from '../collections.ts'
import { Fault } from '../fault.ts'
import type { Columns, Guess, Target } from './column-choice.ts'
import { settleColumns } from './columns.ts'
import type { Format } from './format.ts'
import { digestId } from './records.ts'
import { quote, type Report } from './report.ts'
import { type Column, textAt } from './table/column.ts'
import { type Grid, gridOf } from './table/grid.ts'
import { bestSheet, sheetsIn } from './table/sheets.ts'
import type { Sheet } from './text/cells.ts'
import { looksLikeDay, mayBeDay } from './text/days.ts'
import { NamedTable } from './text/named-table.ts'
import { withClearMark } from './text/numbers.ts'
import { keyword } from './text/words.ts'

/** A field of a tool. Its id is its column's name in the `NamedTable`. */
export interface Wanted extends Target {
  /** What people call it, the likeliest first. */
  titles: string[]
  /** What most of its values are. */
  holds?: (cell: string) => boolean
  /** Whether such a column is this field under any title, if it is the only one. */
  isKnownByValues?: (column: Column) => boolean
  /** A unit that its title or its cells may name. It is added to the column's name, as in `weightkg`. */
  unit?: RegExp
}

export interface Shape<Result> {
  fields(grid: Grid): Wanted[]
  /** One field of each list is needed. The first is asked for. */
  needs: string[][]
  /** Turns a table that has several records in a row into one that has one. */
  unfold?(grid: Grid): Grid
  read(table: NamedTable): Result[]
}

const SAMPLE_ROWS = 500

/** For `Wanted.titles`. */
export const titled = (list: string): string[] => list.split(',').map(keyword)

export const DATE_FIELD: Wanted = {
  id: 'date',
  name: 'Date',
  titles: titled('date, day, start time, datum, fecha'),
  holds: mayBeDay,
  isKnownByValues: (column) => holdsMostly(column, looksLikeDay),
}

export function holdsMostly({ cells }: Column, test: (cell: string) => boolean): boolean {
  const filled = cells.filter(Boolean).slice(0, SAMPLE_ROWS)
  return filled.length > 0 && filled.filter(test).length * 2 >= filled.length
}

export function anyTable<Result>(shape: Shape<Result>): Format<Result> {
  return {
    name: 'a table',
    open(source) {
      const sheets = sheetsIn(source)
      if (!sheets) return undefined
      return (report, state) => {
        const grid = gridFor(shape, sheets.read(report), report)
        const fields = shape.fields(grid)
        const titles = grid.columns.map(({ title }) => title)
        const offer = {
          key: digestId(...titles.map(keyword)),
          titles,
          examples: grid.columns.map(({ cells }) => cells.find(Boolean) ?? ''),
          fields: fields.map(({ id, name }) => ({ id, name })),
        }
        const { chosen, doubt } = settleColumns(offer, (given) => guess(grid, shape, given), report, state)
        if (doubt) return []
        const table = namedTableOf(grid, fields, chosen, report)
        const results = shape.read(table)
        table.reportUnused()
        return results
      }
    },
  }
}

function gridFor<Result>(shape: Shape<Result>, sheets: Sheet[], report: Report): Grid {
  const names = new Set(
    shape
      .fields({ lines: [], columns: [], hasHeader: true })
      .flatMap(({ titles }) => titles)
      .filter(Boolean),
  )
  const read = (sheet: Sheet, to: Report): Grid => {
    const grid = gridOf(sheet, to, names)
    return shape.unfold?.(grid) ?? grid
  }
  const fit = (sheet: Sheet): number =>
    Object.keys(guess(read(sheet, report.aside()), shape, {}).chosen).length
  return read(bestSheet(sheets, fit, report), report)
}

function guess<Result>(grid: Grid, shape: Shape<Result>, given: Columns): Guess {
  const { columns } = grid
  const fields = shape.fields(grid)
  const chosen: Columns = { ...given }
  const fitting = ({ holds }: Wanted): number[] =>
    range(0, columns.length).filter((at) => {
      const column = columns[at] as Column
      const isFree = !Object.values(chosen).includes(at) && column.cells.some(Boolean)
      return isFree && (!holds || holdsMostly(column, holds))
    })
  const titleAt = (at: number): string => (columns[at] as Column).title
  const open = (): Wanted[] => fields.filter(({ id }) => !(id in chosen))
  for (const field of open()) {
    // What stands in brackets is a unit or a format.
    const isTitled = (at: number, title: string): boolean =>
      [titleAt(at), titleAt(at).replace(/[([].*/, '')].some(
        (text) => keyword(text.replace(field.unit ?? '', '')) === title,
      )
    const free = fitting(field)
    const [at] = field.titles.flatMap((title) => free.filter((one) => isTitled(one, title)))
    if (at !== undefined) chosen[field.id] = at
  }
  for (const field of open()) {
    const [at, rival] = fitting(field).filter((one) => field.isKnownByValues?.(columns[one] as Column))
    if (at !== undefined && rival === undefined) chosen[field.id] = at
  }
  const lacking = shape.needs.find((ids) => ids.every((id) => chosen[id] === undefined))
  const field = fields.find(({ id }) => id === lacking?.[0])
  if (!field) return { chosen }
  if (field.id in given) throw new Fault('bad-flag', `${quote(field.id)} needs a column.`)
  const likely = fitting(field)
  const among = likely.length ? likely : range(0, columns.length)
  return {
    chosen,
    doubt: { field: field.id, question: `Which column is the ${field.name.toLowerCase()}?`, among },
  }
}

function namedTableOf(
  { lines, columns }: Grid,
  fields: Wanted[],
  chosen: Columns,
  report: Report,
): NamedTable {
  const named = columns.map((column, at) => {
    const field = fields.find(({ id }) => chosen[id] === at)
    const cells = lines.map((_, row) => plainCell(column, row))
    if (!field?.unit) return { name: field?.id ?? `#${at}`, cells }
    const unitIn = (text: string): string => keyword(field.unit?.exec(text)?.[0] ?? '')
    const [inCells, other] = new Set(cells.map(unitIn).filter(Boolean))
    if (!inCells || other) return { name: field.id + unitIn(column.title), cells }
    return { name: field.id + inCells, cells: cells.map((cell) => cell.replace(field.unit ?? '', '')) }
  })
  return new NamedTable(
    { line: 0, cells: columns.map(({ title }) => title) },
    lines.map((line, row) => ({ line, cells: named.map(({ cells }) => cells[row] as string) })),
    report,
    named.map(({ name }) => name),
  )
}

function plainCell(column: Column, row: number): string {
  return column.declared[row]?.type === 'number' ? withClearMark(textAt(column, row)) : textAt(column, row)
}
