// ---- The ledger: the entries by month, and their totals
//
// A month that did not change keeps its list, and so its totals. Adding an entry costs one month's work,
// however many years there are. A month's records are read when it is first asked for.
import { addMonths, asArray, asDay, asText, fold, memo, records } from '#kit'
import { likeNotes } from './like-notes.js'
import { currencyOf } from './money.js'
import { recurringEntries } from './recurring.js'
import { categoryOf, readCategories, readEntry } from './state.js'

/** @import { Entry, Stored } from './state.js' */
/**
 * @typedef {Map<string, Stored[]>} Months  Records without a date are in the month ''.
 * @typedef {ReturnType<typeof ledgerOf>} Ledger
 */

/** @type {Entry[]} */
const NO_ENTRIES = []

const readEntries = memo((/** @type {Stored[] | undefined} */ rows, /** @type {number} */ decimals) =>
  rows?.map((row) => readEntry(row, decimals)),
)

/** Adds records to `months`, where each month that gains one gets a new list. */
function addToMonths(/** @type {Months} */ months, /** @type {Stored[]} */ rows) {
  const renewed = new Set()
  for (const row of rows) {
    const month = asDay(row.day, '').slice(0, 7)
    if (!renewed.has(month)) months.set(month, [...(months.get(month) ?? [])])
    renewed.add(month)
    months.get(month)?.push(row)
  }
  return months
}

/** The version of `entries` that was indexed last. The next one mostly differs by a row at its end. */
let indexed = {
  rows: /** @type {any[]} */ ([]),
  ids: new Set(),
  months: /** @type {Months} */ (new Map()),
}
/** Made when a note is first typed. @type {ReturnType<typeof likeNotes> | undefined} */
let knownNotes

const writtenMonths = memo((/** @type {unknown} */ list) => {
  const rows = [...asArray(list)]
  const { ids, months: before } = indexed
  const added = rows.slice(indexed.rows.length)
  const onlyAdds =
    indexed.rows.every((row, at) => row === rows[at]) &&
    added.every((row) => asText(row?.id) && !ids.has(row.id) && ids.add(row.id))
  if (onlyAdds) {
    for (const row of added) knownNotes?.learn(row)
    indexed = { rows, ids, months: addToMonths(new Map(before), added) }
    return indexed.months
  }
  const months = addToMonths(new Map(), records(list))
  for (const [month, entries] of months) {
    const old = before.get(month)
    if (old?.length === entries.length && old.every((entry, at) => entry === entries[at]))
      months.set(month, old)
  }
  knownNotes = undefined
  indexed = { rows, ids: new Set(records(list).map((row) => row.id)), months }
  return months
})

const recurringMonths = memo((/** @type {unknown} */ rules, /** @type {string} */ day) =>
  addToMonths(new Map(), recurringEntries(rules, day)),
)

const newestFirst = memo((/** @type {Entry[]} */ written, /** @type {Entry[]} */ recurring) =>
  [...recurring, ...written]
    .reverse()
    .sort((one, other) => Number(one.day < other.day) - Number(one.day > other.day)),
)

/** A refund is taken off the spending, in all and in its category. It is no income. A transfer is neither. */
const totalsOf = memo((/** @type {Entry[]} */ entries) => {
  const totals = { spent: 0, earned: 0, byCategory: /** @type {Map<string, number>} */ (new Map()) }
  for (const { kind, amount, category, isTransfer } of entries) {
    if (isTransfer) continue
    if (kind === 'income') totals.earned += amount
    else {
      totals.spent -= amount
      totals.byCategory.set(category, (totals.byCategory.get(category) ?? 0) - amount)
    }
  }
  return totals
})

const accountsOf = memo((/** @type {Stored[]} */ rows) => [
  ...new Set(rows.map(({ account }) => asText(account).trim())),
])

/** The spending among `entries` whose note is like `note`. */
const spendingLike = memo((/** @type {Entry[]} */ entries, /** @type {string} */ note) => {
  const notes = likeNotes([{ note, amount: -1, category: 'alike' }])
  return entries.filter(
    (entry) => entry.kind === 'spending' && !entry.isTransfer && notes.fieldsFor(entry.note, -1).category,
  )
})

const searchTextOf = memo(
  (/** @type {Entry} */ entry, /** @type {string} */ name, /** @type {number} */ decimals) => {
    const size = (Math.abs(entry.amount) / 10 ** decimals).toFixed(decimals)
    const kind = entry.kind === 'refund' ? 'refund' : ''
    return fold(`${entry.note} ${name} ${kind} ${entry.day} ${size} ${size.replace('.', ',')}`)
  },
)

