import { recurringEntries } from '../../../../templates/budget/recurring.js'
import type { JsonObject } from '../../json.ts'
import { addedTo, type OwnRow, ownFormat, recordKind, writeOwnCsv } from '../added-fields.ts'
import { asList, asNumber, asObject, asText, recordsById } from '../records.ts'
import { ID_COLUMN } from '../text/csv-writer.ts'
import { compareDays } from '../text/days.ts'
import { keyword } from '../text/words.ts'
import { currencyIn, decimalsOf, isCode, moneyReader, SHOWS_DECIMAL_POINT, writeMoney } from './money.ts'
import type { Transaction } from './transaction.ts'

const HEADER = ['Date', 'Amount', 'Currency', 'Kind', 'Category', 'Note', ID_COLUMN]
const PAYMENT_FIELDS = 'amount decimals note category refundIn'
const ENTRY = recordKind('entry', `${PAYMENT_FIELDS} day receipt rule due deleted`)
/** What is added to a rule is that of each entry that it makes. */
const RULE = recordKind('entry', `${PAYMENT_FIELDS} every start first until from on receipt`)
const CATEGORY = recordKind('category', 'name emoji color limit decimals limits monthLimits rollover')

/** All entries by id, with those that recurring rules have made by now. */
export function entriesOf(state: JsonObject, today: string): Map<string, JsonObject> {
  return recordsById([...asList(state.entries), ...recurringEntries(state.recurring, today)])
}

export function currencyOf(state: JsonObject): string | undefined {
  const currency = asText(asObject(state.settings).currency).toUpperCase()
  return isCode(currency) ? currency : undefined
}

/** An entry's amount as a plain decimal. `usual` is the decimals of one that names none. */
export function amountOf(entry: JsonObject, usual: number): string {
  const decimals = [0, 1, 2, 3, 4].find((places) => places === entry.decimals) ?? usual
  return writeMoney(BigInt(Math.round(asNumber(entry.amount) ?? 0)), decimals)
}

export function exportBudget(state: JsonObject, today: string): string {
  const categories = recordsById(state.categories)
  const rules = recordsById(state.recurring)
  const currency = currencyOf(state)
  const decimals = decimalsOf(currency)
  const entries = [...entriesOf(state, today)]
  entries.sort(([, a], [, b]) => compareDays(asText(a.day), asText(b.day)))
  const rows = entries.map(([id, entry]): OwnRow => {
    const amount = amountOf(entry, decimals)
    const kind = amount.startsWith('-')
      ? 'spending'
      : typeof entry.refundIn === 'string'
        ? 'refund'
        : 'income'
    const category = asText({ spending: entry.category, refund: entry.refundIn, income: undefined }[kind])
    // Until a page has saved its first categories, only their ids are known.
    const name = state.categories ? asText(categories.get(category)?.name) : category
    return {
      cells: [asText(entry.day), { figure: amount }, currency, kind, name, asText(entry.note), id],
      added: {
        ...addedTo(rules.get(asText(entry.rule)), RULE),
        ...addedTo(entry, ENTRY),
        ...addedTo(categories.get(category), CATEGORY),
      },
    }
  })
  return writeOwnCsv(HEADER, rows)
}

export const budgetCsv = ownFormat(
  "a budget's own CSV",
  { required: ['date', 'amount', 'category', 'synctoolid'], header: HEADER, kinds: [ENTRY, CATEGORY] },
  (table, addedIn) => {
    const readDay = table.days('date')
    // We write a decimal point. Only the amounts themselves can show that a spreadsheet has changed it.
    const amounts = table.rows.map((row) => table.text(row, 'amount'))
    const readMoney = moneyReader(
      amounts.some((amount) => amount.includes(',')) ? amounts : [SHOWS_DECIMAL_POINT],
      table.report,
      table.rows[0] && table.text(table.rows[0], 'currency'),
    )
    return table.map(
      (row): Transaction => ({
        line: row.line,
        day: table.day(row, 'date', readDay) ?? table.refuse(row, 'date', 'a date'),
        amount: readMoney(table.text(row, 'amount')) ?? table.refuse(row, 'amount', 'an amount'),
        texts: [table.exact(row, 'note')],
        currency: currencyIn(table.text(row, 'currency')),
        category: table.exact(row, 'category'),
        own: {
          id: table.ownId(row),
          isRefund: keyword(table.text(row, 'kind')) === 'refund',
          added: addedIn(row, ENTRY),
          addedToCategory: addedIn(row, CATEGORY),
        },
      }),
    )
  },
)
