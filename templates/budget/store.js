// ---- The store, and what this tab is looking at
import { formatDay, pager, redraw, today } from '#kit'
import { open } from '#synctool'
import { currencyOf, formatMoney } from './money.js'
import { INITIAL } from './state.js'

/** @import { Stored } from './state.js' */

export const store = await open({ initial: /** @type {Stored} */ (INITIAL) })

export const currency = () => currencyOf(store.state.settings)
/** @param {number} amount @param {Intl.NumberFormatOptions} [options] */
export const money = (amount, options) => formatMoney(amount, currency(), options)
export const signedMoney = (/** @type {number} */ amount) => money(amount, { signDisplay: 'exceptZero' })
export const shortMoney = (/** @type {number} */ amount) =>
  money(amount, { trailingZeroDisplay: 'stripIfInteger' })

export const ui = {
  /** Without one, the page follows the calendar. @type {string | undefined} */
  month: undefined,
  /** The panel that a phone shows. */
  tab: 'Categories',
  query: '',
  /** The id of the category whose entries are shown, or '' for those without one. @type {string | undefined} */
  category: undefined,
  /** Whether the form for a new entry is unfolded on a phone. */
  entering: false,
}
export const pages = { entries: pager(30), categories: pager(30) }

export const thisMonth = () => today().slice(0, 7)
export const shownMonth = () => ui.month ?? thisMonth()
export const nameMonth = (/** @type {string} */ month) => formatDay(month, { month: 'long', year: 'numeric' })

/** @param {Partial<typeof ui>} changes */
export function show(changes) {
  if (['month', 'query', 'category'].some((name) => name in changes)) pages.entries.reset()
  Object.assign(ui, changes)
  redraw()
}
