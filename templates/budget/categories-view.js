// ---- The list of categories
import { formatNumber, icon, isolate } from '#kit'
import { html, nothing, repeat } from '#synctool'
import { openCategory } from './category-sheet.js'
import { money, pages, shortMoney, show } from './store.js'

/** @import { Standing } from './limits.js' */
/** @import { Category } from './state.js' */

/** @param {Category} category */
export const badge = (category) => html`
  <span class="badge" data-color=${category.color} aria-hidden="true">${category.emoji || [...category.name][0]}</span>`

/** @param {Standing} standing */
function limitView({ spent, allowed, carried }) {
  if (allowed === undefined) return nothing
  const part = spent > allowed ? 1 : Math.max(0, spent / allowed || 0)
  const rest = html`<span class="number">${money(Math.abs(allowed - spent))}</span>`
  const carry = html`<span class="number">${shortMoney(Math.abs(carried))}</span>`
  return html`
    <span class="meter ${spent > allowed ? 'over' : ''}" style="--part: ${Math.min(1, part)}"></span>
    <small class="figures muted">
      ${spent > allowed ? html`<b class="danger">${rest} over</b>` : html`<span>${rest} left</span>`}
      <span>of <span class="number">${shortMoney(allowed)}</span></span>
    </small>
    ${carried === 0 ? nothing : html`<small class="muted">${carried > 0 ? html`With ${carry} left` : html`Less ${carry} overspent`} from before</small>`}`
}

/** @param {Standing} standing */
export const standingView = (standing) => html`
  ${badge(standing.category)}
  <span class="grow">
    <span class="figures">
      <strong class="truncate">${standing.category.name}</strong><strong class="number">${money(standing.spent)}</strong>
    </span>
    ${limitView(standing)}
  </span>`

/** @param {Category} category */
function showEntriesOf(category) {
  show({ tab: 'Entries', query: '', category: `${category.id}` })
  const heading = document.querySelector('.chosen-category')
  if (heading instanceof HTMLElement) heading.focus()
}

/** @param {Standing[]} standings */
function sharesView(standings) {
  const spending = standings.filter(({ spent }) => spent > 0).sort((one, other) => other.spent - one.spent)
  const total = spending.reduce((sum, { spent }) => sum + spent, 0)
  const shares = spending.slice(0, 20).map(({ category, spent }) => {
    const label = `${isolate(category.name)} ${formatNumber(spent / total, { style: 'percent' })}`
    return {
      label,
      bar: html`<span data-color=${category.color} title=${label} style="flex-grow: ${spent}"></span>`,
    }
  })
  if (shares.length === 0) return nothing
  return html`<div class="shares" role="img" aria-label="Shares of spending: ${shares.map(({ label }) => label).join(', ')}">
    ${shares.map(({ bar }) => bar)}</div>`
}

/** @param {Standing[]} standings */
export function categoriesView(standings) {
  /** @param {Standing} standing */
  const row = (standing) => html`
    <li class=${standing.allowed === undefined ? '' : 'limited'}>
      <button class="plain line" data-color=${standing.category.color} @click=${() => showEntriesOf(standing.category)}>
        ${standingView(standing)}
      </button>
    </li>`
  return html`
    <h2>Categories</h2>
    ${sharesView(standings)}
    <ul class="list">${repeat(pages.categories.take(standings), ({ category }) => category.id, row)}</ul>
    ${pages.categories.controls(standings)}
    <button class="quiet edits" @click=${() => openCategory()}>${icon('plus')}New category</button>`
}
