// ---- The page
/** @import { State } from './state.js' */
import { formatDay, icon, iconButton, sheet, start, today } from '#kit'
import { html, nothing } from '#synctool'
import { boardView, openArranger } from './board.js'
import { typesView } from './cards.js'
import { isSearching, searchView, startSearch } from './search-bar.js'
import { openSettings } from './settings-sheet.js'
import { cardsOf } from './state.js'
import { store } from './store.js'

const welcomeView = () => html`<div class="card welcome">
  <div class="empty">
    ${icon('cards')}
    <h2>A start page that is yours</h2>
    <p>Pick a first card. Add as many as you like, in any order.</p>
  </div>
  ${typesView()}
</div>`

/** @param {State} state */
function view(state) {
  const cards = cardsOf(state)
  const hour = new Date().getHours()
  const greeting = hour < 5 || hour >= 18 ? 'Good evening' : hour < 12 ? 'Good morning' : 'Good afternoon'
  // During a search the cards are hidden rather than removed, so that what was typed in them stays.
  return html`<div class="stack">
    <header class="header">
      <div>
        <h1>${document.title}</h1>
        <p class="muted small">${greeting} · ${formatDay(today(), { weekday: 'short', day: 'numeric', month: 'short' })}</p>
      </div>
      <div class="controls">
        ${cards.length > 1 ? iconButton('arrange', 'Arrange cards', openArranger, 'quiet edits') : nothing}
        ${iconButton('settings', 'Settings', openSettings)}
        ${cards.length ? iconButton('plus', 'Add a card', () => sheet('Add a card', typesView), 'primary edits') : nothing}
      </div>
    </header>
    ${searchView(state)}
    <div ?hidden=${isSearching()}>${cards.length ? boardView(cards) : welcomeView()}</div>
  </div>`
}

start(store, view)
startSearch()
