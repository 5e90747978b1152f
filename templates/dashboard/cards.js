// ---- Cards of any kind: adding one, and its settings
/** @import { Card } from './state.js' */
/** @import { FieldEvent } from './pieces.js' */
import { asText, closeSheet, edit, icon, listAt, remove, sheet } from '#kit'
import { html, id } from '#synctool'
import { checklistSettings, checklistView } from './checklist-card.js'
import { countdownSettings, countdownView } from './countdown-card.js'
import { linksSettings, linksView } from './links-card.js'
import { noteView } from './note-card.js'
import { setCardFields } from './pieces.js'
import { cardsOf, isKnown, TYPES, titleOf, typeName } from './state.js'
import { releaseHeldPoint, trackerSettings, trackerView } from './tracker-card.js'

/** @typedef {{ body: (card: Card) => unknown, settings?: (card: Card) => unknown, startsInSettings?: boolean }} CardViews */

/** @type {Record<string, CardViews>} */
const CARD_VIEWS = {
  links: { body: linksView, settings: linksSettings },
  note: { body: noteView },
  checklist: { body: checklistView, settings: checklistSettings },
  countdown: { body: countdownView, settings: countdownSettings, startsInSettings: true },
  tracker: { body: trackerView, settings: trackerSettings, startsInSettings: true },
}

const unknownView = () =>
  html`<p class="muted">This page cannot show this kind of card. What it holds is kept.</p>`

/** @type {(card: Card) => CardViews} */
export const viewsOf = (card) => (isKnown(card) ? CARD_VIEWS[card.type] : { body: unknownView })

/** @param {{ type: string }} card */
export const typeIcon = (card) => html`<span class="type">${icon(isKnown(card) ? card.type : 'cards')}</span>`

/** @param {string} type */
function addCard(type) {
  const card = { id: id(), type, ...structuredClone(TYPES[type].fields) }
  closeSheet()
  edit((state) => {
    listAt(state, 'cards').push(card)
  }, `${TYPES[type].name} added`)
  const firstControl = document.querySelector(`[data-record="${card.id}"] :is(input, textarea, .body button)`)
  if (firstControl instanceof HTMLElement) firstControl.focus()
  if (viewsOf(card).startsInSettings) openCardSettings(card, true)
}

export const typesView = () => html`<div class="types">
  ${Object.entries(TYPES).map(
    ([type, { name, about }]) => html`<button class="edits" @click=${() => addCard(type)}>
      ${typeIcon({ type })}<span>${name} <small class="muted">${about}</small></span></button>`,
  )}
</div>`

/**
 * Every field saves itself, so there is no Save button to forget.
 * @type {(opened: Card, isNew?: boolean) => void}
 */
export function openCardSettings(opened, isNew) {
  releaseHeldPoint()
  sheet(typeName(opened), (state) => {
    const card = cardsOf(state).find((other) => other.id === opened.id)
    if (!card) return undefined
    /** @param {FieldEvent} event */
    const rename = ({ target }) => setCardFields(card, { title: target.value })
    const deleteCard = () => {
      edit((draft) => remove(draft.cards, card.id), `${titleOf(card)} deleted`)
      closeSheet()
    }
    return html`<div class="stack" data-record=${card.id}>
      <label class="field"><span>Title</span>
        <input placeholder=${typeName(card)} ?autofocus=${isNew} data-value=${asText(card.title)} @input=${rename}></label>
      ${viewsOf(card).settings?.(card)}
      <div class="pair">
        <button class="danger" @click=${deleteCard}>${icon('trash')} Delete card</button>
        <button class="primary" @click=${closeSheet}>Done</button>
      </div>
    </div>`
  })
}
