import type { Format } from '../format.ts'
import { MAX_ROWS, tooManyRows } from '../limits.ts'
import { quote, type Report } from '../report.ts'
import { dayReader, whyNoDay } from '../text/days.ts'
import { nextLineStart, tidy } from '../text/words.ts'
import { moneyReader } from './money.ts'
import { isSpendingPositive } from './spending-sign.ts'
import { type Transaction, withSign } from './transaction.ts'

interface Written {
  line: number
  /** The first line of each letter. Splits repeat theirs, and add up to the record's own amount. */
  fields: Map<string, string>
}

/** Lists of accounts, categories and the like, whose lines use the same letters. */
const NOT_ENTRIES = /^!(account|type: ?(cat|class|memorized|security|prices|tag|invitem|template))/i

export const qif: Format<Transaction> = {
  name: 'a QIF statement',
  open({ head, text }) {
    const isQif =
      /^ *!(type:|account|option:)/im.test(head) ||
      (/^D ?\d/m.test(head) && /^T-?\d/m.test(head) && /^\^/m.test(head))
    return isQif ? (report) => read(text, report) : undefined
  },
}

function read(text: string, report: Report): Transaction[] {
  const written = scan(text, report)
  const field = ({ fields }: Written, letter: string): string => fields.get(letter) ?? ''
  const amountOf = (one: Written): string => field(one, 'T') || field(one, 'U')
  const readDay = dayReader(
    written.map((one) => field(one, 'D')),
    report,
  )
  const readMoney = moneyReader(written.map(amountOf), report)
  const transactions = written.flatMap((one): Transaction | [] => {
    const [day, amount] = [readDay(field(one, 'D')), readMoney(amountOf(one))]
    if (!day) return report.leaveOut(one.line, whyNoDay(field(one, 'D')))
    if (!amount)
      return report.leaveOut(
        one.line,
        amountOf(one) ? `${quote(amountOf(one))} is not an amount.` : 'It has no amount.',
      )
    if (/^opening balance$/i.test(field(one, 'P')))
      return report.leaveOut(one.line, 'It is a balance, not an entry.')
    return {
      line: one.line,
      day,
      amount,
      texts: [field(one, 'P'), field(one, 'M')],
      category: field(one, 'L').split(/[:/]/)[0],
    }
  })
  // QIF says that spending is negative. Some card issuers do not care.
  const isCard = /^ *!type: ?ccard/im.test(text)
  const flips = isCard ? isSpendingPositive(transactions, report) : report.answers.spending === 'positive'
  return transactions.map((one) => ({ ...one, amount: withSign(one.amount, one.amount.negative !== flips) }))
}

function scan(text: string, report: Report): Written[] {
  const written: Written[] = []
  let section = ''
  let current: Written | undefined
  const finish = (): void => {
    if (current && /invst/i.test(section)) report.leaveOut(current.line, 'It is a trade in securities.')
    else if (current && !NOT_ENTRIES.test(section) && written.push(current) > MAX_ROWS) throw tooManyRows()
    current = undefined
  }
  for (let [at, line] = [0, 1]; at < text.length; line++) {
    const end = nextLineStart(text, at)
    const content = tidy(text.slice(at, end).trimEnd())
    const letter = content.charAt(0).toUpperCase()
    at = end
    if (line % 10_000 === 0) report.onProgress(at / text.length)
    // A second date means that the ^ between two records is missing.
    if (letter === '^' || letter === '!' || (letter === 'D' && current?.fields.has('D'))) finish()
    if (letter === '!') section = /^!(option|clear)/i.test(content) ? section : content
    else if (letter && letter !== '^') {
      current ??= { line, fields: new Map() }
      if (!current.fields.has(letter)) current.fields.set(letter, content.slice(1).trim())
    }
  }
  if (current) report.notices.add('The last record has no closing ^. The file may be cut short.')
  finish()
  return written
}
