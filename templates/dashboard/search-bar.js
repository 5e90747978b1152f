// ---- The search field and its results
/** @import { State } from './state.js' */
/** @import { FieldEvent } from './pieces.js' */
import { asLink, icon, isolate, plural, redraw } from '#kit'
import { html, nothing } from '#synctool'
import { linkBadge } from './links-card.js'
import { engineOf, findLinks, webSearchFor } from './search.js'
import { linkName, siteOf } from './state.js'

const MOST_RESULTS = 8
let typedQuery = ''

export const isSearching = () => typedQuery.trim() !== ''

/** The field, and then each result. @returns {HTMLElement[]} */
const searchStops = () =>
  [...document.querySelectorAll('.search :is(input, a)')].filter((stop) => stop instanceof HTMLElement)

/** @param {string} text */
function setQuery(text) {
  typedQuery = text
  redraw()
}

/** @param {KeyboardEvent & { target: HTMLElement, currentTarget: HTMLFormElement }} event */
function onSearchKey(event) {
  const stops = searchStops()
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
  if (event.key === 'Escape') {
    stops[0].focus()
    event.currentTarget.reset()
  } else if (step) {
    event.preventDefault()
    // Enter in the field opens the first result, so the way down leads past it.
    const at = stops.indexOf(event.target)
    const next = at === 0 && step > 0 ? (stops[2] ?? stops[1]) : stops[at === 2 && step < 0 ? 0 : at + step]
    next?.focus()
  }
}

/** @param {State} state */
export function searchView(state) {
  /** @param {SubmitEvent} event */
  const openBest = (event) => {
    event.preventDefault()
    searchStops()[1]?.click()
  }
  /** @param {FieldEvent} event */
  const filter = ({ target }) => setQuery(target.value)
  return html`<form class="search stack tight" role="search" @submit=${openBest} @reset=${() => setQuery('')} @keydown=${onSearchKey}>
    <label class="query">
      ${icon('search')}
      <input type="search" aria-label="Search links or the web" placeholder="Search links or the web"
        autocomplete="off" autocapitalize="off" enterkeyhint="go" @input=${filter}>
    </label>
    ${isSearching() ? resultsView(state, typedQuery.trim()) : nothing}
  </form>`
}

/** @type {(state: State, query: string) => unknown} */
function resultsView(state, query) {
  const links = findLinks(state, query)
  const address = asLink(query)
  /** @param {string} name */
  const badge = (name) => html`<span class="badge add">${icon(name)}</span>`
  return html`<p class="visually-hidden" role="status">${plural(links.length, 'link')} found</p>
    <ul class="card results">
      ${links.slice(0, MOST_RESULTS).map((link) => resultView(asLink(link.url), linkBadge(link), linkName(link), siteOf(link)))}
      ${address ? resultView(address, badge('link'), query, 'Open this address') : nothing}
      ${resultView(webSearchFor(state, query), badge('search'), query, `Search with ${isolate(engineOf(state).name)}`)}
    </ul>`
}

/** @type {(address: string | undefined, badge: unknown, name: string, detail: string) => unknown} */
function resultView(address, badge, name, detail) {
  // The link has to stay until the browser has followed it.
  const clearSoon = () => setTimeout(() => searchStops()[0]?.closest('form')?.reset())
  return html`<li>
    <a class="row" href=${address} target="_blank" rel="noopener noreferrer" @click=${clearSoon}>
      ${badge}<span class="grow"><span class="truncate">${name}</span> <small class="muted truncate">${detail}</small></span>
    </a>
  </li>`
}

/** Call it once the page is drawn. On a phone, the focus would bring up the keyboard. */
export function startSearch() {
  if (matchMedia('(pointer: fine)').matches) searchStops()[0]?.focus()
  addEventListener('keydown', (event) => {
    const isTyping = event.target instanceof Element && event.target.closest('input, textarea, dialog')
    if (event.key !== '/' || event.ctrlKey || event.metaKey || isTyping) return
    event.preventDefault()
    searchStops()[0]?.focus()
  })
}
