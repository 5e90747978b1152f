// ---- The list of entries
import { asFile, icon, iconButton, isolate, nameDay, plural } from '#kit'
import { html, live, nothing, repeat } from '#synctool'
import { badge, standingView } from './categories-view.js'
import { openCategory } from './category-sheet.js'
import { openEntry } from './entry-sheets.js'
import { standingOf } from './limits.js'
import { categoryOf, NO_CATEGORY } from './state.js'
import { nameMonth, pages, show, signedMoney, ui } from './store.js'

/** @import { Ledger } from './ledger.js' */
/** @import { Category, Entry } from './state.js' */

/** @param {Entry} entry @param {Map<string, Category>} categories @param {() => void} onClick @param {string} [detail] @param {string} [account] */
export function entryLine(entry, categories, onClick, detail, account) {
  const category = categoryOf(entry, categories)
  const facts = [
    entry.note && isolate(category.name),
    account && isolate(account),
    entry.kind === 'refund' && !entry.isTransfer && 'Refund',
    entry.record.rule !== undefined && 'Recurring',
    asFile(entry.record.receipt) && 'Receipt',
  ]
  const small = detail ?? facts.filter(Boolean).join(' · ')
  return html`
    <button class="plain line" @click=${onClick}>
      ${badge(category)}
      <span class="grow figures">
        <span>
          <strong class="truncate">${entry.note || category.name}</strong>
          ${small ? html`<small class="muted truncate">${small}</small>` : nothing}
        </span>
        <strong class="number ${entry.isTransfer ? 'muted' : entry.amount > 0 ? 'good' : ''}">${signedMoney(entry.amount)}</strong>
      </span>
    </button>`
}

/** The category whose entries are shown, unless it is gone. @param {Ledger} ledger */
export const chosenCategory = (ledger) =>
  ui.category === ''
    ? NO_CATEGORY
    : ui.category === undefined
      ? undefined
      : ledger.categories.get(ui.category)

/** @param {Ledger} ledger @param {Category} category @param {string} month */
function categoryHeading(ledger, category, month) {
  const standing = standingOf(ledger, category, month)
  const label = standing.allowed === undefined ? 'Edit, or set a limit' : 'Edit category'
  const editButton = html`<button class="soft small edits" @click=${() => openCategory(category.id)}>${icon('edit')}${label}</button>`
  return html`
    <div class="stack tight chosen-category" role="group" aria-label=${category.name} tabindex="-1" data-color=${category.color}>
      <div class="line">${standingView(standing)}</div>
      <div class="row">
        <div class="grow">${category === NO_CATEGORY ? html`<small class="muted">Tap an entry to give it a category.</small>` : editButton}</div>
        ${iconButton('close', 'All categories', () => show({ category: undefined, tab: 'Categories' }))}
      </div>
    </div>`
}

/** @param {Ledger} ledger @param {string} month */
export function entriesView(ledger, month) {
  const query = ui.query.trim()
  const category = chosenCategory(ledger)
  const found = query ? ledger.search(query) : [...ledger.entriesIn(month), ...ledger.entriesIn('')]
  const entries = category
    ? found.filter((entry) => categoryOf(entry, ledger.categories) === category)
    : found
  const shown = pages.entries.take(entries)
  const total = entries.reduce((sum, entry) => sum + (entry.isTransfer ? 0 : entry.amount), 0)
  const hasTransfers = entries.some((entry) => entry.isTransfer)
  const accountOf = (/** @type {Entry} */ entry) => (ledger.accounts.length > 0 ? entry.account : '')
  /** @param {Entry} entry @param {number} at */
  const row = (entry, at) => html`
    <li>
      ${entry.day === shown[at - 1]?.day ? nothing : html`<h3 class="eyebrow">${entry.day ? nameDay(entry.day) : 'No date'}</h3>`}
      ${entryLine(entry, ledger.categories, () => openEntry(entry), undefined, accountOf(entry))}
    </li>`
  return html`
    <h2>Entries</h2>
    ${category ? categoryHeading(ledger, category, month) : nothing}
    <input type="search" aria-label="Search all months" placeholder="Search all months" .value=${live(ui.query)}
      @input=${(/** @type {{ target: HTMLInputElement }} */ event) => show({ query: event.target.value })}>
    <p class="small muted" role="status" ?hidden=${!query}>
      ${plural(entries.length, 'entry', 'entries')}, <span class="number">${signedMoney(total)}</span> in all${hasTransfers ? ', without transfers' : ''}
    </p>
    <p class="muted hint" ?hidden=${query || entries.length > 0}>Nothing in ${nameMonth(month)}.</p>
    <ul class="list entries">${repeat(shown, (entry) => entry.id, row)}</ul>
    ${pages.entries.controls(entries)}`
}
