import { quote, type Report } from '../report.ts'
import { wordsOf } from '../text/words.ts'
import { isZero, minorUnits, writeMoney } from './money.ts'
import type { Transaction } from './transaction.ts'

export const PAYS_OFF_CARD =
  /\b(thank you|payment received|autopay|refund|ausgleich|zahlung erhalten|remboursement)\b/
export const IS_INCOME =
  /\b(salary|payroll|wages?|gehalt|lohn|salaire|nomina|salario|stipendio|salaris|lon|palkka|wynagrodzenie)\b/

/**
 * Whether a statement shows spending as positive, as those of many cards do. Most lines of any statement are
 * spending, so mostly negative amounts settle it. Where they look like a card's, it is asked.
 */
export function isSpendingPositive(
  transactions: Transaction[],
  report: Report,
  evidence: SignEvidence = {},
): boolean {
  const moving = transactions.filter(({ amount }) => !isZero(amount))
  const positive = moving.filter(({ amount }) => !amount.negative)
  const negative = moving.filter(({ amount }) => amount.negative)
  const example = positive[0] ?? negative[0]
  if (!example) return false
  const says = (some: Transaction[], pattern: RegExp): boolean =>
    some.slice(0, 2000).some(({ texts }) => pattern.test(wordsOf(texts.join(' '))))
  const looksLikeCard =
    evidence.isCard || says(negative, PAYS_OFF_CARD) || positive.length >= negative.length * 3
  const isInDoubt =
    evidence.isOpen ||
    !negative.length ||
    (positive.length >= negative.length && looksLikeCard && !says(positive, IS_INCOME))
  const amount = writeMoney(minorUnits(example.amount, 2), 2)
  const [asWritten, reversed] = example.amount.negative ? ['spent', 'received'] : ['received', 'spent']
  const answer = report.choose({
    name: 'spending',
    question: `Was ${amount} for ${quote(example.texts.find(Boolean) ?? example.day)} spent or received?`,
    options: [
      { value: 'negative', label: `It was ${asWritten}: spending is negative` },
      { value: 'positive', label: `It was ${reversed}: spending is positive` },
    ],
    answer: evidence.shown ?? (isInDoubt ? undefined : 'negative'),
  })
  return answer === 'positive'
}

interface SignEvidence {
  isCard?: boolean
  /** Whether the signs only part two kinds of row, so that the amounts show nothing. */
  isOpen?: boolean
  /** What something besides the amounts says. */
  shown?: 'negative' | 'positive'
}
