import type { Format } from '../format.ts'
import { listAt } from '../records.ts'
import { quote, type Report } from '../report.ts'
import { isoDay, whyNoDay } from '../text/days.ts'
import { scanMarkup } from '../text/markup.ts'
import { readDecimal } from '../text/numbers.ts'
import { tidy } from '../text/words.ts'
import { type Transaction, withSign } from './transaction.ts'

interface Entry {
  line: number
  account: string
  currency?: string
  /** The texts inside, by their path from the `Ntry`. */
  values: Map<string, string[]>
}

const DETAILS = 'ntrydtls/txdtls'
const MAX_DEPTH = 20

/** CAMT.053, and the .052 and .054 that share its entries. A batch is one entry, as it is on the account. */
export const camt: Format<Transaction> = {
  name: 'a CAMT.053 statement',
  open: ({ head, text }) =>
    /<([\w-]{1,20}:)?BkToCstmr(Stmt|AcctRpt|DbtCdtNtfctn)\b/i.test(head)
      ? (report) => scan(text, report).flatMap((entry) => transactionOf(entry, report))
      : undefined,
}

function transactionOf({ line, account, currency, values }: Entry, report: Report): Transaction | [] {
  const all = (...paths: string[]): string[] => paths.map((path) => values.get(path)).find(Boolean) ?? []
  const first = (...paths: string[]): string => all(...paths)[0] ?? ''
  const status = first('sts', 'sts/cd')
  if (/^(PDNG|INFO|FUTR)$/i.test(status)) return report.leaveOut(line, `It is not booked: ${quote(status)}.`)
  const date = first('bookgdt/dt', 'bookgdt/dttm', 'valdt/dt', 'valdt/dttm')
  const day = isoDay(date)
  const amount = readDecimal(first('amt'), '.')
  const direction = first('cdtdbtind').toUpperCase()
  if (!day) return report.leaveOut(line, whyNoDay(date))
  if (!amount) return report.leaveOut(line, `${quote(first('amt'))} is not an amount.`)
  if (direction !== 'DBIT' && direction !== 'CRDT')
    return report.leaveOut(line, 'It is marked neither debit nor credit.')
  const party = `${DETAILS}/rltdpties/${direction === 'DBIT' ? 'cdtr' : 'dbtr'}`
  const purpose = all(
    `${DETAILS}/rmtinf/ustrd`,
    `${DETAILS}/addtltxinf`,
    'addtlntryinf',
    `${DETAILS}/rmtinf/strd/cdtrrefinf/ref`,
  )
  const reference = first('acctsvcrref')
  return {
    line,
    day,
    amount: withSign(amount, direction === 'DBIT'),
    texts: [[...new Set(all(`${party}/nm`, `${party}/pty/nm`))].join(', '), purpose.join(' ')],
    currency,
    account: account || undefined,
    reference: /^(|NONREF|NOTPROVIDED)$/i.test(reference) ? undefined : `${account} ${reference}`,
  }
}

function scan(text: string, report: Report): Entry[] {
  const entries: Entry[] = []
  let path: string[] = []
  let [account, content] = ['', '']
  let entry: Entry | undefined
  scanMarkup(
    text,
    'xml',
    {
      open(name, attributes, line) {
        content = ''
        if (name === 'ntry') {
          if (entry) report.leaveOut(entry.line, 'It has no end.')
          entry = { line, account, values: new Map() }
          path = []
        } else if (path.length < MAX_DEPTH) path.push(name)
        if (entry && name === 'amt' && path.length === 1) entry.currency = attributes.get('ccy')
      },
      close(name) {
        const value = tidy(content.trim())
        content = ''
        if (entry && name === 'ntry') {
          entries.push(entry)
          entry = undefined
        } else if (entry && value) listAt(entry.values, path.join('/')).push(value)
        else if (value && /(^|\/)acct\/id\/(iban|othr\/id)$/.test(path.join('/'))) account = value
        if (path.includes(name)) path.length = path.lastIndexOf(name)
      },
      text(part) {
        content += part
      },
    },
    report,
  )
  if (entry) report.leaveOut(entry.line, 'It has no end. The file may be cut short.')
  else if (!/Document>/i.test(text.slice(-4096)))
    report.notices.add('The statement has no end. The file may be cut short.')
  return entries
}
