// ---- The store, and what this tab is looking at
import { pager, redraw } from '#kit'
import { open } from '#synctool'
import { Library } from './library.js'
import { INITIAL } from './state.js'

/** @import { Filter } from './library.js' */
/** @import { Stored } from './state.js' */
/** @typedef {{ target: HTMLInputElement }} Typed  An event in a field. */

export const store = await open({ initial: /** @type {Stored} */ (INITIAL) })
export const library = new Library()
export const pages = pager(30)

export const ui = {
  /** @type {Filter} */
  filter: { shelf: 'to-read', search: '', tag: '', order: 'newest' },
  /** The ids of the ticked items, while several are being chosen. @type {Set<unknown> | undefined} */
  selected: undefined,
}

/** @param {Partial<Filter>} changes */
export function show(changes) {
  ui.filter = { ...ui.filter, ...changes }
  pages.reset()
  redraw()
}

/** @param {string} selector */
export function focusOn(selector) {
  const element = document.querySelector(selector)
  if (element instanceof HTMLElement) element.focus()
}
