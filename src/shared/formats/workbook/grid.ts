import { Fault } from '../../fault.ts'
import { checkTableSize, fileTooLarge, MAX_IMPORT_BYTES, MAX_ROWS, tooManyRows } from '../limits.ts'
import type { SheetRow } from '../text/cells.ts'
import type { Cell } from './cell.ts'
import { damaged } from './parts.ts'

export interface Place {
  line: number
  /** Counted from 0. */
  column: number
}

export type Range = [first: Place, last: Place]

/** More than fit in the largest file, so only the gaps between cells can reach it. */
const MAX_CELLS = 5_000_000

/** `B3` */
export function placeOf(reference: string): Place {
  const [, letters, line] = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,8})$/.exec(reference.toUpperCase()) ?? []
  if (!letters) throw damaged()
  let column = 0
  for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64
  return { line: Number(line), column: column - 1 }
}

/** `B3:C7`, or one cell. */
export function rangeOf(reference: string): Range {
  const [first = '', last = first] = reference.split(':')
  return [placeOf(first), placeOf(last)]
}

/** What all sheets take together. A few bytes can name a far cell, a vast range or a long shared text. */
export class Allowance {
  #rows = 0
  #cells = 0
  #letters = 0

  takeRow(): void {
    if (++this.#rows > MAX_ROWS) throw tooManyRows()
  }

  takeCells(count: number, text = ''): void {
    this.#cells += count
    this.#letters += text.length
    if (this.#letters > MAX_IMPORT_BYTES) throw fileTooLarge()
    if (this.#cells > MAX_CELLS)
      throw new Fault('too-large', 'It spans more than five million cells. Split the file.')
  }
}

/** The cells of one sheet that have content, in whatever order they come. */
export class Grid {
  readonly #rows = new Map<number, SheetRow>()
  /** The rows that hold more than spaces. */
  readonly #filled = new Set<SheetRow>()
  readonly #allowance: Allowance
  #lastLine = 0
  #columns = 0

  constructor(allowance: Allowance) {
    this.#allowance = allowance
  }

  get({ line, column }: Place): Cell | undefined {
    const row = this.#rows.get(line)
    const text = row?.cells[column]
    return text ? { text, declared: row.declared?.[column] } : undefined
  }

  set({ line, column }: Place, { text, declared, role }: Cell): void {
    let row = this.#rows.get(line)
    if (!row) {
      this.#allowance.takeRow()
      row = { line, cells: [] }
      this.#rows.set(line, row)
      this.#lastLine = Math.max(this.#lastLine, line)
    }
    this.#allowance.takeCells(Math.max(0, column + 1 - row.cells.length), text)
    this.#columns = Math.max(this.#columns, column + 1)
    checkTableSize(this.#rows.size, this.#columns)
    while (row.cells.length < column) row.cells.push('')
    row.cells[column] = text
    if (role === 'total') row.sumsItsColumn = true
    if (/\S/.test(text) && role !== 'filler') this.#filled.add(row)
    if (!declared) return
    row.declared ??= []
    row.declared[column] = declared
  }

  /** The places of a range, up to the last cell of each row. */
  *placesIn(range: Range): Generator<Place> {
    for (const { line, cells } of this.#rowsIn(range)) {
      const end = Math.min(range[1].column + 1, cells.length)
      this.#allowance.takeCells(Math.max(0, end - range[0].column))
      for (let column = range[0].column; column < end; column++) yield { line, column }
    }
  }

  /** Repeats a merged cell in the rows below it that have other content. */
  fillDown(range: Range): void {
    const cell = this.get(range[0])
    if (!cell) return
    for (const row of this.#rowsIn(range)) {
      const place = { line: row.line, column: range[0].column }
      if (!this.get(place) && this.#filled.has(row)) this.set(place, cell)
    }
  }

  rows(): SheetRow[] {
    return [...this.#filled].sort((a, b) => a.line - b.line)
  }

  *#rowsIn([first, last]: Range): Generator<SheetRow> {
    const lastLine = Math.min(last.line, this.#lastLine)
    this.#allowance.takeCells(Math.max(0, lastLine - first.line))
    for (let line = first.line; line <= lastLine; line++) {
      const row = this.#rows.get(line)
      if (row) yield row
    }
  }
}
