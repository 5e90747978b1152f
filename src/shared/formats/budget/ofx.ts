import type { Format } from '../format.ts'
import { quote, type Report } from '../report.ts'
import { isoDay, whyNoDay } from '../text/days.ts'
import { scanMarkup } from '../text/markup.ts'
import { tidy } from '../text/words.ts'
import { currencyIn, moneyReader, SHOWS_DECIMAL_POINT } from './money.ts'
import { type Transaction, withSign } from './transaction.ts'

interface Written {
  line: number
  account: string
  currency: string
  fields: Map<string, string>
}

/** Not PAYMENT, which on a card's statement brings money in. */
const TAKES_MONEY = /^(debit|fee|srvchg|atm|pos|check|cash|directdebit|repeatpmt)$/i

/** Version 1 is SGML, whose fields are never closed; version 2 is XML. QFX is either. */
export const ofx: Format<Transaction> = {
  name: 'an OFX statement',
  open: ({ head, text }) =>
    /^\s*OFXHEADER|<OFX[\s>]/i.test(head) ? (report) => read(text, report) : undefined,
}

function read(text: string, report: Report): Transaction[] {
  const written = scan(text, report)
  const field = ({ fields }: Written, name: string): string => tidy(fields.get(name) ?? '')
  // The standard allows no thousands marks, so "1.250" has decimals unless other amounts say otherwise.
  const amounts = written.map((one) => field(one, 'trnamt'))
  const hasCommas = amounts.some((amount) => amount.includes(','))
  const readMoney = moneyReader(hasCommas ? amounts : [...amounts, SHOWS_DECIMAL_POINT], report)
  // Against the standard, some banks leave the sign to the type.
  const isUnsigned = !amounts.some((amount) => readMoney(amount)?.negative)
  const takesMoney = (one: Written): boolean => TAKES_MONEY.test(field(one, 'trntype'))
  if (isUnsigned && written.some(takesMoney))
    report.notices.add('No amount is negative, so debits were told by their type.')
  return written.flatMap((one): Transaction | [] => {
    const date = field(one, 'dtposted') || field(one, 'dtuser')
    const [day, amount] = [isoDay(date), readMoney(field(one, 'trnamt'))]
    if (!day) return report.leaveOut(one.line, whyNoDay(date))
    if (!amount) return report.leaveOut(one.line, `${quote(field(one, 'trnamt'))} is not an amount.`)
    const reference = field(one, 'fitid')
    return {
      line: one.line,
      day,
      amount: isUnsigned ? withSign(amount, takesMoney(one)) : amount,
      texts: [field(one, 'name'), field(one, 'memo')],
      currency: currencyIn((one.fields.has('currency') && field(one, 'cursym')) || one.currency),
      account: one.account || undefined,
      reference: /^0*$/.test(reference) ? undefined : `${one.account} ${reference}`,
    }
  })
}

function scan(text: string, report: Report): Written[] {
  const written: Written[] = []
  const statement = new Map<string, string>()
  let current: Written | undefined
  let tag = ''
  scanMarkup(
    text,
    'xml',
    {
      open(name, _, line) {
        tag = name
        if (name === 'stmttrn') {
          const account = tidy(statement.get('acctid') ?? '')
          const currency = tidy(statement.get('curdef') ?? '')
          current = { line, account, currency, fields: new Map() }
          written.push(current)
        } else if (name === 'stmttrnp') report.leaveOut(line, 'It is not booked yet.')
        else if (name === 'invtran') report.leaveOut(line, 'It is a trade in securities.')
        else (current?.fields ?? statement).set(name, '')
      },
      close(name) {
        tag = ''
        if (name === 'stmttrn' || name === 'banktranlist') current = undefined
      },
      text(part) {
        const fields = current?.fields ?? statement
        if (tag) fields.set(tag, (fields.get(tag) ?? '') + part)
      },
    },
    report,
  )
  if (current) report.leaveOut((written.pop() as Written).line, 'It has no end. The file may be cut short.')
  else if (!/<\/OFX>/i.test(text.slice(-4096)))
    report.notices.add('The statement has no end. The file may be cut short.')
  return written
}
