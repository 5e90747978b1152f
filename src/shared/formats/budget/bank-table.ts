// Finds the table in a statement, below any titles, an account's details and its balances.
import type { Sheet } from '../text/cells.ts'
import { lacksYear, looksLikeDay } from '../text/days.ts'
import { withClearMark } from '../text/numbers.ts'
import { type Row, SEARCHED_COLUMNS } from '../text/table.ts'
import { tidy } from '../text/words.ts'
import { isMoney } from './bank-profile.ts'
import { namesMoney, roleOf } from './bank-words.ts'

/** Where the table begins. Some banks write no header. */
export interface Start {
  header?: Row
  line: number
}

const SEARCHED_ROWS = 200
const COMPARED_ROWS = 10

type Content = 'day' | 'money' | 'words' | undefined

function contentsOf({ cells }: Row): Content[] {
  return cells.slice(0, SEARCHED_COLUMNS).map((cell) => {
    const text = tidy(cell)
    if (!text) return undefined
    return looksLikeDay(text) || lacksYear(text) ? 'day' : isMoney(text) ? 'money' : 'words'
  })
}

const holdsEntry = (contents: Content[]): boolean => contents.includes('day') && contents.includes('money')

export const isEntry = (row: Row): boolean => holdsEntry(contentsOf(row))

/** The header is the row of words that fits the entries below it best. */
export function findStart(all: Row[]): Start | undefined {
  const rows = all.slice(0, SEARCHED_ROWS).map((row) => ({ row, contents: contentsOf(row) }))
  const entries = rows.filter(({ contents }) => holdsEntry(contents))
  const fits = rows.map(({ row, contents }) => {
    const below = entries.filter((entry) => entry.row.line > row.line).slice(0, COMPARED_ROWS)
    return fitOf(
      row,
      contents,
      below.map((entry) => entry.contents),
    )
  })
  const best = Math.max(0, ...fits)
  const header = best ? rows[fits.indexOf(best)]?.row : rows.find(({ row }) => namesDateAndMoney(row))?.row
  if (header) return { header, line: header.line + 1 }
  const width = entries[Math.floor(entries.length / 2)]?.row.cells.length
  const first = entries.find(({ row }) => row.cells.length === width)
  if (!first || entries.length * 3 < rows.length - rows.indexOf(first)) return undefined
  return { line: first.row.line }
}

/** A point for each title above content, and two more where it names what is there. 0 for what is no header. */
function fitOf({ cells }: Row, own: Content[], below: Content[][]): number {
  const share = (at: number, test: (content: Content) => boolean): number =>
    below.filter((contents) => test(contents[at])).length / below.length
  const titles = own.flatMap((content, at) => (content === 'words' ? at : []))
  const above = (wanted: Content): number[] => titles.filter((at) => share(at, (one) => one === wanted) > 0)
  const [days, money] = [above('day'), above('money')]
  const isRecord = own.some(
    (content, at) => content && content !== 'words' && share(at, (one) => one === content) > 0,
  )
  if (!days.length || !money.length || isRecord) return 0
  const named = [
    days.some((at) => roleOf(cells[at] as string) === 'date'),
    money.some((at) => namesMoney(roleOf(cells[at] as string))),
  ]
  const covered = titles.reduce((sum, at) => sum + share(at, Boolean), 0)
  const usual = below.reduce((sum, contents) => sum + contents.filter(Boolean).length, 0) / below.length
  return covered * 2 > usual || named.every(Boolean) ? covered + 2 * named.filter(Boolean).length : 0
}

export function namesDateAndMoney(row: Row): boolean {
  const roles = row.cells.slice(0, SEARCHED_COLUMNS).map(roleOf)
  return roles.includes('date') && roles.some(namesMoney) && !isEntry(row)
}

/** The rows of a workbook or of JSON, as a bank would write them. */
export function rowsOfSheet({ rows, separator }: Sheet): Row[] {
  if (separator) return rows
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0)
  return rows.map(({ line, cells, declared }) => ({
    line,
    cells: Array.from({ length: width }, (_, at) => {
      const [cell = '', known] = [cells[at], declared?.[at]]
      return known?.type === 'number' ? `${withClearMark(cell)} ${known.currency ?? ''}`.trim() : cell
    }),
  }))
}
