// ---- Offering an entry's category for the like entries that have none
import { plural, today } from '#kit'
import { html, nothing } from '#synctool'
import { giveCategory } from './edits.js'
import { ledgerOf } from './ledger.js'
import { formFields } from './money-field.js'
import { readEntry } from './state.js'
import { currency, store } from './store.js'

/** @import { Stored } from './state.js' */

/** @param {Stored} state @param {Stored} record */
const unsortedLike = (state, record) =>
  ledgerOf(state, today()).unsortedLike(readEntry(record, currency().decimals))

/** Shown once a category is chosen. @param {Stored} state @param {Stored} record */
export function likeEntriesField(state, record) {
  const { length } = unsortedLike(state, record)
  if (length === 0) return nothing
  return html`<label class="check alike"><input type="checkbox" name="alike">
    Give this category to ${plural(length, 'like entry', 'like entries')} with none</label>`
}

/** What the form asks for the like entries: an edit, and the words for it. @param {Event} event @param {Stored} record @param {Stored} fields */
export function takeLikeEntries(event, record, fields) {
  const { kind, category, isTransfer } = readEntry({ ...record, ...fields }, currency().decimals)
  const isAsked = formFields(event).alike?.checked && kind === 'spending' && category && !isTransfer
  const ids = isAsked ? unsortedLike(store.state, record).map((entry) => entry.id) : []
  return {
    change: (/** @type {Stored} */ draft) => ids.length > 0 && giveCategory(draft, ids, category),
    saved: ids.length > 0 ? `Saved, with ${plural(ids.length, 'like entry', 'like entries')}` : 'Saved',
  }
}
