import { groupBy } from '../../collections.ts'
import { quote, type Report } from '../report.ts'
import { fallsOf } from './bank-evidence.ts'
import { figureOf } from './bank-profile.ts'
import { directionOf, directionOfKind } from './bank-words.ts'
import { isZero, type Money } from './money.ts'
import { isSpendingPositive } from './spending-sign.ts'
import { type Transaction, withSign } from './transaction.ts'

interface Line {
  transaction: Transaction
  money: Money
  balance: Money | undefined
  /** What the column of directions says. */
  way: string
}

interface Table {
  givenBy: 'two columns' | 'directions' | 'amounts'
  titles: string[]
  /** The amounts of rows that are not booked. They are mostly purchases. */
  pending: Money[]
}

/** Whether an amount is negative, or why that is not known. */
type Sign = boolean | string

/** Makes spending negative in a table's transactions, and returns those whose sign is known. */
export function signAmounts(lines: Line[], table: Table, report: Report): Set<Transaction> {
  const signs: Sign[] =
    table.givenBy === 'amounts'
      ? signsOf(lines, table, report)
      : table.givenBy === 'directions'
        ? signsByWays(lines, report)
        : lines.map(({ money }) => money.negative)
  const signed = new Set<Transaction>()
  for (const [at, { transaction }] of lines.entries()) {
    const sign = signs[at] as Sign
    if (typeof sign === 'string') report.leaveOut(transaction.line, sign)
    else signed.add(Object.assign(transaction, { amount: withSign(transaction.amount, sign) }))
  }
  return signed
}

function fallsIn(lines: Line[]): (boolean | undefined)[] | undefined {
  return fallsOf(
    lines.map(({ money }) => figureOf(money)),
    lines.map(({ balance }) => figureOf(balance)),
    lines.map(({ transaction }) => transaction.day),
  )
}

/** Where only one direction is named, and one other value is not, that value is the other direction. */
function signsByWays(lines: Line[], report: Report): Sign[] {
  const groups = [...groupBy(lines, ({ way }) => way)].sort(([, a], [, b]) => b.length - a.length)
  const ways = new Map(groups.map(([way]) => [way, directionOf(way) ?? directionOfKind(way)]))
  const [known, other] = new Set([...ways.values()].filter(Boolean))
  if (known) {
    const [unknown, ...more] = [...ways.keys()].filter((way) => !ways.get(way))
    const opposite = other || more.length ? undefined : known === 'in' ? 'out' : 'in'
    if (opposite && unknown) report.notices.add(`${quote(unknown)} was taken as money ${opposite}.`)
    return lines.map(({ way }) => {
      const direction = ways.get(way) ?? opposite
      return direction ? direction === 'out' : `${quote(way)} is neither debit nor credit.`
    })
  }
  const [commonest] = groups[0] ?? []
  const falls = fallsIn(lines)?.filter((fell, at) => fell !== undefined && lines[at]?.way === commonest)
  const isOut = isSpendingPositive(
    lines.map(({ transaction, way }) => ({
      ...transaction,
      amount: withSign(transaction.amount, way !== commonest),
    })),
    report,
    { isOpen: true, shown: falls?.length && falls.every(Boolean) ? 'positive' : undefined },
  )
  return lines.map(({ way }) => (way === commonest) === isOut)
}

function signsOf(lines: Line[], { titles, pending }: Table, report: Report): Sign[] {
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
  const fell = fallsIn(lines)
  const agrees =
    fell?.flatMap((sign, at) => (sign === undefined ? [] : [sign === amounts[at]?.negative])) ?? []
  if (fell && !hasMinus && agrees.includes(true) && agrees.includes(false))
    return fell.map(
      (sign, at) =>
        sign ?? (!isZero(amounts[at] as Money) && 'Its amount has no sign, and the balances do not show it.'),
    )
  // A card's balance may be what is owed, which rises with spending. So a rising one proves less.
  const isReversed = agrees.length > 0 && !agrees.includes(true)
  const isAsWritten =
    (hasPlus && hasMinus) ||
    (!isCard && pending.length > 0 && pending.every((money) => money.negative)) ||
    (hasMinus && !isCard && agrees.length > 0 && !agrees.includes(false))
  const shown = isReversed && !hasMinus ? 'positive' : isAsWritten ? 'negative' : undefined
  const flips = isSpendingPositive(
    lines.map((line) => line.transaction),
    report,
    { isCard, shown },
  )
  return amounts.map((money) => money.negative !== flips)
}
