// ---- Going to another month
import { closeSheet, formatDay, sheet, today } from '#kit'
import { html } from '#synctool'
import { ledgerOf, monthThatGained } from './ledger.js'
import { shownMonth, store, thisMonth } from './store.js'

/** Offers every month of the years that have entries. @param {(month: string) => void} showMonth */
export function openMonths(showMonth) {
  /** @param {string} month */
  function choose(month) {
    showMonth(month)
    closeSheet()
  }
  sheet('Go to a month', (state) => {
    const used = ledgerOf(state, today()).months()
    const years = new Set([...used, thisMonth(), shownMonth()].map((month) => month.slice(0, 4)))
    /** @param {string} month */
    const monthButton = (month) => html`
      <button class=${used.includes(month) ? 'used' : ''} aria-pressed=${month === shownMonth()}
        @click=${() => choose(month)}>${formatDay(month, { month: 'long' })}</button>`
    /** @param {string} year */
    const yearView = (year) => html`
      <h3>${formatDay(`${year}-01`, { year: 'numeric' })}</h3>
      <div class="chips months" role="group" aria-label=${year}>
        ${Array.from({ length: 12 }, (_, at) => monthButton(`${year}-${`${at + 1}`.padStart(2, '0')}`))}
      </div>`
    return html`${[...years].sort().reverse().map(yearView)}`
  })
}

/** Goes to what an import added. No other edit of this device adds entries while a sheet is open. @param {(month: string) => void} showMonth */
export function followImports(showMonth) {
  let before = { entries: store.state.entries, pending: store.pending }
  /** A large import is several edits, so the month is chosen when its sheet closes. @type {unknown} */
  let beforeSheet
  store.subscribe(({ entries }) => {
    const { entries: known, pending } = before
    before = { entries, pending: store.pending }
    const dialog = entries !== known && store.pending > pending && document.querySelector('dialog[open]')
    if (!dialog || beforeSheet) return
    beforeSheet = known ?? []
    dialog.addEventListener('close', goToGains, { once: true })
  })
  function goToGains() {
    const month = monthThatGained(beforeSheet, store.state.entries, shownMonth())
    beforeSheet = undefined
    if (month !== shownMonth()) showMonth(month)
  }
}
