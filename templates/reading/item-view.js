// ---- An item's row
import { formatNumber, iconButton, image, isolate, nameDay, plural } from '#kit'
import { html, nothing } from '#synctool'
import { moveTo, openDetails } from './details-sheet.js'
import { selectionBox } from './selection.js'
import { SHELVES } from './state.js'
import { ui } from './store.js'

/** @import { Item } from './state.js' */

/** The owner's picture, or else drawn, not fetched: no other site learns what is on the list. Links from one site share a colour. @param {Item} item */
function coverView({ kind, site, name, cover }) {
  if (cover) return html`<span class="cover pictured ${kind}">${image(cover)}</span>`
  // The longest part of en.wikipedia.org names the site.
  const [siteName] = site
    .split('.')
    .slice(0, -1)
    .sort((one, other) => other.length - one.length)
  const source = (kind === 'link' && siteName) || name.replace(/^(the|an?) +(?=\S)/i, '')
  const hue = [...source].reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 360, 0)
  return html`<span class="cover ${kind}" style="--hue: ${hue}" aria-hidden="true" translate="no">${[...source][0]}</span>`
}

/** @param {Item} item */
function progressView({ status, page, pages: length, rating, finished }) {
  if (status === 'done' && (rating || finished)) {
    const stars = html`<span class="stars" role="img" aria-label=${plural(rating, 'star')}>${'★'.repeat(rating)}</span>`
    return html`<p class="small muted">${rating ? stars : nothing} ${finished && nameDay(finished)}</p>`
  }
  if (status !== 'reading' || length <= 0) return nothing
  const part = Math.max(0, Math.min(1, page / length))
  return html`<div class="row small muted">
    <div class="meter grow" style="--part: ${part}"></div><span class="number">${formatNumber(part, { style: 'percent' })}</span>
  </div>`
}

/** @param {Item} item */
function actionsView(item) {
  // An article is read in one sitting, so its button skips the middle shelf.
  const step =
    item.status === 'to-read' && item.kind === 'book'
      ? iconButton('book', `Start ${item.name}`, () => moveTo([item], 'reading'), 'step edits')
      : iconButton('check', `Finish ${item.name}`, () => moveTo([item], 'done'), 'step edits')
  return html`<div class="actions">
    ${item.status === 'done' ? nothing : step}${iconButton('more', `Details of ${item.name}`, () => openDetails(item))}
  </div>`
}

/** @param {Item} item @param {boolean} withShelf */
export function itemView(item, withShelf) {
  const { name, link } = item
  const title = link
    ? html`<a href=${link} target="_blank" rel="noopener noreferrer">${name}</a>`
    : html`<button class="plain" @click=${() => openDetails(item)}>${name}</button>`
  const facts = [
    item.author || item.site,
    withShelf ? SHELVES[item.status] : '',
    ...item.tags.map((tag) => `#${tag}`),
  ]
  return html`
    <li class="item">
      ${coverView(item)}
      <div class="about">
        <h2>${ui.selected ? html`<span>${name}</span>` : title}</h2>
        <p class="small muted truncate">${facts
          .filter(Boolean)
          .map((fact) => isolate(fact))
          .join(' · ')}</p>
        ${progressView(item)}
      </div>
      ${ui.selected ? selectionBox(item) : actionsView(item)}
    </li>`
}
