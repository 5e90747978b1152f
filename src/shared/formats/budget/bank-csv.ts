import type { JsonObject } from '../../json.ts'
import { settleColumns } from '../columns.ts'
import type { Format } from '../format.ts'
import { asObject, asText, digestId } from '../records.ts'
import { quote, type Report } from '../report.ts'
import { dayReader, looksLikeDay, whyNoDay } from '../text/days.ts'
import { type Row, readRows, SEARCHED_COLUMNS, soundRows } from '../text/table.ts'
import { cached, keyword, tidy, wordsOf } from '../text/words.ts'
import {
  balanceColumn,
  chooseColumns,
  isBlank,
  isMoney,
  type Profile,
  profileColumns,
} from './bank-columns.ts'
import { signAmounts } from './bank-signs.ts'
import {
  directionOf,
  IS_TOTAL,
  IS_UNBOOKED,
  namesMoney,
  ONLY_BANKS_SAY,
  type Role,
  roleOf,
} from './bank-words.ts'
import { BANK_FIELDS, type Columns } from './column-names.ts'
import { currencyIn, isZero, type Money, type MoneyReader, moneyReader } from './money.ts'
import type { Transaction } from './transaction.ts'

/** Where the table begins. Some banks write no header. */
interface Start {
  header?: Row
  line: number
}

const cellOf = (row: Row, column: number | undefined): string => tidy(row.cells[column ?? -1] ?? '')

export const bankCsv: Format<Transaction> = {
  name: "a bank's CSV",
  open(source) {
    for (const { separator, rows } of source.layouts) {
      const start = findStart(rows)
      if (start)
        return (report, state) =>
          readStatement(start, readRows(source.text, separator, report), report, state)
    }
    return undefined
  },
  // A date and a number are not a bank.
  isSure: ({ layouts }) =>
    layouts.some(({ rows }) => {
      const titles = findStart(rows)?.header?.cells ?? []
      const roles = titles.map(roleOf)
      const isBanks = roles.includes('balance') || titles.some((title) => ONLY_BANKS_SAY.test(wordsOf(title)))
      return roles.includes('date') && roles.some(namesMoney) && isBanks
    }),
}

function isEntry({ cells }: Row): boolean {
  const texts = cells.slice(0, SEARCHED_COLUMNS).map(tidy)
  const date = texts.findIndex(looksLikeDay)
  return date >= 0 && texts.some((text, at) => at !== date && isMoney(text))
}

/** Above the table there may be titles, an account's details and its balances. */
function findStart(rows: Row[]): Start | undefined {
  const named = rows.find((row) => {
    const roles = row.cells.slice(0, SEARCHED_COLUMNS).map(roleOf)
    return roles.includes('date') && roles.some(namesMoney) && !isEntry(row)
  })
  if (named) return { header: named, line: named.line + 1 }
  const entries = rows.filter(isEntry)
  const width = entries[Math.floor(entries.length / 2)]?.cells.length
  const first = entries.find((row) => row.cells.length === width)
  if (!first) return undefined
  const index = rows.indexOf(first)
  if (entries.length * 3 < rows.length - index) return undefined
  const above = rows[index - 1]
  const titles = above?.cells.map(tidy).filter(Boolean) ?? []
  const isHeader =
    titles.length >= first.cells.filter(tidy).length &&
    !titles.some((title) => isMoney(title) || looksLikeDay(title))
  return { header: isHeader ? above : undefined, line: first.line }
}

function readStatement(
  { header, line }: Start,
  all: Row[],
  report: Report,
  state: JsonObject,
): Transaction[] {
  for (const row of all) {
    // Without a header nothing shows that these are titles, and not entries that went wrong.
    if (!header && row.line < line)
      report.leaveOut(row.line, 'It has no date and amount like the rows below it.')
    else if (row.line < line && row.cells.filter(tidy).length > 2 && isEntry(row))
      report.leaveOut(row.line, "It lies above the table's header.")
  }
  const rows = soundRows(
    header,
    all.filter((row) => row.line >= line),
    report,
  )
  if (!rows.length) return []
  const profiles = profileColumns(header, rows)
  const columns = columnsFor(profiles, report, state)
  const having = (role: Role): number | undefined => {
    const column = profiles.find((one) => one.role === role && one.filled.length)?.at
    return Object.values(columns).includes(column ?? -1) ? undefined : column
  }
  const status = having('status')
  const fee = having('fee')
  const payer = having('payer')
  const category = having('category')
  const currencyOf = currencyReader(profiles, columns)
  const balance = balanceColumn(profiles, profiles[columns.amount ?? -1])?.at
  const values = (...some: (number | undefined)[]): string[] =>
    some.flatMap((column) => (column === undefined ? [] : rows.map((row) => cellOf(row, column))))
  const currency = currencyOf(rows[0] as Row) ?? asText(asObject(state.settings).currency)
  const readMoney = moneyReader(values(columns.amount, columns.out, columns.in, balance), report, currency)
  const otherDates = profiles
    .filter((one) => one.holds === 'days' && one.at !== columns.date)
    .map((one) => one.at)
  const readDay = dayReader(values(columns.date), report, values(...otherDates))
  const isUnbooked = cached((text) => IS_UNBOOKED.test(wordsOf(text)))
  const readAmount = amountReader(columns, readMoney, values(columns.out))

  const lines: { transaction: Transaction; row: Row; money: Money }[] = []
  let above: Transaction | undefined
  for (const row of rows) {
    const date = cellOf(row, columns.date)
    const texts = [cellOf(row, columns.note), cellOf(row, columns.details)]
    const hasAmount = [columns.amount, columns.out, columns.in].some(
      (column) => !isBlank(cellOf(row, column)),
    )
    const isContinuation = !date && !hasAmount && texts.some(Boolean) && !cellOf(row, balance)
    if (above && isContinuation) {
      above.texts.push(...texts)
      continue
    }
    above = undefined
    const [day, money] = [readDay(date), readAmount(row)]
    if (isUnbooked(cellOf(row, status)))
      report.leaveOut(row.line, `It is not booked: ${quote(cellOf(row, status))}.`)
    else if (!day) report.leaveOut(row.line, whyUndated(date, row))
    else if (typeof money === 'string') report.leaveOut(row.line, money)
    else if (isBalanceLine(texts.join(' '))) report.leaveOut(row.line, 'It is a balance, not an entry.')
    else {
      const currency = money.currency ?? currencyOf(row)
      above = { line: row.line, day, amount: money, texts, currency, category: cellOf(row, category) }
      lines.push({ transaction: above, row, money })
    }
  }

  const signed = signAmounts(
    lines.map(({ transaction, row, money }) => ({
      transaction,
      money,
      balance: readMoney(cellOf(row, balance)),
    })),
    {
      isSettled: columns.amount === undefined || columns.sign !== undefined,
      titles: profiles.map((one) => one.title),
    },
    report,
  )
  return lines.flatMap(({ transaction, row }) => {
    if (!signed.has(transaction)) return []
    if (!transaction.amount.negative && cellOf(row, payer)) transaction.texts[0] = cellOf(row, payer)
    const charged = readMoney(cellOf(row, fee))
    if (charged && !isZero(charged))
      report.notices.add(
        `The column ${quote(profiles[fee ?? -1]?.title ?? '')} has fees. They are not added to the amounts.`,
      )
    return transaction
  })
}

