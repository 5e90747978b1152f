// ---- The state
import { asLink, asText, records } from '#kit'

/**
 * @typedef {object} State
 * @property {Card[]} cards In the order shown.
 * @property {{ searchEngine?: string }} [settings] `searchEngine` is an address with %s for the words.
 */

/**
 * @typedef {object} Card
 * @property {string} id
 * @property {string} type One of TYPES. It decides which of the fields below a card has.
 * @property {string} [title]
 * @property {Link[]} [links] For 'links'.
 * @property {string} [text] For 'note'.
 * @property {Item[]} [items] For 'checklist'.
 * @property {string} [day] For 'countdown', as '2027-06-21'.
 * @property {boolean} [yearly]
 * @property {Record<string, number>} [values] For 'tracker', by day.
 * @property {string} [unit]
 * @property {Record<string, string>} [earlierUnits] What the unit was up to and including a day.
 * @property {string} [range] 'month', 'year' or 'all'.
 */

/** @typedef {{ id: string, url?: string, title?: string, emoji?: string }} Link */
/** @typedef {{ id: string, text?: string, done?: boolean }} Item */

/** @type {State} */
export const INITIAL = { cards: [] }

/**
 * To add a kind of card, give it an entry here, with the fields that it starts with, and one in CARD_VIEWS.
 * @type {Record<string, { name: string, about: string, fields: Partial<Card> }>}
 */
export const TYPES = {
  links: { name: 'Links', about: 'The places you go every day', fields: { links: [] } },
  note: { name: 'Note', about: 'Always open, saved as you type', fields: { text: '' } },
  checklist: { name: 'Checklist', about: 'Things to do, buy or pack', fields: { items: [] } },
  countdown: { name: 'Countdown', about: 'Days until a trip or a birthday', fields: {} },
  tracker: { name: 'Tracker', about: 'A number over time, and its trend', fields: { values: {} } },
}

/** @type {(state: State) => Card[]} */
export const cardsOf = (state) => /** @type {Card[]} */ (records(state.cards))

/** @type {(card: { type: string }) => boolean} */
export const isKnown = (card) => Object.hasOwn(TYPES, asText(card.type))

/** @type {(card: Card) => string} */
export const typeName = (card) => (isKnown(card) ? TYPES[card.type].name : 'Card')

/** @type {(card: Card) => string} */
export const titleOf = (card) => asText(card.title).trim() || typeName(card)

/** @type {(item: Item) => string} */
export const itemName = (item) => asText(item.text).trim() || 'Untitled'

/**
 * A link's host, or the last name in a relative address such as ../habits/.
 * @type {(link: Partial<Link>) => string}
 */
export function siteOf(link) {
  const address = asLink(link.url)
  if (!address) return ''
  if (/^https?:/.test(address)) return new URL(address).host.replace(/^www\./, '')
  return /([^/.][^/]*)\/*$/.exec(address.replace(/[?#].*/, ''))?.[1] ?? ''
}

/** @type {(link: Partial<Link>) => string} */
export const linkName = (link) => asText(link.title).trim() || siteOf(link) || asText(link.url) || 'Link'
