// What matching, accounts and transfers compare: a file's rows and a budget's entries, in one shape.
import { groupBy } from '../../collections.ts'
import type { JsonObject } from '../../json.ts'
import { DAY_MS } from '../../time.ts'
import type { Sample } from '../ledger.ts'
import { caseless } from '../text/words.ts'
import type { Transaction } from './transaction.ts'

export interface Payment extends Sample {
  id: string
  /** Empty for the account that has no name. */
  account: string
}

/** A line of the file. */
export interface Row extends Payment {
  transaction: Transaction
  amount: number
  decimals: number
}

/** An entry that is there. */
export interface Held extends Payment {
  record: JsonObject
  /** The rows of earlier statements that it stands for, the latest first. None if it is only the owner's word. */
  rows: Pick<Payment, 'id' | 'day' | 'text'>[]
}

export const ENTRIES = ['entry', 'entries'] as const
/** The start of an id that was made from a bank's own reference. */
export const REFERENCED = 'r'
/** From Thursday over a long weekend to Monday, or from Friday to Tuesday. */
export const FEW_DAYS = 4

/** The same whatever the decimals: 12.50 is 12.5. */
export const plainValue = (value: string): string =>
  value.includes('.') ? value.replace(/\.?0*$/, '') : value

export const paymentKey = (day: string, value: string): string => `${day} ${plainValue(value)}`
export const isSpending = ({ value }: Payment): boolean => value.startsWith('-')
export const isSameAccount = (one: string, other: string): boolean => caseless(one) === caseless(other)
export const dayNumber = (day: string): number => Date.parse(day.slice(0, 10)) / DAY_MS
export const sampleOf = ({ day, text, value }: Sample): Sample => ({ day, text, value })

export function spanOf(payments: { day: string }[]): { first: string; last: string } {
  const days = payments.map(({ day }) => day).sort()
  return { first: days[0] ?? '', last: days.at(-1) ?? '' }
}

/** So that a file of one amount on one day is not compared all with all. */
const MOST_A_DAY = 50

/** Finds the payments of a value within a few days, the earliest first. */
export function nearFinder<Item extends Payment>(items: Item[]): (value: string, day: string) => Item[] {
  const byValue = groupBy(items, ({ value }) => plainValue(value))
  const byDay = groupBy(items, ({ value, day }) => `${plainValue(value)} ${dayNumber(day)}`)
  return (value, day) => {
    const [plain, middle] = [plainValue(value), dayNumber(day)]
    if (!byValue.has(plain)) return []
    const near: Item[] = []
    for (let at = middle - FEW_DAYS; at <= middle + FEW_DAYS; at++)
      near.push(...(byDay.get(`${plain} ${at}`)?.slice(0, MOST_A_DAY) ?? []))
    return near
  }
}

export const daysApart = (one: { day: string }, other: { day: string }): number =>
  Math.abs(dayNumber(one.day) - dayNumber(other.day))
