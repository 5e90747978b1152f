// ---- The shelves
import { edit, formatNumber, icon, isolate, plural } from '#kit'
import { html, live, nothing, repeat } from '#synctool'
import { changeItems, mergeItems } from './edits.js'
import { itemView } from './item-view.js'
import { ORDERS } from './library.js'
import { selectionBar, startSelecting } from './selection.js'
import { SHELF_ORDER, SHELVES } from './state.js'
import { library, pages, show, ui } from './store.js'
import { openTags, tagChips } from './tags-view.js'

/** @import { Filter } from './library.js' */
/** @import { Item, Shelf } from './state.js' */
/** @import { Typed } from './store.js' */

const EMPTY_SHELF = {
  'to-read': 'Nothing is waiting. Add what catches your eye.',
  reading: 'Nothing on the go. Start something from To read.',
  done: 'What you finish is kept here, with your rating and notes.',
}

/** @param {Item[][]} groups */
function duplicatesView(groups) {
  if (groups.length === 0) return nothing
  const [group] = groups
  /** @param {Item[][]} merged @param {string} message */
  function merge(merged, message) {
    edit((state) => {
      for (const twins of merged) mergeItems(state, twins)
    }, message)
  }
  const allow = (/** @type {object} */ record) => Object.assign(record, { duplicateOk: true })
  const keep = () => edit((state) => changeItems(state, group.slice(1), allow), 'Kept apart')
  const mergeAll = html`<button class="edits" @click=${() => merge(groups, `Merged ${plural(groups.length, 'duplicate')}`)}>
    Merge all ${formatNumber(groups.length)}</button>`
  return html`
    <div class="notice stack tight">
      <p><strong>${isolate(group[0].name)}</strong> is on your list ${group.length > 2 ? plural(group.length, 'time') : 'twice'}.</p>
      <div class="row wrap">
        <button class="edits" @click=${() => merge([group], 'Merged into one')}>Merge them</button>
        ${groups.length > 1 ? mergeAll : nothing}
        <button class="quiet edits" @click=${keep}>Keep ${group.length > 2 ? 'all' : 'both'}</button>
      </div>
    </div>`
}

/** The most used tags, on a phone; how many were found; and the way into a selection. @param {Item[]} shown @param {boolean} searching */
function toolsView(shown, searching) {
  const { tag } = ui.filter
  const found = html`
    <p class="grow small muted" aria-live="polite">${plural(shown.length, 'match', 'matches')}${tag && ` tagged ${isolate(tag)}`}</p>
    <button class="quiet small" @click=${() => show({ search: '', tag: '' })}>Clear</button>`
  const tags = () => html`
    <div class="chips tag-strip">
      <button class="soft" @click=${openTags}>${icon('tag')}Tags</button>${tagChips(library.tags().slice(0, 8))}
    </div>`
  return html`
    <div class="tools row">
      ${searching ? found : library.tagged.size > 0 ? tags() : nothing}
      ${ui.selected || shown.length < 2 ? nothing : html`<button id="select" class="quiet small edits" @click=${startSelecting}>Select</button>`}
    </div>`
}

export function shelvesView() {
  const { shelf, search, tag, order } = ui.filter
  const searching = Boolean(search.trim() || tag)
  const shown = library.show(ui.filter)
  /** @param {Shelf} key */
  const tab = (key) => html`
    <button aria-pressed=${!searching && key === shelf} @click=${() => show({ shelf: key, search: '', tag: '' })}>
      ${SHELVES[key]} <span class="count number">${formatNumber(library.onShelf.get(key) ?? 0)}</span>
    </button>`
  const chooseOrder = (/** @type {Typed} */ { target }) =>
    show({ order: /** @type {Filter['order']} */ (target.value) })
  const rows = repeat(
    pages.take(shown),
    (item) => item.id,
    (item) => itemView(item, searching),
  )
  const hint = html`<div class="card empty"><p>${searching ? 'Nothing on any shelf matches.' : EMPTY_SHELF[shelf]}</p></div>`
  return html`
    <section class="shelves stack" aria-label="Shelves">
      <div class="tabs">${SHELF_ORDER.map(tab)}</div>
      <div class="row wrap">
        <label class="search">${icon('search')}
          <input type="search" aria-label="Search" placeholder="Search" .value=${live(search)}
            @input=${(/** @type {Typed} */ { target }) => show({ search: target.value })}></label>
        <select class="browses" aria-label="Order" @change=${chooseOrder}>
          ${Object.entries(ORDERS).map(([key, label]) => html`<option value=${key} .selected=${key === order}>${label}</option>`)}
        </select>
      </div>
      ${toolsView(shown, searching)}
      ${ui.selected ? selectionBar(shown) : duplicatesView(library.duplicates())}
      ${shown.length > 0 ? html`<ul class="card list ${ui.selected ? 'selecting' : ''}">${rows}</ul>` : hint}
      ${pages.controls(shown)}
    </section>`
}