const searchMonth = memo(
  (
    /** @type {Entry[]} */ entries,
    /** @type {string} */ query,
    /** @type {unknown} */ categoryList,
    /** @type {number} */ decimals,
    /** @type {boolean} */ withAccounts,
  ) => {
    const [words, categories] = [fold(query).split(/\s+/), readCategories(categoryList, decimals)]
    return entries.filter((entry) => {
      const text = searchTextOf(entry, categoryOf(entry, categories).name, decimals)
      const account = withAccounts ? fold(entry.account) : ''
      return words.every((word) => text.includes(word) || account.includes(word))
    })
  },
)

/** The state as it reads on `day`. @param {Stored} state @param {string} day */
export function ledgerOf(state, day) {
  const { decimals } = currencyOf(state.settings)
  const written = writtenMonths(state.entries)
  const recurring = recurringMonths(state.recurring, day)

  /** @param {string} month */
  function entriesIn(month) {
    const [typed, made] = [written, recurring].map((months) => readEntries(months.get(month), decimals))
    return newestFirst(typed ?? made ?? NO_ENTRIES, (typed && made) ?? NO_ENTRIES)
  }

  // Entries without an account count as one.
  const accounts = new Set([...written.values(), ...recurring.values()].flatMap((rows) => accountsOf(rows)))
  const hasAccounts = accounts.size > 1

  return {
    /** The accounts' names. None while there is only one account, so that the page says nothing of it. */
    accounts: hasAccounts ? [...accounts].filter(Boolean).sort() : [],
    /** Those that have entries. */
    months: () => [...new Set([...written.keys(), ...recurring.keys()])].filter(Boolean),
    /** The other entries with a like note and no category. @param {Entry} entry */
    unsortedLike({ id, note }) {
      return [...written.values()]
        .flatMap((rows) => spendingLike(readEntries(rows, decimals) ?? NO_ENTRIES, note))
        .filter((other) => other.id !== id && !this.categories.has(other.category))
    },
    isEmpty: written.size + recurring.size === 0,
    categories: readCategories(state.categories, decimals),
    entriesIn,
    /** @param {string} month */
    totalsIn: (month) => totalsOf(entriesIn(month)),
    /** Looks in all months. @param {string} query */
    search: (query) =>
      [...new Set([...written.keys(), ...recurring.keys()])]
        .sort()
        .reverse()
        .flatMap((month) => searchMonth(entriesIn(month), query, state.categories, decimals, hasAccounts)),
    /** The id of the category that like notes had, or ''. @param {string} note @param {boolean} isRefund */
    suggestCategory(note, isRefund) {
      knownNotes ??= likeNotes(indexed.rows)
      const sources = [knownNotes, likeNotes(state.recurring)]
      const signs = isRefund ? [1, -1] : [-1]
      const guesses = signs.flatMap((sign) =>
        sources.flatMap((notes) => Object.values(notes.fieldsFor(note, sign, { loosely: true }))),
      )
      return guesses.find((guess) => this.categories.has(guess)) ?? ''
    },
  }
}

/**
 * The average of those `months` that are whole, if any is. The present one is not, nor one in which the entries
 * begin after its first week or break off before its last.
 * @param {Ledger} ledger @param {string[]} months @param {string} present
 */
export function averageSpent(ledger, months, present) {
  const daysIn = (/** @type {string} */ month) =>
    ledger.entriesIn(month).flatMap(({ day, isTransfer }) => (isTransfer ? [] : Number(day.slice(8, 10))))
  const whole = months.filter((month) => {
    const [before, days, after] = [-1, 0, 1].map((step) => daysIn(addMonths(month, step)))
    const fromItsStart = before.length > 0 || days.some((day) => day <= 7)
    const toItsEnd = after.length > 0 || days.some((day) => day >= 22)
    return month < present && days.length > 0 && fromItsStart && toItsEnd
  })
  if (whole.length === 0) return undefined
  return Math.round(whole.reduce((sum, month) => sum + ledger.totalsIn(month).spent, 0) / whole.length)
}

/** The latest month in which `after` has new entries, unless `shown` has some. @param {unknown} before @param {unknown} after @param {string} shown */
export function monthThatGained(before, after, shown) {
  const known = new Set(records(before).map((record) => record.id))
  const gained = records(after).flatMap((record) =>
    known.has(record.id) ? [] : asDay(record.day, '').slice(0, 7),
  )
  return gained.includes(shown) ? shown : gained.sort().at(-1) || shown
}
