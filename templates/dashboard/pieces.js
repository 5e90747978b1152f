// ---- Pieces that cards share
/** @import { Card } from './state.js' */
import { find, iconButton, icons, move, pager, records, remove } from '#kit'
import { html, nothing, repeat } from '#synctool'
import { setFields } from './edits.js'
import { changeCard } from './store.js'

/** @typedef {{ target: HTMLInputElement }} FieldEvent */

Object.assign(icons, {
  links: icons.link,
  note: 'M5 4h14v10l-6 6H5zM19 14h-6v6M9 9h6',
  checklist: 'M4 7l2 2 3.5-4M4 16l2 2 3.5-4M13 7.5h7M13 16.5h7',
  countdown: 'M6 3h12M6 21h12M7.5 3c0 7 9 11 9 18M16.5 3c0 7-9 11-9 18',
  tracker: 'M3 17l6-6 4 4 8-9',
  cards: 'M4 4h6v9H4zM14 4h6v4h-6zM14 12h6v8h-6zM4 17h6v3H4z',
  arrange: 'M8 19V5M4 9l4-4 4 4M16 5v14M12 15l4 4 4-4',
  rising: 'M7 17L17 7M9 7h8v8',
  falling: 'M7 7l10 10M17 9v8H9',
})

const pagers = new Map()

/** @type {(card: Card, place: 'card' | 'settings', size: number) => synctool.kit.Pager} */
export function pagerFor(card, place, size) {
  const key = `${place} ${card.id}`
  if (!pagers.has(key)) pagers.set(key, pager(size))
  return pagers.get(key)
}

/**
 * A submit handler. `save` returns true to have the form emptied for the next entry.
 * @type {(save: (form: HTMLFormElement) => boolean | void) => (event: SubmitEvent) => void}
 */
export const onSubmit = (save) => (event) => {
  event.preventDefault()
  const form = /** @type {HTMLFormElement} */ (event.target)
  if (!save(form)) return
  form.reset()
  form.querySelector('input')?.focus()
}

/** @type {(card: Card, fields: Partial<Card>) => void} */
export const setCardFields = (card, fields) => changeCard(card, (record) => setFields(record, fields))

/**
 * A row is a link or a checklist item; `list` names the card's field that holds it.
 * @type {(card: Card, list: 'links' | 'items', row: { id: string }, fields: object) => void}
 */
export const setRowFields = (card, list, row, fields) =>
  changeCard(card, (record) => setFields(find(record[list], row.id), fields))

/**
 * A card's rows in its settings, to change, reorder and delete.
 * @param {Card} card
 * @param {'links' | 'items'} list
 * @param {(row: synctool.kit.Row) => string} nameOf
 * @param {(row: synctool.kit.Row) => unknown} fieldsView
 */
export function rowsEditor(card, list, nameOf, fieldsView) {
  const rows = records(card[list])
  const pages = pagerFor(card, 'settings', 20)
  /** @param {synctool.kit.Row} row */
  function rowView(row) {
    /** @param {number} by */
    const step = (by) => () => {
      const other = rows[rows.indexOf(row) + by]
      if (other) changeCard(card, (record) => move(record[list], row.id, other.id))
    }
    const deleteRow = () => changeCard(card, (record) => remove(record[list], row.id), 'Deleted')
    return html`<li class="editable" data-record=${row.id}>
      <div class="grow stack tight">${fieldsView(row)}</div>
      <div class="controls">
        ${iconButton('up', `Move ${nameOf(row)} up`, step(-1))}
        ${iconButton('down', `Move ${nameOf(row)} down`, step(1))}
        ${iconButton('trash', `Delete ${nameOf(row)}`, deleteRow)}
      </div>
    </li>`
  }
  if (rows.length === 0) return nothing
  return html`<div>
    <ul class="list">${repeat(pages.take(rows), (row) => row.id, rowView)}</ul>
    ${pages.controls(rows)}
  </div>`
}
