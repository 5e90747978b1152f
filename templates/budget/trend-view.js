// ---- The last twelve months
import { addMonths, chart, formatDay } from '#kit'
import { html, nothing } from '#synctool'
import { averageSpent } from './ledger.js'
import { spentOn } from './limits.js'
import { money, nameMonth, thisMonth } from './store.js'

/** @import { Ledger } from './ledger.js' */
/** @import { Category } from './state.js' */

const yearUpTo = (/** @type {string} */ month) =>
  Array.from({ length: 12 }, (_, at) => addMonths(month, at - 11))

/** @param {string} label @param {string[]} months @param {(month: string) => number | number[]} figuresIn @param {string[]} [series] */
const moneyChart = (label, months, figuresIn, series) =>
  chart({
    kind: 'bars',
    label,
    series,
    points: months.map((month) => ({
      label: nameMonth(month),
      short: formatDay(month, { month: 'narrow' }),
      value: figuresIn(month),
    })),
    format: (amount) => money(amount),
    formatAxis: (amount) =>
      money(amount, { notation: 'compact', minimumFractionDigits: 0, maximumFractionDigits: 1 }),
  })

/** @param {Ledger} ledger @param {string} month */
export function trendView(ledger, month) {
  const used = yearUpTo(month).filter((key) => ledger.entriesIn(key).length > 0)
  if (used.length === 0)
    return html`<h2>Trend</h2><p class="muted hint">Spending and income will show here, month by month.</p>`
  const average = averageSpent(ledger, used, thisMonth())
  const figuresIn = (/** @type {string} */ key) => [ledger.totalsIn(key).spent, ledger.totalsIn(key).earned]
  return html`
    <h2>Trend</h2>
    ${average === undefined ? nothing : html`<p class="small muted"><span class="number">${money(average)}</span> spent in an average month</p>`}
    ${moneyChart(`Twelve months to ${nameMonth(month)}`, yearUpTo(month), figuresIn, ['Spent', 'Income'])}`
}

/** @param {Ledger} ledger @param {Category} category @param {string} month */
export function categoryTrend(ledger, category, month) {
  const spentIn = (/** @type {string} */ key) => spentOn(ledger, category, key)
  if (!yearUpTo(month).some(spentIn)) return nothing
  return moneyChart(`${category.name}, month by month`, yearUpTo(month), spentIn)
}
