// ---- The note card
/** @import { Card } from './state.js' */
/** @import { FieldEvent } from './pieces.js' */
import { asText } from '#kit'
import { html } from '#synctool'
import { titleOf } from './state.js'
import { changeCard } from './store.js'

/** @param {Card} card */
export function noteView(card) {
  /** @param {FieldEvent} event */
  const save = ({ target }) => changeCard(card, (record) => Object.assign(record, { text: target.value }))
  return html`<textarea rows="4" aria-label="Text of ${titleOf(card)}" placeholder="Write something…"
    data-value=${asText(card.text)} @input=${save}></textarea>`
}
