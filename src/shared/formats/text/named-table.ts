import type { JsonObject } from '../../json.ts'
import type { Format } from '../format.ts'
import { quote, type Report } from '../report.ts'
import { unguard } from './csv-writer.ts'
import { type DayReader, dayReader, looksLikeDay } from './days.ts'
import { decimalMarkOf, hasTwoReadings, type Mark, readNumber } from './numbers.ts'
import { HEADER_WITHIN_ROWS, type Row, readRows, soundRows } from './table.ts'
import { isTotalLabel, keyword, tidy, tidyLines } from './words.ts'

/** Thrown for a row that cannot be read. The row is left out, with this reason. */
export class BadRow {
  readonly reason: string

  constructor(reason: string) {
    this.reason = reason
  }
}

/** A table whose columns are known by name. Names are `keyword`s: "Weight (kg)" is `weightkg`. */
export class NamedTable {
  readonly rows: Row[]
  readonly report: Report
  readonly #header: string[]
  readonly #columns = new Map<string, number>()
  readonly #marks = new Map<string, Mark | undefined>()
  readonly #doubted = new Set<string>()
  readonly #read = new Set<number | undefined>()

  /** `names` are by default the header's own. */
  constructor(header: Row, rows: Row[], report: Report, names = header.cells.map(keyword)) {
    this.#header = header.cells
    this.rows = soundRows(header, rows, report).flatMap((row) =>
      isTotal(row) ? report.leaveOut(row.line, 'It is a total.') : row,
    )
    this.report = report
    // Backwards, so that the first of two columns of one name counts.
    for (const [at, name] of [...names.entries()].reverse()) this.#columns.set(name, at)
  }

  /** For a reader that goes to the cells itself. */
  countAsRead(at: number): void {
    this.#read.add(at)
  }

