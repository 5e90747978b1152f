import { looksLikeDay } from '../text/days.ts'
import { type Row, SEARCHED_COLUMNS } from '../text/table.ts'
import { cached, tidy, wordsOf } from '../text/words.ts'
import { directionOf, IS_PURPOSE, IS_SECONDARY, namesMoney, type Role, roleOf } from './bank-words.ts'
import type { Columns } from './column-names.ts'
import { currencyIn, isZero, MAX_DECIMALS, type Money, minorUnits, moneyReader } from './money.ts'

/** What a column's header and values show. */
export interface Profile {
  at: number
  title: string
  role: Role | undefined
  cells: string[]
  filled: string[]
  holds: 'days' | 'money' | 'text' | 'nothing'
}

const SAMPLE_ROWS = 500

export const isMoney = (text: string): boolean => Boolean(readAnyMoney(text))
const readAnyMoney = moneyReader([])

/** Some banks fill the unused one of two columns with a dash. */
export const isBlank = (text: string): boolean => /^[-–—]?$/.test(text)

export function profileColumns(header: Row | undefined, rows: Row[]): Profile[] {
  const sample = rows.slice(0, SAMPLE_ROWS)
  const widest = Math.max(header?.cells.length ?? 0, ...sample.map((row) => row.cells.length))
  const width = Math.min(SEARCHED_COLUMNS, widest)
  const isDay = cached(looksLikeDay)
  return Array.from({ length: width }, (_, at): Profile => {
    const title = tidy(header?.cells[at] ?? '')
    const cells = sample.map((row) => tidy(row.cells[at] ?? ''))
    const filled = cells.filter((cell) => !isBlank(cell))
    // "Debit/Credit" heads either the direction or a signed amount.
    const role = roleOf(title) === 'sign' && filled.some(isMoney) ? 'amount' : roleOf(title)
    // A header that says what is there is believed, unless hardly a value agrees.
    const mostly = (test: (cell: string) => boolean, isNamed: boolean): boolean =>
      filled.filter(test).length > filled.length * (isNamed ? 0.2 : 0.7)
    const isNamedMoney = namesMoney(role)
    const holdsDays = mostly(
      (cell) => isDay(cell) || (role === 'date' && /^\d{5}(\d{5})?([.,]\d+)?$/.test(cell)),
      role === 'date',
    )
    const holdsMoney = mostly(isMoney, isNamedMoney)
    const holds = !filled.length
      ? 'nothing'
      : holdsDays && !(isNamedMoney && holdsMoney)
        ? 'days'
        : holdsMoney
          ? 'money'
          : 'text'
    return { at, title, role, cells, filled, holds }
  })
}

/** By the headers where they are understood, and by the values where not. */
export function chooseColumns(profiles: Profile[]): Columns {
  const days = profiles.filter((column) => column.holds === 'days')
  const fullest = Math.max(...days.map((column) => column.filled.length))
  const date = best(
    days.filter((column) => column.filled.length >= fullest * 0.9),
    'date',
  )
  const money = chooseMoney(profiles)
  const sign = profiles.find((column) => givesSign(column, profiles[money.amount ?? -1]))
  const [note, details] = chooseTexts(profiles.filter((column) => column !== sign))
  return { date: date?.at, ...money, sign: sign?.at, note: note?.at, details: details?.at }
}

/** The column of the running balance: by its header, or because it moves by the amounts. */
export function balanceColumn(profiles: Profile[], amount: Profile | undefined): Profile | undefined {
  const money = profiles.filter((column) => column.holds === 'money' && column !== amount)
  return (
    money.find((column) => column.role === 'balance') ??
    money.find((column) => amount && movesBy(column, amount))
  )
}

/** The first with this role that is not a second best; else any with the role; else the first. */
function best(columns: Profile[], role: Role): Profile | undefined {
  const named = columns.filter((column) => column.role === role)
  return named.find((column) => !IS_SECONDARY.test(wordsOf(column.title))) ?? named[0] ?? columns[0]
}

