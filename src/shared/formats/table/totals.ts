// A row of totals that became a record would count everything twice.
import type { SheetRow } from '../text/cells.ts'
import { readNumber } from '../text/numbers.ts'
import { wordsOf } from '../text/words.ts'
import { quantityOf } from './quantity.ts'

const LABEL =
  /^((grand|sub|monthly|yearly) ?)?(totals?|sum|average|avg|mean|(zwischen|gesamt)?summe|gesamt|insgesamt|durchschnitt|mittelwert|totale?|totaal|somme|moyenne|suma|summa|razem|celkem|итого|всего|合計|合计|总计)( \d+| \p{L}+ \d{4})?$/u
const LONGEST_LABEL = 40
/** Fewer rows add up to the next by chance. */
const FEWEST_SUMMED = 3
const MARKS = ['.', ','] as const

/** For each decimal mark, a number for each column. */
type Sums = number[][]

/** Rows of a label and figures that end the table or add up, and a last row of figures alone that does. */
export function totalsAmong(rows: SheetRow[]): Set<SheetRow> {
  const totals = new Set<SheetRow>()
  const last = rows.at(-1)
  if (!last || (!rows.some(labelOf) && !isSparse(last, rows))) return totals
  const [all, section]: [Sums, Sums] = [MARKS.map(() => []), MARKS.map(() => [])]
  const lastRecord = rows.findLastIndex((row) => !isLabelled(row))
  // "Total" is also a filling station.
  const names = new Set<string | undefined>()
  for (const [at, row] of rows.entries()) {
    const numbers = MARKS.map((mark) => row.cells.map((cell) => numberIn(cell, mark)))
    const addsUp = (): boolean => isSum(numbers, all) || isSum(numbers, section)
    const isTotal = isLabelled(row)
      ? at > 0 && ((at > lastRecord && !names.has(labelOf(row))) || addsUp())
      : row === last && at >= FEWEST_SUMMED && isSparse(row, rows) && addsUp()
    if (isTotal) {
      totals.add(row)
      for (const sums of section) sums.length = 0
    } else {
      names.add(labelOf(row))
      for (const sums of [all, section]) add(numbers, sums)
    }
  }
  return totals
}

function labelOf({ cells }: SheetRow): string | undefined {
  return cells.find(
    (cell) => cell && cell.length < LONGEST_LABEL && /\p{L}/u.test(cell) && LABEL.test(wordsOf(cell)),
  )
}

function isLabelled(row: SheetRow): boolean {
  const label = labelOf(row)
  return label !== undefined && row.cells.every((cell) => cell === label || isFigure(cell))
}

const isFigure = (cell: string): boolean => /^[\s=-]*$/.test(cell) || quantityOf(cell.trim()) !== undefined

/** Only figures, and nothing in a column that every other row fills. */
function isSparse(row: SheetRow, rows: SheetRow[]): boolean {
  const lacks = (one: SheetRow, column: number): boolean => !one.cells[column]?.trim()
  return (
    row.cells.every(isFigure) &&
    rows[0]?.cells.some((_, at) => lacks(row, at) && rows.every((one) => one === row || !lacks(one, at))) ===
      true
  )
}

function numberIn(cell: string, mark: '.' | ','): number {
  const quantity = quantityOf(cell.trim())
  return quantity ? (readNumber(quantity.digits, mark) ?? 0) * (quantity.negative ? -1 : 1) : 0
}

function add(numbers: Sums, sums: Sums): void {
  for (const [mark, own] of sums.entries())
    for (const [column, number] of (numbers[mark] ?? []).entries()) own[column] = (own[column] ?? 0) + number
}

function isSum(numbers: Sums, sums: Sums): boolean {
  return numbers.some((own, mark) =>
    own.some((number, column) => number !== 0 && Math.abs(number - (sums[mark]?.[column] ?? 0)) < 0.011),
  )
}
