// ---- The board: laying cards out, and reordering them
/** @import { Card } from './state.js' */
import { edit, iconButton, move, pager, sheet } from '#kit'
import { html, repeat } from '#synctool'
import { openCardSettings, typeIcon, viewsOf } from './cards.js'
import { cardsOf, isKnown, titleOf } from './state.js'

/** @type {(card: Card, other?: Card) => void} */
function moveCard(card, other) {
  if (other) edit((state) => move(state.cards, card.id, other.id))
}

export function openArranger() {
  const pages = pager(30)
  sheet('Arrange cards', (state) => {
    const cards = cardsOf(state)
    /** @type {(card: Card, by: number) => () => void} */
    const step = (card, by) => () => moveCard(card, cards[cards.indexOf(card) + by])
    /** @param {Card} card */
    const row = (card) => html`<li class="row">
      ${typeIcon(card)}<span class="grow truncate">${titleOf(card)}</span>
      ${iconButton('up', `Move ${titleOf(card)} up`, step(card, -1))}
      ${iconButton('down', `Move ${titleOf(card)} down`, step(card, 1))}
    </li>`
    return html`<ul class="list">${repeat(pages.take(cards), (card) => card.id, row)}</ul>${pages.controls(cards)}`
  })
}

/** @type {Card | undefined} */
let dragged

/** @param {Card} card */
function cardView(card) {
  /** @param {DragEvent & { currentTarget: HTMLElement }} event */
  function drag({ type, dataTransfer, currentTarget: heading, offsetX, offsetY }) {
    dragged = type === 'dragstart' ? card : undefined
    if (!dragged) return
    dataTransfer?.setData('application/x-card', card.id)
    dataTransfer?.setDragImage(heading.parentElement ?? heading, offsetX + 16, offsetY + 8)
  }
  /** @param {DragEvent & { currentTarget: HTMLElement }} event */
  function dragOver(event) {
    if (!dragged) return
    event.preventDefault()
    event.currentTarget.toggleAttribute('data-target', event.type === 'dragover' && dragged.id !== card.id)
    if (event.type === 'drop') moveCard(dragged, card)
  }
  return html`<article class="card ${isKnown(card) ? card.type : ''}" aria-label=${titleOf(card)} data-record=${card.id}
    @dragover=${dragOver} @dragleave=${dragOver} @drop=${dragOver}>
    <div class="row heading" draggable="true" @dragstart=${drag} @dragend=${drag}>
      ${typeIcon(card)}<h2 class="grow">${titleOf(card)}</h2>
      ${iconButton('more', `Edit ${titleOf(card)}`, () => openCardSettings(card), 'quiet edits')}
    </div>
    <div class="body stack tight">${viewsOf(card).body(card)}</div>
  </article>`
}

// Each card spans as many thin grid rows as it is high, so that short cards leave no holes.
const sizes = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    const card = /** @type {HTMLElement} */ (target)
    if (!card.isConnected) sizes.unobserve(card)
    else if (card.offsetHeight > 0) card.style.setProperty('--rows', `${Math.ceil(card.offsetHeight / 4)}`)
  }
})

function watchSizes() {
  for (const card of document.querySelectorAll('.cards > :not([style])')) sizes.observe(card)
}

const cardPages = pager(30)

/** @param {Card[]} cards */
export function boardView(cards) {
  queueMicrotask(watchSizes)
  return html`<div class="cards">${repeat(cardPages.take(cards), (card) => card.id, cardView)}</div>
    ${cardPages.controls(cards)}`
}
