// Totals of the rows that are shown, and a number over time.
import { groupBy } from '../../../shared/collections.ts'
import { type Column, compare, isMisfit, type Row, valueIn } from './contents.ts'

/** A chart with more points is drawn by months, or by years. */
const MOST_POINTS = 60

export interface Total {
  value: number
  /** How many cells hold something that is no number. */
  misfits: number
}

/** Carries each rounding error along, so that 20,000 amounts add up to the cent. */
function sum(numbers: number[]): number {
  let [total, lost] = [0, 0]
  for (const number of numbers) {
    const next = total + number
    lost += Math.abs(total) >= Math.abs(number) ? total - next + number : number - next + total
    total = next
  }
  return Number((total + lost).toPrecision(15))
}

const combine = (numbers: number[], { total }: Column): number =>
  total === 'sum' ? sum(numbers) : sum(numbers) / numbers.length

export function totalOf(rows: Row[], column: Column): Total | undefined {
  if (column.type !== 'number' || column.total === 'none') return undefined
  const numbers = rows.map((row) => valueIn(row, column)).filter((value) => typeof value === 'number')
  if (!numbers.length) return undefined
  const misfits = numbers.length < rows.length ? rows.filter((row) => isMisfit(row, column)).length : 0
  return { value: combine(numbers, column), misfits }
}

export interface Series {
  per: 'day' | 'month' | 'year'
  /** Each has the first day of its period. */
  points: { day: string; value: number }[]
}

/** A period has the sum or the average of its records, as the column's total is. */
export function seriesOf(rows: Row[], dated: Column, column: Column): Series {
  const known = rows.flatMap((row) => {
    const [day, value] = [valueIn(row, dated), valueIn(row, column)]
    return typeof day === 'string' && typeof value === 'number' ? { day, value } : []
  })
  const periods = (length: number): Map<string, typeof known> =>
    groupBy(known, ({ day }) => day.slice(0, length))
  const per = periods(10).size <= MOST_POINTS ? 'day' : periods(7).size <= MOST_POINTS ? 'month' : 'year'
  const points = [...periods({ day: 10, month: 7, year: 4 }[per])].map(([period, members]) => ({
    day: `${period}-01-01`.slice(0, 10),
    value: combine(
      members.map(({ value }) => value),
      column,
    ),
  }))
  return { per, points: points.sort((a, b) => compare(a.day, b.day)) }
}
