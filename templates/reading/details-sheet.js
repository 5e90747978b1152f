// ---- The sheet of an item. Every field saves itself, so there is no Save button to forget.
import {
  asArray,
  asDay,
  asLink,
  asText,
  closeSheet,
  complain,
  edit,
  formatDay,
  icon,
  picker,
  plural,
  readings,
  sheet,
  today,
} from '#kit'
import { html, live, nothing } from '#synctool'
import { titleOfAddress } from './addresses.js'
import { changeItems, deleteItems, shelve } from './edits.js'
import { SHELF_ORDER, SHELVES } from './state.js'
import { library } from './store.js'
import { tagsField } from './tags-view.js'

/** @import { Item, Shelf } from './state.js' */
/** @import { Typed } from './store.js' */

export const NOT_A_LINK = 'That is not a web address. It should look like example.com/page.'

/** An empty value removes its field. @param {Item} item @param {string} name @param {unknown} value @param {string} [message] */
function setField(item, name, value, message) {
  edit(
    (state) => changeItems(state, [item], (record) => Object.assign(record, { [name]: value || undefined })),
    message,
  )
}

/** @param {Item[]} items @param {Shelf} shelf */
export function moveTo(items, shelf) {
  const what = items.length > 1 ? `${plural(items.length, 'item')} ` : ''
  edit(
    (state) => changeItems(state, items, (record) => shelve(record, shelf, today())),
    `${items.every((item) => item.status === shelf) ? 'Already in' : `Moved ${what}to`} ${SHELVES[shelf]}`,
  )
}

/** @param {Item} item */
function ratingView(item) {
  /** @param {number} count */
  function rate(count) {
    const rating = count === item.rating ? 0 : count
    setField(item, 'rating', rating, item.rating ? (rating ? 'Rating changed' : 'Rating removed') : undefined)
  }
  /** @param {number} count */
  const star = (count) => html`
    <button class="round quiet ${count <= item.rating ? 'lit' : ''} edits-in-place" aria-label=${plural(count, 'star')}
      aria-pressed=${count === item.rating} @click=${() => rate(count)}>${icon('star')}</button>`
  return html`<div class="rating" role="group" aria-label="Rating">${[1, 2, 3, 4, 5].map(star)}</div>`
}

/** @param {Item} item */
function finishesView(item) {
  const saveDay = (/** @type {Typed} */ { target }) =>
    asDay(target.value) && setField(item, 'finished', target.value)
  /** @param {string} day */
  function forget(day) {
    const kept = asArray(item.record.readBefore).filter((other) => asDay(other) !== day)
    setField(item, 'readBefore', kept, 'Removed the date')
  }
  /** @param {string} day */
  const chip = (day) => html`
    <button class="edits-in-place" aria-label="Remove the date ${formatDay(day)}" @click=${() => forget(day)}>${formatDay(day)}${icon('close')}</button>`
  const finished = html`<label class="field"><span>Finished on</span>
    <input type="date" max="9999-12-31" data-value=${item.finished} @change=${saveDay}></label>`
  return html`
    ${item.status === 'done' ? finished : nothing}
    ${item.status !== 'done' && item.finished ? html`<p class="small muted">Last finished ${formatDay(item.finished)}</p>` : nothing}
    ${item.readBefore.length > 0 ? html`<fieldset><legend>Also finished</legend><div class="chips">${item.readBefore.map(chip)}</div></fieldset>` : nothing}`
}

/** @param {Item} item */
function detailsView(item) {
  const saveText = (/** @type {string} */ name) => (/** @type {Typed} */ event) =>
    setField(item, name, event.target.value)
  /** @param {string} name @param {string} label */
  const text = (name, label, hint = '') => html`<label class="field"><span>${label}</span>
    <input placeholder=${hint} data-value=${asText(item.record[name])} @input=${saveText(name)}></label>`
  /** @param {'page' | 'pages'} name @param {string} label */
  function number(name, label) {
    /** @param {Typed} event */
    function save({ target: field }) {
      const count = field.value.trim() ? (readings(field.value).find(Number.isInteger) ?? -1) : 0
      if (count >= 0) setField(item, name, count)
      else complain(field, 'Type a whole number, such as 120.')
    }
    return html`<label class="field"><span>${label}</span>
      <input inputmode="numeric" data-value=${item[name] || ''} @change=${save}></label>`
  }
  /** @param {Typed} event */
  function saveLink({ target: field }) {
    if (field.value.trim() && !asLink(field.value)) complain(field, NOT_A_LINK)
    else setField(item, 'url', asLink(field.value))
  }
  const saveCover = (/** @type {unknown} */ cover) =>
    setField(item, 'cover', cover, item.cover && (cover ? 'Cover changed' : 'Cover removed'))
  function deleteIt() {
    edit((state) => deleteItems(state, [item]), 'Deleted')
    closeSheet()
  }
  /** @param {Shelf} shelf */
  const shelfTab = (shelf) => html`<label>
    <input type="radio" name="shelf" .checked=${live(shelf === item.status)} @change=${() => moveTo([item], shelf)}>${SHELVES[shelf]}</label>`
  return html`
    <div class="stack" data-record=${item.id}>
      <div class="tabs" role="radiogroup" aria-label="Shelf">${SHELF_ORDER.map(shelfTab)}</div>
      ${ratingView(item)}
      ${item.kind === 'book' ? html`<div class="pair">${number('page', 'On page')}${number('pages', 'Of pages')}</div>` : nothing}
      <label class="field"><span>Notes</span>
        <textarea rows="3" placeholder="Thoughts, quotes, who recommended it" data-value=${item.notes} @input=${saveText('notes')}></textarea></label>
      ${tagsField([item])}
      ${text('title', 'Title', item.link && titleOfAddress(item.link))}
      ${text('author', 'Author')}
      <label class="field"><span>Web address</span>
        <input inputmode="url" autocapitalize="off" dir="ltr" data-value=${asText(item.record.url)} @change=${saveLink}></label>
      ${picker({ label: 'Cover', maxSide: 800, value: item.cover, onChange: saveCover })}
      ${finishesView(item)}
      <div class="row wrap">
        <p class="wide small muted">${item.added && `Added ${formatDay(item.added)}`}</p>
        <button class="danger" @click=${deleteIt}>${icon('trash')} Delete</button>
      </div>
    </div>`
}

/** @param {Item} opened */
export function openDetails({ id: itemId }) {
  sheet(
    () => library.byId.get(itemId)?.name ?? '',
    (state) => {
      const item = library.follow(state.items).byId.get(itemId)
      return item && detailsView(item)
    },
  )
}
