import { lacksYear, looksLikeDay } from '../text/days.ts'
import { type Row, SEARCHED_COLUMNS } from '../text/table.ts'
import { cached, tidy } from '../text/words.ts'
import { directionOf, namesMoney, type Role, roleOf } from './bank-words.ts'
import { MAX_DECIMALS, type Money, minorUnits, moneyReader } from './money.ts'

/** What a column's header and values show. */
export interface Profile {
  at: number
  title: string
  role: Role | undefined
  cells: string[]
  filled: string[]
  holds: 'days' | 'money' | 'text' | 'nothing'
  /** Of a column of money. */
  figures: Figures
}

/** For each row, an amount in its smallest units. They are for weighing; what is imported is never a float. */
export type Figures = (number | undefined)[]

const SAMPLE_ROWS = 500

const readAnyMoney = moneyReader([])
export const isMoney = (text: string): boolean => Boolean(readAnyMoney(text))
export const figureOf = (money: Money | undefined): number | undefined =>
  money && Number(minorUnits(money, MAX_DECIMALS))

/** Some banks fill the unused one of two columns with a dash. */
export const isBlank = (text: string): boolean => /^[-–—]?$/.test(text)

export const titleOf = ({ title, at }: Profile): string => title || `Column ${at + 1}`

export function profileColumns(header: Row | undefined, rows: Row[]): Profile[] {
  const sample = rows.slice(0, SAMPLE_ROWS)
  const widest = Math.max(header?.cells.length ?? 0, ...sample.map((row) => row.cells.length))
  const isDay = cached((cell) => looksLikeDay(cell) || lacksYear(cell))
  return Array.from({ length: Math.min(SEARCHED_COLUMNS, widest) }, (_, at): Profile => {
    const title = tidy(header?.cells[at] ?? '')
    const cells = sample.map((row) => tidy(row.cells[at] ?? ''))
    const filled = cells.filter((cell) => !isBlank(cell))
    // "Debit/Credit" heads either the direction or a signed amount.
    const role = roleOf(title) === 'sign' && filled.some(isMoney) ? 'amount' : roleOf(title)
    // A header that says what is there is believed, unless hardly a value agrees.
    const mostly = (test: (cell: string) => boolean, isNamed: boolean): boolean =>
      filled.filter(test).length > filled.length * (isNamed ? 0.2 : 0.7)
    const holdsMoney = mostly(isMoney, namesMoney(role))
    const holdsDays =
      !(namesMoney(role) && holdsMoney) &&
      mostly(
        (cell) => isDay(cell) || (role === 'date' && /^\d{5}(\d{5})?([.,]\d+)?$/.test(cell)),
        role === 'date',
      )
    const holds = !filled.length ? 'nothing' : holdsDays ? 'days' : holdsMoney ? 'money' : 'text'
    const figures = holdsMoney ? cells.map(moneyReader(filled)).map(figureOf) : cells.map(() => undefined)
    const isMisnamed = holds === 'text' && namesMoney(role) && !filled.some(directionOf)
    return { at, title, role: isMisnamed ? undefined : role, cells, filled, holds, figures }
  })
}
