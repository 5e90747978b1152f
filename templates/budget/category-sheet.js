// ---- The sheet of a category
import {
  asText,
  complain,
  formatDay,
  icon,
  isolate,
  records,
  redraw,
  remove,
  sheet,
  today,
  touched,
} from '#kit'
import { html, nothing } from '#synctool'
import { saveCategory, setLimit, setMonthLimit, setRollover } from './edits.js'
import { finish, recordIn } from './entry-sheets.js'
import { ledgerOf } from './ledger.js'
import { rollsOver, usualLimit } from './limits.js'
import { typedForm } from './money.js'
import { formFields, questionView, takeMoney } from './money-field.js'
import { COLORS, readCategory } from './state.js'
import { currency, nameMonth, shownMonth, store, thisMonth } from './store.js'
import { categoryTrend } from './trend-view.js'

/** @import { Stored } from './state.js' */

/** Without a `size`, the field is empty. Undefined after a complaint or a question. @param {HTMLInputElement} field @returns {{ size?: number } | undefined} */
function takeLimit(field) {
  if (!touched(field) || !field.value.trim()) return {}
  const typed = takeMoney(field)
  return typed && typed.sign < 0 ? complain(field, 'A limit cannot be below zero.') : typed
}

/** @param {Event} event @param {Stored} record @param {string} month  The one that is looked at. */
function submitCategory(event, record, month) {
  event.preventDefault()
  const { name, emoji, color, limit, monthLimit, rollover } = formFields(event)
  if (!name.value.trim()) return complain(name, 'Give the category a name.')
  const usual = takeLimit(limit)
  const once = usual && takeLimit(monthLimit)
  if (!once) return
  const rolledOver = rollsOver(readCategory(record, currency().decimals), thisMonth())
  const fields = { name: name.value.trim(), emoji: emoji.value.trim(), color: color.value }
  finish(
    (state) => {
      const category = saveCategory(state, record.id, fields)
      if (touched(limit)) setLimit(state, category, thisMonth(), usual.size ?? 0)
      if (touched(monthLimit)) setMonthLimit(state, category, month, once.size)
      if (rollover.checked !== rolledOver) setRollover(category, thisMonth(), rollover.checked)
    },
    record.id === undefined ? undefined : 'Saved',
  )
}

/** @param {Stored} state @param {Stored} record @param {string} month */
function categoryForm(state, record, month) {
  const isNew = record.id === undefined
  const category = readCategory(record, currency().decimals)
  const typed = (/** @type {number | undefined} */ limit) =>
    limit === undefined ? '' : typedForm(limit, currency())
  /** @param {string} name @param {string} label @param {string} value @param {string} placeholder */
  const limitField = (name, label, value, placeholder) => html`
    <label class="field">
      <span>${label}</span>
      <input name=${name} inputmode="decimal" autocomplete="off" placeholder=${placeholder} data-value=${value} @input=${redraw}>
    </label>`
  /** @param {string} color */
  const swatch = (color) => html`
    <label data-color=${color}>
      <input type="radio" name="color" value=${color} aria-label=${color} ?checked=${category.color === color}>${icon('check')}
    </label>`
  const monthName = month.startsWith(today().slice(0, 4))
    ? formatDay(month, { month: 'long' })
    : nameMonth(month)
  const deleteIt = () =>
    finish((draft) => remove(draft.categories, record.id), `Deleted ${isolate(category.name)}`)
  return html`
    <form class="stack" data-record=${record.id ?? nothing} data-color=${category.color} novalidate
      @submit=${(/** @type {Event} */ event) => submitCategory(event, record, month)}>
      ${isNew ? nothing : categoryTrend(ledgerOf(state, today()), category, month)}
      <div class="row wrap">
        <label class="field name">
          <span>Name</span>
          <input name="name" autocomplete="off" ?autofocus=${isNew} data-value=${asText(record.name)}>
        </label>
        <label class="field emoji"><span>Emoji</span><input name="emoji" autocomplete="off" data-value=${category.emoji}></label>
      </div>
      <div class="stack tight">
        <div class="pair">
          ${limitField('limit', 'Monthly limit', typed(category.limit || undefined), 'None')}
          ${limitField('monthLimit', `${monthName} only`, typed(category.monthLimits.get(month)), typed(usualLimit(category, month) || undefined))}
        </div>
        <label class="check">
          <input type="checkbox" name="rollover" ?checked=${rollsOver(category, thisMonth())}>Roll what is left into the next month
        </label>
        <p class="small muted">The monthly limit and rollover apply from ${nameMonth(thisMonth())} on.</p>
      </div>
      <fieldset><legend>Colour</legend><div class="chips swatches">${COLORS.map(swatch)}</div></fieldset>
      <div class="row wrap">
        <button class="primary wide">Save</button>
        ${isNew ? nothing : html`<button type="button" class="danger" @click=${deleteIt}>Delete</button>`}
      </div>
      ${questionView('dialog')}
    </form>`
}

/** Without a `categoryId`, it makes a new one. @param {string} [categoryId] */
export function openCategory(categoryId) {
  const month = shownMonth()
  const blank = { color: COLORS[(records(store.state.categories).length + 3) % COLORS.length] }
  sheet(categoryId === undefined ? 'New category' : 'Edit category', (state) => {
    const record = categoryId === undefined ? blank : recordIn(state.categories, categoryId)
    return record && categoryForm(state, record, month)
  })
}
