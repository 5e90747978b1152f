// ---- The store
/** @import { Card } from './state.js' */
import { edit, find } from '#kit'
import { open } from '#synctool'
import { INITIAL } from './state.js'

export const store = await open({ initial: INITIAL })

/**
 * Edits one card. With a `message`, offers Undo.
 * @type {(card: Card, change: (record: Card) => void, message?: string) => void}
 */
export function changeCard(card, change, message) {
  edit((state) => {
    const record = /** @type {Card | undefined} */ (find(state.cards, card.id))
    if (record) change(record)
  }, message)
}
