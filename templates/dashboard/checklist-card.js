// ---- The checklist card
/** @import { Card, Item } from './state.js' */
/** @import { FieldEvent } from './pieces.js' */
import { asText, complain, formatNumber, icon, memo, records } from '#kit'
import { html, live, nothing, repeat } from '#synctool'
import { addItem, clearTicked } from './edits.js'
import { onSubmit, pagerFor, rowsEditor, setRowFields } from './pieces.js'
import { itemName } from './state.js'
import { changeCard } from './store.js'

const ITEMS_A_PAGE = 15

/** The open items and then the ticked ones. */
const sortedItems = memo(
  /** @type {(list: Card['items']) => { items: Item[], ticked: number }} */
  (list) => {
    const done = records(list).filter((item) => item.done === true)
    return { items: [...records(list).filter((item) => item.done !== true), ...done], ticked: done.length }
  },
)

/** @param {Card} card */
export function checklistView(card) {
  const { items, ticked } = sortedItems(card.items)
  const pages = pagerFor(card, 'card', ITEMS_A_PAGE)
  const add = onSubmit((form) => {
    const text = form.text.value.trim()
    if (!text) return complain(form.text, 'Type what to add.')
    const isOutOfSight = items.length - ticked >= ITEMS_A_PAGE
    changeCard(card, (record) => addItem(record, text), isOutOfSight ? 'Added to the list' : undefined)
    return true
  })
  /** @param {Item} item */
  function row(item) {
    /** @param {FieldEvent} event */
    const tick = ({ target }) => setRowFields(card, 'items', item, { done: target.checked })
    return html`<label class="check">
      <input type="checkbox" .checked=${live(item.done === true)} @change=${tick}><span>${itemName(item)}</span></label>`
  }
  const progress = () => html`<div class="row wrap progress">
    <div class="meter grow" style="--part: ${ticked / items.length}"></div>
    <small class="muted number">${formatNumber(ticked)} of ${formatNumber(items.length)}</small>
    <button class="quiet small edits" @click=${() => changeCard(card, clearTicked, 'Ticked items cleared')}>Clear ticked</button>
  </div>`
  return html`<div>${repeat(pages.take(items), (item) => item.id, row)}</div>
    ${pages.controls(items)}
    <form class="row edits" novalidate @submit=${add}>
      <input name="text" aria-label="New item" placeholder="Add an item" autocomplete="off">
      <button class="round soft" aria-label="Add item">${icon('plus')}</button>
    </form>
    ${ticked ? progress() : nothing}`
}

/** @param {Card} card */
export function checklistSettings(card) {
  return rowsEditor(card, 'items', itemName, (item) => {
    /** @param {FieldEvent} event */
    const rename = ({ target }) => setRowFields(card, 'items', item, { text: target.value })
    return html`<input aria-label="Item" data-value=${asText(item.text)} @input=${rename}>`
  })
}
