import { groupBy } from '../../collections.ts'
import type { JsonObject } from '../../json.ts'
import { DAY_MS } from '../../time.ts'
import type { Importer, Target } from '../format.ts'
import { compact, idClaimer, idMaker } from '../records.ts'
import { caseless } from '../text/words.ts'
import { bankCsv, bankTable } from './bank-csv.ts'
import { camt } from './camt.ts'
import { categorise } from './categories.ts'
import { heldIn, marksOf } from './held.ts'
import { decimalsOf, isCode, isCurrency, MAX_DECIMALS, minorUnits, writeMoney } from './money.ts'
import { ofx } from './ofx.ts'
import { budgetCsv, currencyOf, entriesOf } from './own-csv.ts'
import { dayNumber, FEW_DAYS, paymentKey, REFERENCED, type Row } from './payments.ts'
import { placeRows } from './placing.ts'
import { qif } from './qif.ts'
import type { Transaction } from './transaction.ts'

/** So that an amount in minor units is a safe integer. */
const MAX_DIGITS = 14
const MISTYPED_YEAR = '2100'

export const budget: Importer<Transaction> = {
  formats: [ofx, camt, qif, budgetCsv, bankCsv],
  anyTable: bankTable,
  additions,
}

function additions(transactions: Transaction[], target: Target): JsonObject {
  const { state } = target
  const existing = entriesOf(state, horizonOf(transactions, target.today))
  const currency = settleCurrency(transactions, existing.size > 0, target)
  const decimals = decimalsOf(currency)
  const held = heldIn(state, existing, decimals)
  const { added, transferIds, marks, imported } = placeRows(
    rowsOf(transactions, decimals, target),
    held,
    target,
  )
  const { fields, made } = categorise(
    added.filter(({ id }) => !transferIds.has(id)),
    held,
    state,
  )
  const entries = added.map((row) => {
    const { id, day, amount, decimals, text: note, account } = row
    return {
      id,
      day,
      amount,
      decimals,
      ...fields.get(row),
      ...compact({ note, account, transfer: transferIds.has(id) }),
      ...row.transaction.own?.added,
    }
  })
  const marked = marksOf(marks)
  return compact({
    entries: [...entries, ...marked.entries],
    recurring: marked.recurring.length > 0 && marked.recurring,
    categories: made.length > 0 && made,
    settings: currency && !currencyOf(state) ? { currency } : undefined,
    imported,
  })
}

/** A row may be a recurring entry that is due in a few days, or not yet by a clock that is behind. */
function horizonOf(transactions: Transaction[], today: string): string {
  const latest = transactions.reduce(
    (last, { day }) => (day > last && day < MISTYPED_YEAR ? day : last),
    today,
  )
  return new Date((dayNumber(latest) + FEW_DAYS) * DAY_MS).toISOString().slice(0, 10)
}

/** A budget that has no currency and no entries yet takes the file's commonest. Any other is pointed out. */
function settleCurrency(
  transactions: Transaction[],
  hasEntries: boolean,
  { state, report }: Target,
): string | undefined {
  const inFile = [...groupBy(transactions, ({ currency }) => currency)]
    .sort(([, a], [, b]) => b.length - a.length)
    .flatMap(([currency]) => currency ?? [])
  const chosen = currencyOf(state)
  const taken = chosen || hasEntries ? undefined : inFile.find(isCode)
  if (taken) report.notices.add(`The budget takes the file's currency, ${taken}.`)
  const currency = chosen ?? taken
  const others = inFile
    .slice(0, 20)
    .filter((written) => !currency || !isCurrency(written, currency))
    .join(', ')
  const budgetHas = currency ? `the budget is in ${currency}` : 'the budget has no currency set'
  if (others) report.notices.add(`The file has amounts in ${others}, and ${budgetHas}. Nothing is converted.`)
  return currency
}

/** Ids come from the content, so that every statement and every device gives a payment the same one. */
function rowsOf(transactions: Transaction[], usualDecimals: number, { report }: Target): Row[] {
  const [contentId, referenceId] = [idMaker(), idMaker(REFERENCED)]
  const claim = idClaimer()
  return transactions.flatMap((transaction): Row | [] => {
    const { line, day, amount, reference, own } = transaction
    const decimals = Math.max(usualDecimals, amount.fraction.length)
    if (decimals > MAX_DECIMALS)
      return report.leaveOut(line, `Its amount has more than ${MAX_DECIMALS} decimals.`)
    if (amount.whole.length + decimals > MAX_DIGITS) return report.leaveOut(line, 'Its amount is too large.')
    const units = minorUnits(amount, decimals)
    const value = writeMoney(units, decimals)
    const note = own ? transaction.texts.join('') : noteOf(transaction.texts)
    const payment = paymentKey(day, value)
    const id =
      claim(own?.id) ?? (reference ? referenceId(payment, reference) : contentId(payment, caseless(note)))
    return { transaction, id, day, amount: Number(units), decimals, text: note, value, account: '' }
  })
}

/** Banks often repeat the name, or its start, in the description. */
function noteOf(texts: string[]): string {
  const [first = '', second = '', ...rest] = texts
  const join = (...lead: string[]): string => [...lead, ...rest].filter(Boolean).join(' · ')
  if (second.toLowerCase().includes(first.toLowerCase())) return join(second)
  return first.includes(second) ? join(first) : join(first, second)
}
