// ---- The edits
// Each changes the draft of one card.
/** @import { Card, Link } from './state.js' */
import { addDays, asArray, asObject, asText, listAt, objectAt } from '#kit'
import { id } from '#synctool'
import { unitOn } from './figures.js'

/**
 * An empty value removes its field.
 * @type {(record: object | undefined, fields: object) => void}
 */
export function setFields(record, fields) {
  for (const [name, value] of Object.entries(fields))
    Object.assign(record ?? {}, { [name]: value || undefined })
}

/** @type {(card: Card, links: Omit<Link, 'id'>[]) => void} */
export function addLinks(card, links) {
  for (const link of links) listAt(card, 'links').push({ id: id(), ...link })
}

/**
 * An item that is on the list already, and ticked, is opened again.
 * @type {(card: Card, text: string) => void}
 */
export function addItem(card, text) {
  const wanted = text.toLowerCase()
  const ticked = asArray(card.items).find(
    (item) => item?.done === true && asText(item.text).toLowerCase() === wanted,
  )
  if (ticked) delete ticked.done
  else listAt(card, 'items').push({ id: id(), text })
}

/** @type {(card: Card) => void} */
export function clearTicked(card) {
  card.items = asArray(card.items).filter((item) => item?.done !== true)
}

/**
 * No value removes the day.
 * @type {(card: Card, day: string, value: number | undefined) => void}
 */
export function setValue(card, day, value) {
  objectAt(card, 'values')[day] = value
}

/**
 * Values from before today keep the unit that they were logged in, if they had one.
 * @type {(card: Card, unit: string, now: string) => void}
 */
export function setUnit(card, unit, now) {
  const yesterday = addDays(now, -1)
  const before = unitOn(card, yesterday)
  const hasPast = Object.keys(asObject(card.values)).some((day) => day < now)
  if (before && hasPast && before !== unit) objectAt(card, 'earlierUnits')[yesterday] = before
  card.unit = unit || undefined
}
