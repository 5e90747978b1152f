import Papa from 'papaparse'
import { checkTableSize, MAX_ROW_LENGTH, MAX_ROWS, rowTooLarge, tooManyRows } from '../limits.ts'
import type { Report } from '../report.ts'
import { nextLineStart } from './words.ts'

export interface Row {
  /** Where the row begins, counted from 1. */
  line: number
  cells: string[]
}

/** The first rows of a text under one separator. */
export interface Layout {
  separator: string
  rows: Row[]
}

/** How far down, and how far across, a file is searched to tell its format. */
export const HEADER_WITHIN_ROWS = 30
export const SEARCHED_COLUMNS = 200

const SEPARATORS = ['\t', ';', ',', '|']
const HEAD_LENGTH = 128 * 1024
const HEAD_ROWS = 200
const BLOCK_LENGTH = 256 * 1024

/** Every separator that splits the text's first rows, the one that splits them most evenly first. */
export function layoutsOf(text: string): Layout[] {
  const head = text.slice(0, HEAD_LENGTH)
  return SEPARATORS.filter((separator) => head.includes(separator))
    .map((separator) => {
      const rows: Row[] = []
      for (const row of rowsOf(head, separator)) if (rows.push(row) === HEAD_ROWS) break
      const width = usualWidth(rows)
      return { separator, rows, score: (width - 1) * rows.filter((row) => row.cells.length === width).length }
    })
    .sort((a, b) => b.score - a.score)
}

/** All rows that are not empty. */
export function readRows(text: string, separator: string, report: Report): Row[] {
  const rows: Row[] = []
  let columns = 0
  for (const row of rowsOf(text, separator, report.onProgress)) {
    columns = Math.max(columns, row.cells.length)
    checkTableSize(rows.push(row), columns)
  }
  return rows
}

/** The number of cells that most rows have. In a tie, that of the earlier row. */
function usualWidth(rows: Row[]): number {
  const counts = new Map<number, number>()
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0
}

/**
 * Leaves out repeats of the header, as in files that were joined, and rows whose cells may have slid into
 * the wrong columns.
 */
export function soundRows(header: Row | undefined, rows: Row[], report: Report): Row[] {
  const usual = usualWidth(rows)
  const named = header?.cells.length ?? usual
  const isEven = rows.length > 1 && rows.slice(0, -1).every((row) => row.cells.length >= usual)
  // Some programs end each row, but not the header, with a separator.
  const endsOpen = rows.every(({ cells }) => cells.length <= named || !cells.at(-1)?.trim())
  const widest = endsOpen || (usual > named && rows.length > 2) ? Math.max(named, usual) : named
  return rows.flatMap((row, at) => {
    const { line, cells } = row
    if (header?.cells.every((cell, column) => cell === cells[column])) return []
    if (cells.length > widest) {
      const advice = 'A text with a separator in it needs quotes.'
      return report.leaveOut(line, `It has ${cells.length} cells, not ${widest}. ${advice}`)
    }
    const isCutShort = isEven && at === rows.length - 1 && cells.length < usual
    if (isCutShort)
      return report.leaveOut(line, `It has ${cells.length} of ${usual} cells. The file may be cut short.`)
    return row
  })
}

/** Goes block by block, so that a stray quote costs its own line, and does not swallow the rows after it. */
function* rowsOf(text: string, separator: string, onProgress?: (fraction: number) => void): Generator<Row> {
  let [at, line, blockLength, emptyRows] = [0, 1, BLOCK_LENGTH, 0]
  while (at < text.length) {
    const end = nextLineStart(text, at + blockLength)
    if (end - at - blockLength > MAX_ROW_LENGTH) throw rowTooLarge()
    const block = text.slice(at, end)
    const { rows, length, problem } = parseBlock(block, separator)
    for (const cells of rows) {
      if (cells.some((cell) => /\S/.test(cell))) yield { line, cells }
      else if (++emptyRows > 2 * MAX_ROWS) throw tooManyRows()
      line += cells.reduce(
        (lines, cell) => lines + (cell.includes('\n') ? cell.split('\n').length - 1 : 0),
        1,
      )
    }
    at += length
    onProgress?.(at / text.length)
    if (!problem) blockLength = Math.min(BLOCK_LENGTH, blockLength * 2 + 1)
    else if (problem === 'unclosed' && end < text.length && block.length < MAX_ROW_LENGTH)
      blockLength = (end - at) * 2
    else {
      const lineEnd = nextLineStart(text, at)
      yield { line: line++, cells: splitLoosely(text.slice(at, lineEnd).trimEnd(), separator) }
      // A small block next: with a stray quote in every line, each would else be searched to its end.
      blockLength = 0
      at = lineEnd
    }
  }
}

/** The rows up to the first whose quotes are wrong, and the length of text that they take. */
function parseBlock(
  block: string,
  delimiter: string,
): { rows: string[][]; length: number; problem?: string } {
  const rows: string[][] = []
  let length = 0
  let problem: string | undefined
  Papa.parse(block, {
    delimiter,
    newline: '\n',
    fastMode: false,
    step({ data, errors, meta }, parser) {
      if (errors[0]) {
        problem = errors[0].code === 'MissingQuotes' ? 'unclosed' : 'stray'
        parser.abort()
      } else if (length < block.length) {
        rows.push(data)
        length = meta.cursor
      }
    },
  })
  return { rows, length, problem }
}

/** One line in which quotes inside a cell are not doubled. */
function splitLoosely(line: string, separator: string): string[] {
  const cells: string[] = []
  const lastClosing = line.endsWith('"') ? line.length - 1 : line.lastIndexOf(`"${separator}`)
  for (let at = 0; at <= line.length; ) {
    const isQuoted = line[at] === '"' && at < lastClosing
    const found = isQuoted ? line.indexOf(`"${separator}`, at + 1) : line.indexOf(separator, at)
    const end = found >= 0 ? found : isQuoted ? lastClosing : line.length
    cells.push(isQuoted ? line.slice(at + 1, end).replaceAll('""', '"') : line.slice(at, end))
    at = end + (isQuoted ? 2 : 1)
  }
  return cells
}
