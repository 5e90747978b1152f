// ---- The page
import {
  addMonths,
  edit,
  icon,
  iconButton,
  icons,
  locale,
  objectAt,
  redraw,
  sheet,
  start,
  today,
  transfer,
} from '#kit'
import { html, nothing } from '#synctool'
import { categoriesView } from './categories-view.js'
import { entriesView } from './entries-view.js'
import { quickForm } from './entry-form.js'
import { openRecurring } from './entry-sheets.js'
import { ledgerOf } from './ledger.js'
import { leftToSpend, standingsIn } from './limits.js'
import { CURRENCIES } from './money.js'
import { followImports, openMonths } from './months.js'
import { currency, money, nameMonth, show, shownMonth, signedMoney, store, thisMonth, ui } from './store.js'
import { trendView } from './trend-view.js'

/** @import { Ledger } from './ledger.js' */
/** @import { Standing } from './limits.js' */
/** @import { Stored } from './state.js' */

Object.assign(icons, {
  wallet: 'M4 7v10a2 2 0 0 0 2 2h14V9H6a2 2 0 0 1 0-4h11v4M16 14h.01',
  repeat: 'M4 11V10a3 3 0 0 1 3-3h13M17 4l3 3-3 3M20 13v1a3 3 0 0 1-3 3H4M7 20l-3-3 3-3',
})

const data = transfer('budget')

/** The same width as in the styles. */
const phone = matchMedia('(max-width: 47.99rem)')

const showMonth = (/** @type {string} */ month) => show({ month: month === thisMonth() ? undefined : month })

function openSettings() {
  const names = new Intl.DisplayNames(locale, { type: 'currency' })
  const codes = [...new Set([...CURRENCIES, currency().code])]
  /** @param {{ target: HTMLSelectElement }} event */
  function choose({ target }) {
    edit((state) => {
      objectAt(state, 'settings').currency = target.value
    })
  }
  sheet(
    'Settings',
    () => html`
      <label class="field">
        <span>Currency</span>
        <select data-value=${currency().code} @change=${choose}>
          ${codes.map((code) => html`<option value=${code}>${code} · ${names.of(code)}</option>`)}
        </select>
      </label>
      <p class="small muted">Amounts keep their numbers. Nothing is converted.</p>
      ${data.section()}`,
  )
}

const emptyView = () => html`
  <section class="card empty">
    ${icon('wallet')}
    <h2>See where it goes</h2>
    <p>Add what you spent today. Give a category a monthly limit to see what is left.</p>
    <button class="soft edits" @click=${openSettings}>Currency: ${currency().code}</button>
    ${data.button('Import a bank file')}
  </section>`

/** @param {Ledger} ledger @param {string} month @param {Standing[]} standings */
function summaryView(ledger, month, standings) {
  const { spent, earned } = ledger.totalsIn(month)
  const left = leftToSpend(standings)
  /** @param {string} name @param {string} figure */
  const stat = (name, figure) => html`<div><dt>${name}</dt><dd class="number">${figure}</dd></div>`
  return html`
    <section class="card summary" aria-label="Summary">
      <div class="row wrap">
        <h2 aria-live="polite"><button class="plain" aria-haspopup="dialog" @click=${() => openMonths(showMonth)}>${nameMonth(month)}${icon('down')}</button></h2>
        <div class="row">
          ${iconButton('left', 'Previous month', () => showMonth(addMonths(month, -1)))}
          ${iconButton('right', 'Next month', () => showMonth(addMonths(month, 1)))}
        </div>
      </div>
      <p class="spent"><strong class="number" style="--letters: ${money(spent).length}">${money(spent)}</strong> spent</p>
      <dl class="stats">
        ${stat('Income', money(earned))}
        ${stat('Balance', signedMoney(earned - spent))}
        ${left === undefined ? nothing : stat(left < 0 ? 'Over budget' : 'Left to spend', money(Math.abs(left)))}
      </dl>
    </section>`
}

/** @param {Stored} state */
function view(state) {
  const month = shownMonth()
  const ledger = ledgerOf(state, today())
  const standings = standingsIn(ledger, month)
  // A desktop shows all the panels, a phone one at a time.
  /** @param {string} name @param {() => unknown} content */
  const panel = (name, content) => html`
    <section class="card stack tight panel ${ui.tab === name ? 'chosen' : ''}" aria-label=${name}>${phone.matches && ui.tab !== name ? nothing : content()}</section>`
  /** @param {string} name */
  const tab = (name) => html`
    <button aria-pressed=${ui.tab === name} @click=${() => show({ tab: name, category: undefined })}>${name}</button>`
  return html`
    <header class="header">
      <h1>${document.title}</h1>
      ${ui.month ? html`<button class="soft" @click=${() => showMonth(thisMonth())}>This month</button>` : nothing}
      <div class="row">
        ${iconButton('repeat', 'Recurring', openRecurring)}
        ${iconButton('settings', 'Settings', openSettings)}
      </div>
    </header>
    <div class="columns">
      <div class="stack">
        ${ledger.isEmpty && !ui.month ? emptyView() : summaryView(ledger, month, standings)}
        ${quickForm(ledger)}
        <div class="tabs panel-tabs">${['Categories', 'Entries', 'Trend'].map(tab)}</div>
        ${panel('Categories', () => categoriesView(standings))}
      </div>
      <div class="stack second ${ui.tab === 'Categories' ? '' : 'chosen'}">
        ${panel('Trend', () => trendView(ledger, month))}
        ${panel('Entries', () => entriesView(ledger, month))}
      </div>
    </div>`
}

followImports(showMonth)
start(store, view)
phone.addEventListener('change', redraw)
