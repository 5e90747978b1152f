// Turns a statement's rows into transactions, once its columns are settled.
import type { JsonObject } from '../../json.ts'
import { asObject, asText } from '../records.ts'
import { quote, type Report } from '../report.ts'
import { dayReader, whyNoDay } from '../text/days.ts'
import type { Row } from '../text/table.ts'
import { keyword, tidy, wordsOf } from '../text/words.ts'
import { balanceOf, type Statement } from './bank-amounts.ts'
import { currencyColumnOf, currencyReader } from './bank-currency.ts'
import { sequelsOf } from './bank-notes.ts'
import { unbookedReader } from './bank-pending.ts'
import { isBlank, type Profile, titleOf } from './bank-profile.ts'
import { signAmounts } from './bank-signs.ts'
import { IS_ACCOUNT, IS_TOTAL, type Role } from './bank-words.ts'
import type { Columns } from './column-names.ts'
import { isZero, type Money, type MoneyReader, moneyReader } from './money.ts'
import type { Transaction } from './transaction.ts'

const cellOf = (row: Row, column: number | undefined): string => tidy(row.cells[column ?? -1] ?? '')

/** The columns that are read besides the chosen ones. All others that have content are reported. */
function sideColumns(rows: Row[], columns: Columns, statement: Statement, report: Report) {
  const { profiles } = statement
  const free = profiles.filter(({ at, filled }) => filled.length && !Object.values(columns).includes(at))
  const having = (role: Role): Profile | undefined => free.find((one) => one.role === role)
  const amount = profiles[columns.amount ?? columns.out ?? columns.in ?? 0] as Profile
  const paid = [columns.amount, columns.out, columns.in].flatMap((at) => profiles[at ?? -1] ?? [])
  const figures = amount.figures.map((_, row) => paid.map((side) => side.figures[row]).find(Boolean))
  const balance = balanceOf(figures, paid, statement) ?? having('balance')
  const single = {
    fee: having('fee'),
    payer: having('payer'),
    category: having('category'),
    currency: currencyColumnOf(amount, profiles, balance),
    balance,
    // As budgeting apps export. One account's own name would only make two of it and the entries before.
    account: free.find(({ title, filled }) => IS_ACCOUNT.test(keyword(title)) && new Set(filled).size > 1),
  }
  const sequels = sequelsOf(profiles[columns.details ?? columns.note ?? -1], free)
  const unbooked = unbookedReader(profiles, free, rows)
  const used = [...Object.values(single), ...sequels, ...unbooked.columns]
  for (const column of free) if (!used.includes(column)) report.unused.add(titleOf(column))
  return {
    ...single,
    sequels,
    whyUnbooked: unbooked.whyUnbooked,
    currencyOf: currencyReader(amount, single.currency),
  }
}

export function readEntries(
  rows: Row[],
  columns: Columns,
  statement: Statement,
  report: Report,
  state: JsonObject,
): Transaction[] {
  const { profiles } = statement
  const { fee, payer, category, account, balance, sequels, whyUnbooked, currencyOf } = sideColumns(
    rows,
    columns,
    statement,
    report,
  )
  const values = (...some: (number | undefined)[]): string[] =>
    some.flatMap((column) => (column === undefined ? [] : rows.map((row) => cellOf(row, column))))
  const currency = currencyOf(rows[0] as Row) ?? asText(asObject(state.settings).currency)
  const readMoney = moneyReader(
    values(columns.amount, columns.out, columns.in, balance?.at),
    report,
    currency,
  )
  const otherDates = profiles
    .filter((one) => one.holds === 'days' && one.at !== columns.date)
    .map((one) => one.at)
  const readDay = dayReader(values(columns.date), report, values(...otherDates))
  const readAmount = amountReader(columns, readMoney, values(columns.out), values(columns.in))

  const lines: { transaction: Transaction; row: Row; money: Money }[] = []
  const pending: Money[] = []
  let above: Transaction | undefined
  for (const row of rows) {
    const date = cellOf(row, columns.date)
    const texts = [columns.note, columns.details, ...sequels.map(({ at }) => at)].map((at) => cellOf(row, at))
    const hasAmount = [columns.amount, columns.out, columns.in].some(
      (column) => !isBlank(cellOf(row, column)),
    )
    const isContinuation = !date && !hasAmount && texts.some(Boolean) && !cellOf(row, balance?.at)
    if (above && isContinuation) {
      above.texts.push(...texts)
      continue
    }
    above = undefined
    const [day, money] = [readDay(date), readAmount(row)]
    const unbooked = hasAmount && whyUnbooked(row, date, texts)
    if (unbooked && typeof money !== 'string') pending.push(money)
    if (unbooked) report.leaveOut(row.line, unbooked)
    else if (!day) report.leaveOut(row.line, whyUndated(date, row))
    else if (typeof money === 'string') report.leaveOut(row.line, money)
    else if (isBalanceLine(texts.join(' '))) report.leaveOut(row.line, 'It is a balance, not an entry.')
    else {
      const currency = money.currency ?? currencyOf(row)
      above = { line: row.line, day, amount: money, texts, currency, category: cellOf(row, category?.at) }
      if (account) above.account = cellOf(row, account.at)
      lines.push({ transaction: above, row, money })
    }
  }

  const signed = signAmounts(
    lines.map(({ transaction, row, money }) => ({
      transaction,
      money,
      balance: readMoney(cellOf(row, balance?.at)),
      way: cellOf(row, columns.sign),
    })),
    {
      givenBy:
        columns.amount === undefined ? 'two columns' : columns.sign === undefined ? 'amounts' : 'directions',
      titles: profiles.map((one) => one.title),
      pending,
    },
    report,
  )
  return lines.flatMap(({ transaction, row }) => {
    if (!signed.has(transaction)) return []
    if (!transaction.amount.negative && cellOf(row, payer?.at)) transaction.texts[0] = cellOf(row, payer?.at)
    const charged = readMoney(cellOf(row, fee?.at))
    if (fee && charged && !isZero(charged))
      report.notices.add(`The column ${quote(fee.title)} has fees. They are not added to the amounts.`)
    return transaction
  })
}

/** A row's amount, or the reason that it has none. Two columns settle its sign. */
function amountReader(
  columns: Columns,
  read: MoneyReader,
  paidOut: string[],
  paidIn: string[],
): (row: Row) => Money | string {
  // Either column is written with a minus or without. The rarer way is then a reversal.
  const [spent = [], got = []] = [paidOut, paidIn].map((texts) =>
    texts.flatMap((text) => read(text) ?? []).filter((money) => !isZero(money)),
  )
  const isMostlyNegative = (some: Money[]): boolean =>
    some.filter((money) => money.negative).length * 2 > some.length
  const outIsNegative = isMostlyNegative(spent)
  const inIsNegative = isMostlyNegative(got) && spent.length > 0 && (!outIsNegative || got.length > 1)
  return (row) => {
    const texts = (columns.amount === undefined ? [columns.out, columns.in] : [columns.amount]).map(
      (column) => cellOf(row, column),
    )
    const amounts = texts.map(read)
    const unreadable = texts.find((text, at) => !amounts[at] && !isBlank(text))
    if (unreadable) return `${quote(unreadable)} is not an amount.`
    const [first, received] = amounts
    if (first && received && !isZero(first) && !isZero(received)) return 'It has both money out and money in.'
    if (received && (!first || isZero(first)))
      return { ...received, negative: received.negative !== inIsNegative }
    if (!first) return 'It has no amount.'
    return columns.amount === undefined ? { ...first, negative: first.negative === outIsNegative } : first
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
