// ---- The page
import {
  addMonths,
  chart,
  formatDay,
  formatNumber,
  icon,
  iconButton,
  icons,
  sheet,
  start,
  today,
  transfer,
} from '#kit'
import { html, nothing } from '#synctool'
import { addView, draft } from './add-form.js'
import { openSavingHelp } from './saving-help.js'
import { shelvesView } from './shelves-view.js'
import { focusOn, library, store } from './store.js'
import { openTags, tagChips } from './tags-view.js'

/** @import { Stored } from './state.js' */

Object.assign(icons, {
  book: 'M12 6.5C10 5 7 4.5 3 5v13c4-.5 7 0 9 1.5 2-1.5 5-2 9-1.5V5c-4-.5-7 0-9 1.5v13',
  bookmark: 'M6 4h12v17l-6-4.5L6 21zM12 7.5v5M9.5 10h5',
  star: 'M12 3l2.7 5.8 6.3.8-4.6 4.4 1.2 6.3-5.6-3.1-5.6 3.1L7.6 14 3 9.6l6.3-.8z',
  tag: 'M4 4h7.5l8.5 8.5-7.5 7.5L4 11.5zM8.5 8.5h.01',
})

const data = transfer('reading')

function finishedChart() {
  const points = Array.from({ length: 12 }, (_, index) => {
    const month = addMonths(today().slice(0, 7), index - 11)
    const label = formatDay(month, { month: 'long', year: 'numeric' })
    return { label, short: formatDay(month, { month: 'narrow' }), value: library.finishedIn.get(month) ?? 0 }
  })
  if (!points.some((point) => point.value)) return nothing
  const formatAxis = (/** @type {number} */ value) => (Number.isInteger(value) ? formatNumber(value) : '')
  return html`<div class="card"><h2>Finished by month</h2>
    ${chart({ label: 'Finished by month', kind: 'bars', points, formatAxis })}</div>`
}

/** Beside the shelves on a desktop. A phone has its tags above them. */
function tagsCard() {
  const tags = library.tags()
  if (tags.length === 0) return nothing
  const rest = html`<button class="soft" @click=${openTags}>All ${formatNumber(tags.length)} tags</button>`
  return html`<div class="card stack tag-card"><h2>Tags</h2>
    <div class="chips">${tagChips(tags.slice(0, 16))}${tags.length > 16 ? rest : nothing}</div></div>`
}

const welcomeView = () => html`
  <div class="shelves card empty">
    ${icon('book')}
    <h2>What will you read next?</h2>
    <p>Keep articles and books in one quiet place, on all your devices. Paste links or type a title to begin.</p>
    <button class="soft edits" @click=${openSavingHelp}>${icon('bookmark')} Save from other apps</button>
    ${data.button('Import bookmarks or books')}
  </div>`

/** @param {Stored} state */
function view(state) {
  const filled = library.follow(state.items).byId.size > 0
  const thisYear = [...library.finishedIn].filter(([month]) => month.startsWith(today().slice(0, 4)))
  const finished = thisYear.reduce((sum, [, count]) => sum + count, 0)
  const overview = () =>
    html`<section class="overview stack" aria-label="Overview">${tagsCard()}${finishedChart()}</section>`
  return html`
    <div class="page ${filled ? 'filled' : ''}">
      <header class="header">
        <div>
          <p class="eyebrow">${finished ? `${formatNumber(finished)} finished this year` : 'Links and books'}</p>
          <h1>${document.title}</h1>
        </div>
        <div class="row">
          ${iconButton('bookmark', 'Save from anywhere', openSavingHelp, 'quiet edits')}
          ${iconButton('settings', 'Settings', () => sheet('Settings', () => data.section()))}
        </div>
      </header>
      ${addView(state.items)}
      ${filled ? html`${shelvesView()}${overview()}` : welcomeView()}
    </div>`
}

start(store, view)
if (draft.entry) focusOn('#entry')
