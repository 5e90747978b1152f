// ---- The state
//
// entries: [{
//   id, day: '2026-03-01', note,
//   amount: -1250, decimals: 2,    whole minor units, here 12.50 spent; money that came in is positive
//   category,                      of spending: the id of a category, if it has one
//   refundIn,                      makes money that came in a refund: the id of its category, or ''
//   account,                       the name of its account, if it has one
//   transfer: true,                between the owner's accounts: neither spending nor income
//   receipt: { file, name, type, size },   a photo or a PDF in data/files
// }]
// categories: [{
//   id, name, emoji, color,
//   limit: 40000, decimals: 2,                            the monthly limit as it is now, if it has one
//   limits: [{ id, from: '2026-03', limit, decimals }],   what it has been from each month on
//   monthLimits: { '2026-12': { limit, decimals } },      for one month alone
//   rollover: { '2026-03': true },                        switched on or off from that month on
// }]
// recurring: [{
//   id, every: 'month', start, first, until,    counted from the day `start`; none before `first` or after `until`
//   amount, decimals, note, category, refundIn, account, transfer,
//   from: { '2026-06-01': { amount } },         changes from a day on
//   on: { '2026-04-01': { deleted: true } },    changes to one day's entry
// }]
// settings: { currency: 'EUR' }
//
// Each amount keeps the `decimals` it was entered with, so a change of currency never turns 12.50 into 1250.
// Totals are worked out, never stored. To add a field: readEntry, fieldsToSave, entryFields, takeEntry.
import { asArray, asDay, asNumber, asObject, asText, memo, records } from '#kit'

/**
 * @typedef {Record<string, any>} Stored  The state or a record in it. After a hand edit it may hold anything.
 * @typedef {'spending' | 'income' | 'refund'} Kind
 * @typedef {ReturnType<typeof readEntry>} Entry
 * @typedef {ReturnType<typeof readCategory>} Category
 */

export const INITIAL = {
  entries: [],
  categories: [
    { id: 'groceries', name: 'Groceries', emoji: '🥕', color: 'green' },
    { id: 'eating-out', name: 'Eating out', emoji: '🍜', color: 'orange' },
    { id: 'home', name: 'Home', emoji: '🏠', color: 'blue' },
    { id: 'transport', name: 'Transport', emoji: '🚲', color: 'teal' },
    { id: 'fun', name: 'Fun', emoji: '🎈', color: 'pink' },
  ],
  settings: {},
}

export const COLORS = ['green', 'blue', 'violet', 'pink', 'orange', 'teal']

/** One of a record's amounts, in the minor units of a currency with `decimals`. */
function amountOf(/** @type {Stored} */ record, /** @type {string} */ field, /** @type {number} */ decimals) {
  const amount = asNumber(record[field], 0)
  const entered = [0, 1, 2, 3, 4].includes(record.decimals) ? record.decimals : decimals
  const size = Math.round((Math.abs(amount) * 10 ** decimals) / 10 ** entered)
  return Number.isSafeInteger(size) ? Math.sign(amount) * size || 0 : 0
}

// The readers give a record with every field present and sound, whatever a hand edit did to it.

export const readEntry = memo((/** @type {Stored} */ record, /** @type {number} */ decimals) => {
  const amount = amountOf(record, 'amount', decimals)
  const isRefund = ['string', 'number'].includes(typeof record.refundIn)
  /** @type {Kind} */
  const kind = amount <= 0 ? 'spending' : isRefund ? 'refund' : 'income'
  return {
    record,
    id: record.id,
    day: asDay(record.day, ''),
    amount,
    kind,
    category: asText({ spending: record.category, refund: record.refundIn, income: '' }[kind]),
    note: asText(record.note),
    account: asText(record.account).trim(),
    isTransfer: record.transfer === true,
  }
})

const isMonth = (/** @type {unknown} */ month) => /^\d{4}-(0[1-9]|1[0-2])$/.test(asText(month))

/** The rows of a category's `limits`, the earliest first. @param {Stored} record @returns {Stored[]} */
export const limitRowsOf = (record) =>
  asArray(record.limits)
    .filter((row) => isMonth(row?.from))
    .sort((one, other) => one.from.localeCompare(other.from))

export const readCategory = memo((/** @type {Stored} */ record, /** @type {number} */ decimals) => {
  const limitOf = (/** @type {unknown} */ holder) =>
    Math.max(0, amountOf(asObject(holder), 'limit', decimals))
  const byMonth = (/** @type {unknown} */ map) =>
    Object.entries(asObject(map))
      .filter(([month]) => isMonth(month))
      .sort(([one], [other]) => one.localeCompare(other))
  return {
    id: record.id,
    name: asText(record.name).trim() || 'Untitled',
    emoji: asText(record.emoji),
    color: COLORS.includes(record.color) ? `${record.color}` : COLORS[1],
    limit: limitOf(record),
    limits: limitRowsOf(record).map((row) => ({ from: `${row.from}`, limit: limitOf(row) })),
    monthLimits: new Map(byMonth(record.monthLimits).map(([month, holder]) => [month, limitOf(holder)])),
    rollover: byMonth(record.rollover).map(([from, on]) => ({ from, on: on === true })),
  }
})

export const NO_CATEGORY = { ...readCategory({ id: '', name: 'No category', emoji: '🧾' }, 0), color: 'grey' }
const INCOME = readCategory({ name: 'Income', emoji: '💰', color: 'green' }, 0)
const TRANSFER = { ...readCategory({ name: 'Transfer', emoji: '⇄' }, 0), color: 'grey' }

/** The categories, by their id as text. */
export const readCategories = memo(
  (/** @type {unknown} */ list, /** @type {number} */ decimals) =>
    new Map(records(list).map((record) => [`${record.id}`, readCategory(record, decimals)])),
)

/** @param {Entry} entry @param {Map<string, Category>} categories */
export const categoryOf = (entry, categories) =>
  entry.isTransfer
    ? TRANSFER
    : entry.kind === 'income'
      ? INCOME
      : (categories.get(entry.category) ?? NO_CATEGORY)