  /** Once it has been read: tells of the columns that have content, and were never looked at. */
  reportUnused(): void {
    for (const [at, title] of this.#header.entries()) {
      if (!this.#read.has(at) && this.rows.some(({ cells }) => /[^\s="]/.test(cells[at] ?? '')))
        this.report.unused.add(tidy(title) || `Column ${at + 1}`)
    }
  }

  /** As the file has it. */
  titleOf(name: string): string {
    return tidy(this.#header[this.#columns.get(name) ?? -1] ?? name)
  }

  /** The first of these columns that the table has. */
  find(...names: string[]): string | undefined {
    return names.find((name) => this.#columns.has(name))
  }

  /** A cell of a tool's own export, exactly as it was. */
  exact(row: Row, name: string | undefined): string {
    return unguard(this.#cell(row, name))
  }

  text(row: Row, name: string | undefined): string {
    return tidy(this.#cell(row, name))
  }

  /** Like `text`, for a column without which a row is left out. */
  required(row: Row, name: string): string {
    return this.text(row, name) || this.refuse(row, name, 'a text')
  }

  /** The id that a tool's own export gives the row. Empty for a row that was typed in. */
  ownId(row: Row): string {
    return this.exact(row, 'synctoolid').trim()
  }

  lines(row: Row, name: string | undefined): string {
    return tidyLines(this.#cell(row, name))
  }

  /** Undefined for an empty cell. */
  number(row: Row, name: string | undefined): number | undefined {
    const text = this.text(row, name)
    if (!text || !name) return undefined
    if (!this.#marks.has(name))
      this.#marks.set(name, decimalMarkOf(this.rows.map((any) => this.text(any, name))))
    return readNumber(text, this.#marks.get(name)) ?? this.refuse(row, name, 'a number')
  }

  /** Like `number`, for what is counted: `1.500` is not one and a half. */
  count(row: Row, name: string | undefined): number | undefined {
    const text = this.text(row, name)
    return hasTwoReadings(text) && !text.endsWith('000')
      ? Number(text.replace(/[.,]/, ''))
      : this.number(row, name)
  }

  /** Reads the dates of these columns, in the order of day and month that they show together. */
  days(...names: string[]): DayReader {
    return dayReader(
      names.flatMap((name) => this.rows.map((row) => this.text(row, name))),
      this.report,
    )
  }

  /** Undefined for an empty cell. */
  day(row: Row, name: string, read: DayReader): string | undefined {
    const text = this.text(row, name)
    return text ? (read(text) ?? this.refuse(row, name, 'a date')) : undefined
  }

  /** Like `day`, for a column without which a row is still worth having. */
  sideDay(row: Row, name: string, read: DayReader): string | undefined {
    return this.#orNotice(row, name, () => this.day(row, name, read))
  }

  /** Like `number`, for such a column. */
  sideNumber(row: Row, name: string): number | undefined {
    return this.#orNotice(row, name, () => this.number(row, name))
  }

  /** Like `count`, for such a column. */
  sideCount(row: Row, name: string): number | undefined {
    return this.#orNotice(row, name, () => this.count(row, name))
  }

  refuse(row: Row, name: string, expected: string): never {
    const title = this.titleOf(name)
    const text = this.text(row, name)
    throw new BadRow(text ? `${title} is ${quote(text)}, which is not ${expected}.` : `${title} is empty.`)
  }

  /** What `read` makes of each row. It may return nothing, or throw a `BadRow`. */
  map<Result>(read: (row: Row) => Result | undefined): Result[] {
    const results: Result[] = []
    this.each((row) => {
      const result = read(row)
      if (result !== undefined) results.push(result)
    })
    return results
  }

  /** Like `map`, for a reader that gathers its rows itself. */
  each(read: (row: Row) => void): void {
    for (const row of this.rows) {
      try {
        read(row)
      } catch (error) {
        if (!(error instanceof BadRow)) throw error
        this.report.leaveOut(row.line, error.reason)
      }
    }
  }

  #orNotice<Value>(row: Row, name: string, read: () => Value): Value | undefined {
    try {
      return read()
    } catch (error) {
      if (!(error instanceof BadRow)) throw error
      if (!this.#doubted.has(name))
        this.report.notices.add(`Line ${row.line}: ${error.reason} Such rows are imported without it.`)
      this.#doubted.add(name)
      return undefined
    }
  }

  #cell(row: Row, name: string | undefined): string {
    const at = name === undefined ? undefined : this.#columns.get(name)
    this.#read.add(at)
    return row.cells[at ?? -1] ?? ''
  }
}

/**
 * A format that is a table with all of these columns, in any order, below any title rows. `translate` may turn
 * a row's cells into the usual header.
 */
export function tableFormat<Result>(
  name: string,
  columns: string[],
  read: (table: NamedTable, state: JsonObject) => Result[],
  translate: (cells: string[], next: string[]) => string[] = (cells) => cells,
): Format<Result> {
  const isHeader = ({ cells }: Row): boolean => {
    const names = cells.length >= columns.length ? cells.map(keyword) : []
    return columns.every((column) => names.includes(column))
  }
  return {
    name,
    open(source) {
      for (const { separator, rows } of source.layouts) {
        const top = rows.slice(0, HEADER_WITHIN_ROWS)
        const translated = (row: Row, at: number): Row => ({
          ...row,
          cells: translate(row.cells, rows[at + 1]?.cells ?? []),
        })
        const header = top.find(isHeader) ?? top.map(translated).find(isHeader)
        if (!header) continue
        return (report, state) => {
          const below = readRows(source.text, separator, report).filter((row) => row.line > header.line)
          const table = new NamedTable(header, below, report)
          const results = read(table, state)
          table.reportUnused()
          return results
        }
      }
      return undefined
    },
  }
}

/** A label and figures. A book that is called "Total" has an author, or a shelf. */
function isTotal({ cells }: Row): boolean {
  const isWords = (cell: string): boolean => /\p{L}{2}/u.test(cell)
  const at = cells.findIndex(isWords)
  return (
    at >= 0 &&
    at === cells.findLastIndex(isWords) &&
    isTotalLabel(cells[at] as string) &&
    !cells.some(looksLikeDay)
  )
}
