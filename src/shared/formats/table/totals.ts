// A row of totals that became a record would count everything twice. One is known by adding up, not by its label.
import { quote, type Report } from '../report.ts'
import type { SheetRow } from '../text/cells.ts'
import { type Mark, readNumber } from '../text/numbers.ts'
import { isTotalLabel, TOTAL_WORDS, wordsOf } from '../text/words.ts'
import { momentOf } from './moment.ts'
import { quantityOf } from './quantity.ts'

const HAS_LABEL = new RegExp(`(^| )(${TOTAL_WORDS})( |$)`)
const LONGEST_LABEL = 40
const MARKS: Mark[] = ['.', ',']

/** The sum of each column, under one decimal mark. */
class Sums {
  readonly #mark: Mark
  #sums: number[] = []
  #counts: number[] = []

  constructor(mark: Mark) {
    this.#mark = mark
  }

  add({ cells }: SheetRow): void {
    for (const [column, cell] of cells.entries()) {
      const number = numberIn(cell, this.#mark)
      if (number === undefined) continue
      this.#sums[column] = (this.#sums[column] ?? 0) + number
      this.#counts[column] = (this.#counts[column] ?? 0) + 1
    }
  }

  clear(): void {
    ;[this.#sums, this.#counts] = [[], []]
  }

  /** For each of a row's figures, whether it is the sum, or the mean, of so many rows at least. */
  explains({ cells }: SheetRow, fewest: number, mayBeMean: boolean): boolean[] {
    return cells.flatMap((cell, column) => {
      const [number, sum = 0, count = 0] = [
        numberIn(cell, this.#mark),
        this.#sums[column],
        this.#counts[column],
      ]
      const isNear = (value: number): boolean => Math.abs((number ?? 0) - value) < 0.011
      return number ? count >= fewest && (isNear(sum) || (mayBeMean && isNear(sum / count))) : []
    })
  }
}

export function totalsAmong(rows: SheetRow[], report: Report): Set<SheetRow> {
  const totals = new Set(rows.filter(({ sumsItsColumn }) => sumsItsColumn))
  const last = rows.at(-1)
  if (!last || (!rows.some(labelOf) && !isSparse(last, rows))) return totals
  const [all, section] = [MARKS.map((mark) => new Sums(mark)), MARKS.map((mark) => new Sums(mark))]
  const verdicts = (row: SheetRow, fewest: number, mayBeMean: boolean): boolean[][] =>
    [...all, ...section].map((sums) => sums.explains(row, fewest, mayBeMean))

  // The less its label says, the more has to add up: "Total" is also a filling station.
  function isTotal(row: SheetRow): boolean {
    const label = labelOf(row)
    if (label === undefined)
      return row === last && isSparse(row, rows) && verdicts(row, 3, false).flat().includes(true)
    if (row.cells.some(momentOf)) return false
    // No record has a word where its date belongs.
    if (momentOf(rows[0]?.cells[row.cells.indexOf(label)] ?? '')) return true
    const isMean = /aver|avg|mean|schnitt|mittel|moyenne/i.test(label)
    if (isTotalLabel(label)) return verdicts(row, 1, isMean).flat().includes(true)
    return verdicts(row, 2, isMean).some((figures) => figures.length > 0 && figures.every(Boolean))
  }

  for (const row of rows) {
    if (totals.has(row) || isTotal(row)) {
      totals.add(row)
      for (const sums of section) sums.clear()
    } else for (const sums of [...all, ...section]) sums.add(row)
  }
  const doubted = !totals.has(last) && !last.cells.some(momentOf) && labelOf(last)
  if (doubted && isTotalLabel(doubted))
    report.notices.add(`Line ${last.line} says ${quote(doubted)}, and does not add up. So it is a record.`)
  return totals
}

function labelOf({ cells }: SheetRow): string | undefined {
  return cells.find(
    (cell) => cell && cell.length < LONGEST_LABEL && /\p{L}/u.test(cell) && HAS_LABEL.test(wordsOf(cell)),
  )
}

/** Only figures, and nothing in a column that every other row fills. */
function isSparse(row: SheetRow, rows: SheetRow[]): boolean {
  const lacks = (one: SheetRow, column: number): boolean => !one.cells[column]?.trim()
  const isAlone = (_: string, at: number): boolean =>
    lacks(row, at) && rows.every((one) => one === row || !lacks(one, at))
  return (
    row.cells.every((cell) => /^[\s=-]*$/.test(cell) || quantityOf(cell.trim())) &&
    rows[0]?.cells.some(isAlone) === true
  )
}

/** Also of "6 bottles". */
function numberIn(cell: string, mark: Mark): number | undefined {
  const quantity = quantityOf(cell.trim().replace(/(\d) \p{L}{4,}$/u, '$1'))
  return quantity && (readNumber(quantity.digits, mark) ?? 0) * (quantity.negative ? -1 : 1)
}
