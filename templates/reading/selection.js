// ---- Choosing several items, to tag, shelve or delete them at once
import { closeSheet, edit, formatNumber, icon, iconButton, plural, redraw, sheet } from '#kit'
import { html, live } from '#synctool'
import { moveTo } from './details-sheet.js'
import { deleteItems } from './edits.js'
import { SHELF_ORDER, SHELVES } from './state.js'
import { focusOn, library, ui } from './store.js'
import { tagsField } from './tags-view.js'

/** @import { Item, Shelf } from './state.js' */

/** Those that another device has deleted meanwhile are left out. */
const selectedItems = () => [...(ui.selected ?? [])].flatMap((key) => library.byId.get(key) ?? [])

export function startSelecting() {
  ui.selected = new Set()
  redraw()
  focusOn('.selection button')
}

function stopSelecting() {
  ui.selected = undefined
  redraw()
  focusOn('#select')
}

/** @param {Item[]} items @param {boolean} on */
function select(items, on) {
  for (const item of items) ui.selected?.[on ? 'add' : 'delete'](item.id)
  redraw()
}

function changeView() {
  const items = selectedItems()
  if (items.length === 0) return undefined
  /** @param {() => void} action */
  const thenLeave = (action) => () => {
    action()
    closeSheet()
    stopSelecting()
  }
  /** @param {Shelf} shelf */
  const shelfButton = (shelf) => html`
    <button class="soft wide" @click=${thenLeave(() => moveTo(items, shelf))}>${SHELVES[shelf]}</button>`
  const deleteThem = () =>
    edit((state) => deleteItems(state, items), `Deleted ${plural(items.length, 'item')}`)
  return html`
    <fieldset><legend>Move to</legend><div class="row wrap">${SHELF_ORDER.map(shelfButton)}</div></fieldset>
    ${tagsField(items)}
    <button class="danger" @click=${thenLeave(deleteThem)}>${icon('trash')} Delete ${plural(items.length, 'item')}</button>`
}

/** @param {Item[]} shown  All that match, on every page. */
export function selectionBar(shown) {
  const count = selectedItems().length
  const all = shown.length > 0 && shown.every((item) => ui.selected?.has(item.id))
  const openChanges = () => sheet(() => plural(selectedItems().length, 'item'), changeView)
  return html`
    <div class="selection card row wrap" role="group" aria-label="Selection">
      ${iconButton('close', 'Stop selecting', stopSelecting)}
      <strong class="wide small number" role="status">${formatNumber(count)} selected</strong>
      <button class="quiet small" @click=${() => select(shown, !all)}>${all ? 'None' : `All ${formatNumber(shown.length)}`}</button>
      <button class="primary small" ?disabled=${count === 0} @click=${openChanges}>Change</button>
    </div>`
}

/** It covers its row. @param {Item} item */
export const selectionBox = (item) => html`
  <label class="tick">
    <input type="checkbox" aria-label=${item.name} .checked=${live(Boolean(ui.selected?.has(item.id)))}
      @change=${() => select([item], !ui.selected?.has(item.id))}>
  </label>`