function columnsFor(profiles: Profile[], report: Report, state: JsonObject): Columns {
  const offer = {
    key: digestId(...profiles.map((column) => keyword(column.title) || column.holds)),
    titles: profiles.map((column) => column.title || `Column ${column.at + 1}`),
    examples: profiles.map((column) => column.filled[0] ?? ''),
    fields: BANK_FIELDS,
  }
  return settleColumns(offer, () => chooseColumns(profiles), report, state)
}

/** From a column of codes, or from a header such as "Amount (EUR)". */
function currencyReader(profiles: Profile[], columns: Columns): (row: Row) => string | undefined {
  const amount = columns.amount ?? columns.out ?? columns.in ?? 0
  // Of two columns that are as near, the one behind the amount wins.
  const distance = ({ at }: Profile): number => Math.abs(at - amount - 0.1)
  const codes = profiles
    .filter(
      ({ role, filled }) =>
        (!role || role === 'currency') &&
        filled.length &&
        filled.every((cell) => /^[A-Z]{3}$|^€$/.test(cell) && currencyIn(cell)),
    )
    .filter(({ title }) => !/origin|foreign|fremd|local/i.test(title))
    .sort((a, b) => distance(a) - distance(b))[0]
  const inTitle = profiles[amount]?.title
    .match(/\p{Sc}|\b[a-z]{3}\b|\beuros?\b/giu)
    ?.map(currencyIn)
    .find(Boolean)
  return (row) => inTitle ?? currencyIn(cellOf(row, codes?.at))
}

/** A row's amount, or the reason that it has none. Two columns and a sign column settle its sign. */
function amountReader(columns: Columns, read: MoneyReader, paidOut: string[]): (row: Row) => Money | string {
  const direction = cached(directionOf)
  // Money out is written with a minus or without. The rarer way is then a reversal.
  const spent = paidOut.flatMap((text) => read(text) ?? []).filter((money) => !isZero(money))
  const outIsNegative = spent.filter((money) => money.negative).length * 2 > spent.length
  return (row) => {
    const texts = (columns.amount === undefined ? [columns.out, columns.in] : [columns.amount]).map(
      (column) => cellOf(row, column),
    )
    const amounts = texts.map(read)
    const unreadable = texts.find((text, at) => !amounts[at] && !isBlank(text))
    if (unreadable) return `${quote(unreadable)} is not an amount.`
    const [first, received] = amounts
    if (!first && !received) return 'It has no amount.'
    if (columns.amount === undefined) {
      if (first && received && !isZero(first) && !isZero(received))
        return 'It has both money out and money in.'
      if (!first || (isZero(first) && received)) return received as Money
      return { ...first, negative: first.negative === outIsNegative }
    }
    if (columns.sign === undefined) return first as Money
    const way = direction(cellOf(row, columns.sign))
    return way
      ? { ...(first as Money), negative: way === 'out' }
      : `${quote(cellOf(row, columns.sign))} is neither debit nor credit.`
  }
}

function whyUndated(date: string, row: Row): string {
  const isTotal = row.cells.some((cell) => cell.length < 60 && IS_TOTAL.test(wordsOf(cell)))
  return isTotal ? 'It is a total or a balance, not an entry.' : whyNoDay(date)
}

function isBalanceLine(text: string): boolean {
  return /^((opening|closing|beginning|ending|previous|starting) balance( as of.*)?|balance (brought|carried) forward|(anfangs|end)saldo|saldo (anterior|ini[cz]iale?|finale?)|(ancien|nouveau) solde)$/i.test(
    text.trim(),
  )
}
