// ---- The form of an entry
import { complain, edit, icon, isDay, nameDay, redraw, today, touched } from '#kit'
import { html, nothing, repeat } from '#synctool'
import { accountFieldsToSave, addEntry, dayForNewEntry, fieldsToSave } from './edits.js'
import { signOf, typedForm } from './money.js'
import { forgetAnswer, formFields, questionView, takeMoney } from './money-field.js'
import { NO_CATEGORY, readEntry } from './state.js'
import { currency, money, show, shownMonth, ui } from './store.js'

/** @import { Ledger } from './ledger.js' */
/** @import { Category, Kind, Stored } from './state.js' */

const KINDS = {
  spending: { label: 'Spending', done: 'Spent' },
  income: { label: 'Income', done: 'Received' },
  refund: { label: 'Refund', done: 'Got back' },
}

/** The forms in which the owner has picked a category, and so wants no suggestion. @type {WeakSet<object>} */
const picked = new WeakSet()

/** A typed sign chooses the kind. A refund is money that comes in too. @param {string} amount @param {string} chosen */
function kindOf(amount, chosen) {
  const sign = signOf(amount)
  return /** @type {Kind} */ (sign < 0 ? 'spending' : sign > 0 && chosen === 'spending' ? 'income' : chosen)
}

/** The fields of `record` that its form changes. Undefined if the form is not ready to be saved. @param {Event} event @param {Stored} record */
export function takeEntry(event, record) {
  event.preventDefault()
  const { amount, kind, category, note, day } = formFields(event)
  const { decimals } = currency()
  const saved = readEntry(record, decimals).amount
  const typed = touched(amount) || !saved ? takeMoney(amount) : { size: Math.abs(saved) }
  if (!typed) return undefined
  if (typed.size === 0) return complain(amount, 'Enter an amount above zero.')
  if (day && !isDay(day.value)) return complain(day, 'Choose a date.')
  forgetAnswer(amount)
  const entry = {
    kind: kindOf(amount.value, kind.value),
    size: typed.size,
    category: category.value,
    note: note.value.trim(),
    day: day?.value ?? record.day,
  }
  const { account, transfer } = formFields(event)
  return {
    ...fieldsToSave(record, entry, decimals),
    ...accountFieldsToSave(record, { account: account?.value, isTransfer: transfer?.checked }),
  }
}

/** @param {string} chosen @param {string[]} accounts */
const accountField = (chosen, accounts) => html`
  <select name="account" aria-label="Account" data-value=${chosen}>
    <option value="">No account</option>
    ${[...new Set([...accounts, chosen])].filter(Boolean).map((name) => html`<option value=${name}>${name}</option>`)}
  </select>`

/** @param {boolean} isTransfer */
const transferField = (isTransfer) => html`
  <label class="check transfer"><input type="checkbox" name="transfer" ?checked=${isTransfer}>A transfer: neither spending nor income</label>`

/**
 * @param {Stored} record  An empty one for a new entry.
 * @param {Ledger} ledger
 * @param {{ day?: string, inPage?: boolean, belowCategories?: unknown }} options  Without a `day`, there is no field for one.
 */
export function entryFields(record, ledger, { day, inPage = false, belowCategories }) {
  const isNew = record.id === undefined
  const entry = readEntry(record, currency().decimals)
  const chosen = ledger.categories.get(entry.category) ?? NO_CATEGORY
  const offered = new Set([...[...ledger.categories.values()].slice(0, 100), chosen, NO_CATEGORY])
  const unfold = () => inPage && !ui.entering && show({ entering: true })

  /** @param {Event} event */
  function followSign(event) {
    const { amount, kind } = formFields(event)
    kind.value = kindOf(amount.value, kind.value)
    unfold()
    redraw()
  }
  /** @param {Event} event */
  function suggest(event) {
    const fields = formFields(event)
    if (!isNew || picked.has(fields)) return
    fields.category.value = ledger.suggestCategory(fields.note.value, fields.kind.value === 'refund')
    redraw()
  }
  /** @param {[string, { label: string }]} choice */
  const kindTab = ([kind, { label }]) => html`
    <label><input type="radio" name="kind" value=${kind} ?checked=${kind === entry.kind} @change=${suggest}>${label}</label>`
  /** @param {Category} category */
  const chip = (category) => html`
    <label>
      <input type="radio" name="category" value=${category.id} ?checked=${category === chosen}
        @click=${(/** @type {Event} */ event) => picked.add(formFields(event))}>
      <span aria-hidden="true">${category.emoji}</span><span class="truncate">${category.name}</span>
    </label>`

  return html`
    <div class="row wrap">
      <label class="amount">
        <span aria-hidden="true">${currency().symbol}</span>
        <input name="amount" aria-label="Amount" inputmode="decimal" autocomplete="off" ?autofocus=${isNew && !inPage}
          placeholder=${typedForm(0, currency())} data-value=${isNew ? '' : typedForm(entry.amount, currency())}
          @focus=${unfold} @click=${unfold} @input=${followSign}>
      </label>
      <button class="primary">${isNew ? html`${icon('plus')}Add` : 'Save'}</button>
    </div>
    ${questionView(inPage ? 'main' : 'dialog')}
    <div class="stack details">
      <div class="tabs" role="radiogroup" aria-label="Kind">${Object.entries(KINDS).map(kindTab)}</div>
      <div class="row wrap">
        <input name="note" aria-label="Note" placeholder="Note" autocomplete="off" data-value=${entry.note} @input=${suggest}>
        ${day === undefined ? nothing : html`<input name="day" aria-label="Date" type="date" max="9999-12-31" data-value=${day}>`}
      </div>
      ${ledger.accounts.length > 0 ? accountField(entry.account, ledger.accounts) : nothing}
      ${inPage ? nothing : transferField(entry.isTransfer)}
      <div class="chips categories" role="radiogroup" aria-label="Category">
        ${repeat(offered, (category) => category.id, chip)}
      </div>
      ${belowCategories ?? nothing}
    </div>`
}

/** @param {Event} event */
function addTypedEntry(event) {
  const fields = takeEntry(event, {})
  if (!fields) return
  const { kind, amount, day } = readEntry(fields, currency().decimals)
  const when = day === today() ? '' : ` · ${nameDay(day)}`
  edit((state) => addEntry(state, fields), `${KINDS[kind].done} ${money(Math.abs(amount))}${when}`)
  const elements = formFields(event)
  elements.amount.form?.reset()
  elements.amount.focus()
  picked.delete(elements)
  show({ entering: false })
}

/** On a phone it is one line until it is used. @param {Ledger} ledger */
export const quickForm = (ledger) => html`
  <form class="card stack quick ${ui.entering ? 'entering' : ''} edits" aria-label="New entry" novalidate @submit=${addTypedEntry}>
    ${entryFields({}, ledger, { day: dayForNewEntry(shownMonth(), today()), inPage: true })}
  </form>`
