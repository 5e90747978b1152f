import type { Report } from '../report.ts'
import { signsFromBalances } from './bank-columns.ts'
import { isZero, type Money } from './money.ts'
import { isSpendingPositive } from './spending-sign.ts'
import { type Transaction, withSign } from './transaction.ts'

interface Line {
  transaction: Transaction
  money: Money
  balance: Money | undefined
}

/** Makes spending negative in a CSV's transactions, and returns those whose sign is known. */
export function signAmounts(
  lines: Line[],
  table: { isSettled: boolean; titles: string[] },
  report: Report,
): Set<Transaction> {
  const transactions = lines.map((line) => line.transaction)
  const signs = table.isSettled ? undefined : signsOf(lines, table.titles, report)
  return new Set(
    transactions.filter((transaction, at) => {
      const negative = signs ? signs[at] : transaction.amount.negative
      if (negative === undefined)
        report.leaveOut(transaction.line, 'Its amount has no sign, and the balances do not show it.')
      else transaction.amount = withSign(transaction.amount, negative)
      return negative !== undefined
    }),
  )
}

function signsOf(lines: Line[], titles: string[], report: Report): (boolean | undefined)[] {
  const amounts = lines.map((line) => line.money)
  const marked = amounts.filter((money) => money.isMarked)
  // Where only credits have their CR, the rest are debits; and the other way round.
  if (marked.length) {
    const restIsOut = marked.every((money) => !money.negative)
    return amounts.map((money) => (money.isSigned ? money.negative : restIsOut))
  }
  const hasMinus = amounts.some((money) => money.negative)
  const hasPlus = amounts.some((money) => money.isSigned && !money.negative)
  if (hasPlus && !hasMinus && !report.answers.spending) return amounts.map((money) => !money.isSigned)

  const isCard = titles.some((title) => /\b(card|karte|carte|tarjeta|merchant)\b/i.test(title))
  const fell = signsFromBalances(
    amounts,
    lines.map((line) => line.balance),
  )
  const agrees =
    fell?.flatMap((sign, at) => (sign === undefined ? [] : [sign === amounts[at]?.negative])) ?? []
  if (fell && !hasMinus && agrees.includes(true) && agrees.includes(false))
    return fell.map((sign, at) => sign ?? (isZero(amounts[at] as Money) ? false : undefined))
  // A card's balance may be what is owed, which rises with spending. So a rising one proves less.
  const isReversed = agrees.length > 0 && !agrees.includes(true)
  const isAsWritten =
    (hasPlus && hasMinus) || (hasMinus && !isCard && agrees.length > 0 && !agrees.includes(false))
  const shown = isReversed && !hasMinus ? 'positive' : isAsWritten ? 'negative' : undefined
  const flips = isSpendingPositive(
    lines.map((line) => line.transaction),
    report,
    { isCard, shown },
  )
  return amounts.map((money) => money.negative !== flips)
}