function chooseMoney(profiles: Profile[]): Columns {
  const named = (role: Role): Profile | undefined => {
    const columns = profiles.filter((column) => column.role === role)
    return (
      best(
        columns.filter((column) => column.holds === 'money'),
        role,
      ) ?? columns.find((column) => column.holds === 'nothing')
    )
  }
  const [amount, out, received] = [named('amount'), named('out'), named('in')]
  if (out && received && (out.filled.length || received.filled.length))
    return { out: out.at, in: received.at }
  if (amount?.filled.length) return { amount: amount.at }
  const unnamed = profiles.filter(
    (column) => !column.role && column.holds === 'money' && looksLikeAmounts(column),
  )
  const partner = (one: Profile): Profile | undefined =>
    unnamed.find((other) => other !== one && takeTurns(one, other))
  if (out?.filled.length) return { out: out.at, in: partner(out)?.at }
  if (received?.filled.length) return { out: partner(received)?.at, in: received.at }
  const moving = unnamed.filter(
    (column) => !unnamed.some((other) => other !== column && movesBy(column, other)),
  )
  const first = moving.find((column) => column.filled.some((cell) => /[.,]/.test(cell))) ?? moving[0]
  const second = first && partner(first)
  if (!first || !second) return { amount: first?.at }
  const secondIsOut = second.filled.some((cell) => readAnyMoney(cell)?.negative)
  return secondIsOut ? { out: second.at, in: first.at } : { out: first.at, in: second.at }
}

/** Account and cheque numbers are numbers too. */
function looksLikeAmounts({ filled }: Profile): boolean {
  return (
    filled.some((cell) => /\D/.test(cell)) ||
    (filled.every((cell) => /^[1-9]\d{0,5}$/.test(cell)) && new Set(filled).size > 1)
  )
}

/** Whether each row has an amount in just one of the two. */
function takeTurns(one: Profile, other: Profile): boolean {
  const has = (cell = ''): boolean => {
    const money = readAnyMoney(cell)
    return money !== undefined && !isZero(money)
  }
  return one.cells.every((cell, row) => !(has(cell) && has(other.cells[row])))
}

function movesBy(balance: Profile, amount: Profile): boolean {
  const read = moneyReader([...balance.filled, ...amount.filled])
  return signsFromBalances(amount.cells.map(read), balance.cells.map(read)) !== undefined
}

/**
 * For each row, whether the balance fell by its amount, where that shows. Undefined unless most rows show it,
 * with the oldest or the newest first.
 */
export function signsFromBalances(
  amounts: (Money | undefined)[],
  balances: (Money | undefined)[],
): (boolean | undefined)[] | undefined {
  const units = (money: Money): bigint => minorUnits(money, MAX_DECIMALS)
  const [forwards = [], backwards = []] = [-1, 1].map((earlier) =>
    amounts.map((amount, row) => {
      const [before, after] = [balances[row + earlier], balances[row]]
      if (!amount || !before || !after || isZero(amount)) return undefined
      const change = units(after) - units(before)
      return change === units(amount) || change === -units(amount) ? change < 0n : undefined
    }),
  )
  const shown = (signs: (boolean | undefined)[]): number => signs.filter((sign) => sign !== undefined).length
  const signs = shown(forwards) >= shown(backwards) ? forwards : backwards
  return shown(signs) * 2 >= amounts.length && shown(signs) > 0 ? signs : undefined
}

/** A column of "debit" and "credit" gives the sign, unless the amounts have their own. */
function givesSign({ role, filled }: Profile, amount: Profile | undefined): boolean {
  if (!amount || !filled.length || role === 'category' || role === 'payee' || role === 'text') return false
  if (role !== 'sign' && amount.filled.some((cell) => readAnyMoney(cell)?.negative)) return false
  const direction = cached(directionOf)
  // Single letters mean many things, so they count only under a header that says so, or in both directions.
  const isPlain =
    role === 'sign' || role === 'kind' || filled.some((cell) => cell.length > 1) || new Set(filled).size > 1
  return isPlain && filled.filter(direction).length >= filled.length * 0.75
}

/**
 * The other party and the description, else the most telling text. Headers decide where they can: the note is
 * part of an entry's id, and must not depend on which rows a statement happens to have.
 */
function chooseTexts(profiles: Profile[]): (Profile | undefined)[] {
  const texts = profiles.filter(
    ({ holds, filled }) => holds === 'nothing' || (holds === 'text' && !filled.every(currencyIn)),
  )
  const variety = ({ filled }: Profile): number => [...new Set(filled)].join('').replace(/\P{L}/gu, '').length
  const having = (role: Role | undefined): Profile[] => texts.filter((column) => column.role === role)
  const rank = ({ title }: Profile): number =>
    IS_SECONDARY.test(wordsOf(title)) || /refer/i.test(title) ? 2 : IS_PURPOSE.test(wordsOf(title)) ? 0 : 1
  const described = having('text').sort((a, b) => rank(a) - rank(b))
  const party = having('payee')[0] ?? having('payer')[0]
  if (party && (variety(party) || described[0]?.filled.length)) return [party, described[0]]
  const rest = [...having(undefined), ...having('kind')].sort((a, b) => variety(b) - variety(a))
  return [[...described, ...rest, ...having('category')].find(variety)]
}
