import { recurringEntries } from '../../../../templates/budget/recurring.js'
import type { JsonObject } from '../../json.ts'
import { asList, asNumber, asObject, asText, recordsById } from '../records.ts'
import { type Cell, ID_COLUMN, writeCsv } from '../text/csv-writer.ts'
import { compareDays } from '../text/days.ts'
import { tableFormat } from '../text/named-table.ts'
import { keyword } from '../text/words.ts'
import { currencyIn, decimalsOf, isCode, moneyReader, SHOWS_DECIMAL_POINT, writeMoney } from './money.ts'
import type { Transaction } from './transaction.ts'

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
  const currency = currencyOf(state)
  const decimals = decimalsOf(currency)
  const rows = [...entriesOf(state, today)].map(([id, entry]): [string, ...Cell[]] => {
    const amount = amountOf(entry, decimals)
    const kind = amount.startsWith('-')
      ? 'spending'
      : typeof entry.refundIn === 'string'
        ? 'refund'
        : 'income'
    const category = asText({ spending: entry.category, refund: entry.refundIn, income: undefined }[kind])
    // Until a page has saved its first categories, only their ids are known.
    const name = state.categories ? asText(categories.get(category)?.name) : category
    return [asText(entry.day), { figure: amount }, currency, kind, name, asText(entry.note), id]
  })
  rows.sort(([day], [other]) => compareDays(day, other))
  return writeCsv(['Date', 'Amount', 'Currency', 'Kind', 'Category', 'Note', ID_COLUMN], rows)
}

export const budgetCsv = tableFormat(
  "a budget's own CSV",
  ['date', 'amount', 'category', 'synctoolid'],
  (table) => {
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
        },
      }),
    )
  },
)
