// ---- Limits: what a category may spend in a month, and what is left
import { addMonths } from '#kit'
import { NO_CATEGORY } from './state.js'

/** @import { Ledger } from './ledger.js' */
/** @import { Category } from './state.js' */
/**
 * A category in one month. `allowed` is its limit with what was `carried` over, if it has a limit.
 * @typedef {{ category: Category, spent: number, carried: number, allowed: number | undefined }} Standing
 */

/** The monthly limit in force in `month`, or 0. @param {Category} category @param {string} month */
export function usualLimit({ limit, limits }, month) {
  // Since its last change, the limit is `limit`: the field that a hand edit or an older page changes.
  if (limits.every(({ from }) => from <= month)) return limit
  return limits.findLast(({ from }) => from <= month)?.limit ?? 0
}

/** A month's own limit may be 0: spend nothing. @param {Category} category @param {string} month */
const limitIn = (category, month) =>
  category.monthLimits.get(month) ?? (usualLimit(category, month) || undefined)

/** @param {Category} category @param {string} month */
export const rollsOver = (category, month) =>
  category.rollover.findLast(({ from }) => from <= month)?.on ?? false

/** @param {Ledger} ledger @param {Category} category @param {string} month */
export const spentOn = (ledger, category, month) =>
  category === NO_CATEGORY
    ? [...ledger.totalsIn(month).byCategory].reduce(
        (sum, [key, spent]) => sum + (ledger.categories.has(key) ? 0 : spent),
        0,
      )
    : (ledger.totalsIn(month).byCategory.get(`${category.id}`) ?? 0)

/** @param {Ledger} ledger @param {Category} category @param {string} month @returns {Standing} */
export function standingOf(ledger, category, month) {
  const limit = limitIn(category, month)
  let carried = 0
  // What was left, or overspent, in the unbroken run of months that had a limit and rolled over.
  if (limit !== undefined && rollsOver(category, month)) {
    for (let past = addMonths(month, -1); rollsOver(category, past); past = addMonths(past, -1)) {
      const pastLimit = limitIn(category, past)
      if (pastLimit === undefined) break
      carried += pastLimit - spentOn(ledger, category, past)
    }
  }
  const allowed = limit === undefined ? undefined : limit + carried
  return { category, spent: spentOn(ledger, category, month), carried, allowed }
}

/** Each category, then what has none. @param {Ledger} ledger @param {string} month */
export function standingsIn(ledger, month) {
  const standings = [...ledger.categories.values()].map((category) => standingOf(ledger, category, month))
  const unsorted = ledger
    .entriesIn(month)
    .filter((entry) => !entry.isTransfer)
    .some((entry) => entry.kind !== 'income' && !ledger.categories.has(entry.category))
  return unsorted ? [...standings, standingOf(ledger, NO_CATEGORY, month)] : standings
}

/**
 * What is left of all limits, if there are any. Spending without a category may belong to any of them, so it
 * counts. A category without a limit is outside the budget.
 * @param {Standing[]} standings
 */
export function leftToSpend(standings) {
  if (standings.every(({ allowed }) => allowed === undefined)) return undefined
  return standings
    .filter(({ category, allowed }) => allowed !== undefined || category === NO_CATEGORY)
    .reduce((left, { allowed = 0, spent }) => left + allowed - spent, 0)
}
