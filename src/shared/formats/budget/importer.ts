import { likeNotes } from '../../../../templates/budget/like-notes.js'
import type { JsonObject } from '../../json.ts'
import type { Importer, Target } from '../format.ts'
import { asText, compact, digestId, idClaimer, idMaker, listAt, recordsById } from '../records.ts'
import { count } from '../report.ts'
import { cached, caseless, wordsOf } from '../text/words.ts'
import { bankCsv } from './bank-csv.ts'
import { camt } from './camt.ts'
import { decimalsOf, isCode, isCurrency, MAX_DECIMALS, minorUnits, writeMoney } from './money.ts'
import { ofx } from './ofx.ts'
import { amountOf, budgetCsv, currencyOf, entriesOf } from './own-csv.ts'
import { qif } from './qif.ts'
import type { Transaction } from './transaction.ts'

interface Candidate {
  transaction: Transaction
  entry: { id: string; day: string; amount: number; decimals: number }
  note: string
  /** The amount as a plain decimal. */
  value: string
}

const ENTRIES = ['entry', 'entries'] as const
const COLORS = ['green', 'orange', 'blue', 'teal', 'pink', 'violet']
/** The start of an id that was made from a bank's own reference. */
const REFERENCED = 'r'
/** So that an amount in minor units is a safe integer. */
const MAX_DIGITS = 14
const MISTYPED_YEAR = '2100'

export const budget: Importer<Transaction> = { formats: [ofx, camt, qif, budgetCsv, bankCsv], additions }

/** The same whatever the decimals: 12.50 is 12.5. */
const paymentKey = (day: string, value: string): string =>
  `${day} ${value.includes('.') ? value.replace(/\.?0*$/, '') : value}`

function additions(transactions: Transaction[], target: Target): JsonObject {
  const { state, ledger, report } = target
  const existing = entriesOf(state, horizonOf(transactions, target.today))
  const currency = settleCurrency(transactions, existing.size > 0, target)
  const decimals = decimalsOf(currency)
  const candidates = candidatesOf(transactions, decimals, target)
  const twins = twinFinder(existing, candidates, decimals)
  const categories = categoriser(state, [...existing.values()])
  let lookalikes = 0
  const entries = candidates.flatMap((candidate) => {
    const { entry, note, value } = candidate
    const isPresent = existing.has(entry.id) || twins.take(candidate)
    if (!ledger.admit(ENTRIES, entry.id, isPresent, () => ({ day: entry.day, text: note, value }))) return []
    if (twins.hasLookalike(candidate)) lookalikes++
    return {
      ...entry,
      ...categories.fieldsFor(candidate),
      ...(note && { note }),
      ...candidate.transaction.own?.added,
    }
  })
  if (lookalikes) {
    const some = count(lookalikes, ['new entry has', 'new entries have'])
    report.notices.add(
      `${some} the day and amount of one that is there, with another note. Look for doubles.`,
    )
  }
  return compact({
    entries,
    categories: categories.made.length > 0 && categories.made,
    settings: currency && !currencyOf(state) ? { currency } : undefined,
  })
}

/** A row may be a recurring entry that is not due yet by a clock that is behind. */
function horizonOf(transactions: Transaction[], today: string): string {
  return transactions.reduce((last, { day }) => (day > last && day < MISTYPED_YEAR ? day : last), today)
}

/** A budget that has no currency and no entries yet takes the file's. Any other is pointed out. */
function settleCurrency(
  transactions: Transaction[],
  hasEntries: boolean,
  { state, report }: Target,
): string | undefined {
  const inFile = [...new Set(transactions.flatMap((transaction) => transaction.currency ?? []))]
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
function candidatesOf(transactions: Transaction[], usualDecimals: number, { report }: Target): Candidate[] {
  const [contentId, referenceId] = [idMaker(), idMaker(REFERENCED)]
  const claim = idClaimer()
  return transactions.flatMap((transaction): Candidate | [] => {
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
    return { transaction, entry: { id, day, amount: Number(units), decimals }, note, value }
  })
}

/** Banks often repeat the name, or its start, in the description. */
function noteOf(texts: string[]): string {
  const [first = '', second = '', ...rest] = texts
  const join = (...lead: string[]): string => [...lead, ...rest].filter(Boolean).join(' · ')
  if (second.toLowerCase().includes(first.toLowerCase())) return join(second)
  return first.includes(second) ? join(first) : join(first, second)
}

/** Finds entries that were typed in, or came from another kind of file. Each stands for one row only. */
function twinFinder(existing: Map<string, JsonObject>, candidates: Candidate[], decimals: number) {
  const inFile = new Set(candidates.map(({ entry }) => entry.id))
  const unclaimed = new Map<string, string[]>()
  const payments = new Set<string>()
  const keyOf = (payment: string, note: string, isReferenced: boolean): string =>
    `${isReferenced} ${payment} ${caseless(note)}`
  for (const [id, entry] of existing) {
    if (inFile.has(id)) continue
    const payment = paymentKey(asText(entry.day), amountOf(entry, decimals))
    payments.add(payment)
    listAt(unclaimed, keyOf(payment, asText(entry.note), id.startsWith(`${REFERENCED}-`))).push(id)
  }
  return {
    take({ entry, value, note, transaction }: Candidate): boolean {
      const payment = paymentKey(entry.day, value)
      const take = (isReferenced: boolean): boolean =>
        Boolean(unclaimed.get(keyOf(payment, note, isReferenced))?.pop())
      // Two references of a bank are two payments, however alike.
      return payments.has(payment) && (take(false) || (!transaction.reference && take(true)))
    },
    hasLookalike: ({ entry, value }: Candidate): boolean => payments.has(paymentKey(entry.day, value)),
  }
}

/** Like notes decide, then a category that the file names. Only a budget's own export makes new ones. */
function categoriser(state: JsonObject, entries: JsonObject[]) {
  const notes = likeNotes(entries)
  const nameKey = cached((name) => wordsOf(name) || name.trim())
  const known = recordsById(state.categories)
  const byName = new Map([...known].map(([id, category]) => [nameKey(asText(category.name)), id]))
  const made: JsonObject[] = []

  function make(name: string, added: JsonObject): string {
    const plain = nameKey(name).replaceAll(' ', '-')
    const id = known.has(plain) ? digestId(plain) : plain
    byName.set(nameKey(name), id)
    made.push({ id, name, color: COLORS[made.length % COLORS.length] as string, ...added })
    return id
  }

  function fieldsFor({ transaction, entry, note }: Candidate): JsonObject {
    const { own, category = '', texts } = transaction
    const named = category.trim() ? byName.get(nameKey(category)) : undefined
    if (own && (category.trim() || own.isRefund)) {
      if (entry.amount >= 0 && !own.isRefund) return {}
      const id = category.trim() ? (named ?? make(category, own.addedToCategory)) : ''
      return entry.amount < 0 ? compact({ category: id }) : { refundIn: id }
    }
    const learnt = entries.length
      ? [note, texts[0] ?? ''].map((text) => notes.fieldsFor(text, entry.amount))
      : []
    return (
      learnt.find((fields) => Object.keys(fields).length) ?? compact({ category: entry.amount < 0 && named })
    )
  }

  return { made, fieldsFor }
}
