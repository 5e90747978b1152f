// ---- The form that adds
import { complain, edit, formatNumber, icon, isolate, memo, plural, redraw, today } from '#kit'
import { html, live, nothing } from '#synctool'
import { NOT_A_LINK, openDetails } from './details-sheet.js'
import { EMPTY_DRAFT, planOf, sharedDraft } from './draft.js'
import { addItems } from './edits.js'
import { KINDS, SHELVES } from './state.js'
import { focusOn, library, show } from './store.js'

/** @import { Draft } from './draft.js' */
/** @import { Item } from './state.js' */
/** @import { Typed } from './store.js' */
/** @typedef {ReturnType<typeof planOf>} Plan */

export let draft = sharedDraft(new URLSearchParams(location.search))

/** A long paste is read again only when it or the list changes. */
const currentPlan = memo((/** @type {Draft} */ typed, /** @type {unknown} */ list) =>
  planOf(typed, library.follow(list)),
)

const entryField = () => /** @type {HTMLTextAreaElement} */ (document.querySelector('#entry'))

function clearDraft() {
  draft = EMPTY_DRAFT
  history.replaceState(null, '', location.pathname)
  redraw()
  focusOn('#entry')
}

/** @param {keyof Draft} name @returns {(event: Typed) => void} */
const typeInto = (name) => (event) => {
  draft = { ...draft, [name]: event.target.value }
  entryField().setCustomValidity('')
  redraw()
}

/** Of several, those that are on the list already are left out. @param {SubmitEvent} event @param {Plan} plan */
function submitDraft(event, plan) {
  event.preventDefault()
  const anyway = event.submitter?.getAttribute('name') === 'anyway'
  const adding = plan.filter(({ twin }) => anyway || !twin)
  if (plan.length === 0) return complain(entryField(), 'Paste a link, or type the title of a book.')
  if (plan[0].item.kind === 'link' && !plan[0].item.link) return complain(entryField(), NOT_A_LINK)
  if (adding.length === 0)
    return complain(entryField(), `${plan.length > 1 ? 'These are' : 'This is'} on your list already.`)
  const drafts = adding.map(({ item, twin }) => ({ ...item.record, duplicateOk: twin ? true : undefined }))
  const message = plan.length > 1 ? `Added ${plural(drafts.length, 'item')}` : 'Added to your list'
  edit((state) => addItems(state, drafts, today()), message)
  show({ shelf: 'to-read', search: '', tag: '', order: 'newest' })
  clearDraft()
}

/** The field takes several lines, but Enter adds, as in any other. @param {KeyboardEvent} event */
function addOnEnter(event) {
  if (event.key !== 'Enter' || event.shiftKey) return
  event.preventDefault()
  entryField().form?.requestSubmit()
}

/** @param {'detail' | 'tags'} name @param {string} label @param {string} hint */
const draftField = (name, label, hint) => html`
  <label class="field"><span>${label}</span>
    <input placeholder=${hint} .value=${live(draft[name])} @input=${typeInto(name)}></label>`

/** @param {Item} [item] */
function oneItemView(item) {
  const kind = item?.kind ?? draft.kind ?? 'book'
  /** @param {[string, string]} choice */
  const tab = ([key, label]) => html`<label>
    <input type="radio" name="kind" value=${key} .checked=${live(key === kind)} @change=${typeInto('kind')}>
    ${icon(key)} ${label}</label>`
  return html`
    <div class="tabs" role="radiogroup" aria-label="Kind">${Object.entries(KINDS).map(tab)}</div>
    ${draftField('detail', kind === 'link' ? 'Title' : 'Author', kind === 'link' && item?.link ? item.name : 'Optional')}`
}

/** @param {Item} twin */
const whyLeftOut = (twin) => (twin.id === undefined ? 'Pasted twice' : 'On your list already')

/** @param {Plan} plan */
function manyItemsView(plan) {
  const known = plan.filter(({ twin }) => twin).length
  /** @param {Plan[number]} planned */
  const line = ({ item, twin }) => html`
    <li class="row ${twin ? 'muted' : ''}">
      ${icon(twin ? 'check' : item.kind)}
      <span class="grow">
        <span class="truncate">${item.name}</span>
        <small class="muted truncate">${twin ? whyLeftOut(twin) : item.site || KINDS[item.kind]}</small>
      </span>
    </li>`
  return html`
    <p class="small muted" role="status">
      ${formatNumber(plan.length - known)} new${known ? `, ${formatNumber(known)} left out` : ''}
    </p>
    <ul class="list preview" tabindex="0" aria-label="What will be added">
      ${plan.slice(0, 100).map(line)}
      ${plan.length > 100 ? html`<li class="small muted">and ${formatNumber(plan.length - 100)} more</li>` : nothing}
    </ul>`
}

/** @param {Item} twin */
const twinNotice = (twin) => html`
  <div class="notice stack tight">
    <p>Already on your list, under ${SHELVES[twin.status]}: <strong>${isolate(twin.name)}</strong></p>
    <div class="row wrap">
      <button type="button" @click=${() => openDetails(twin)}>Show it</button>
      <button name="anyway" class="quiet">Add anyway</button>
    </div>
  </div>`

/** @param {unknown} list  The state's `items`. */
export function addView(list) {
  const plan = currentPlan(draft, list)
  const twin = plan.length === 1 && plan[0].twin
  const more = () => html`
    <div class="more stack tight">
      ${plan.length > 1 ? manyItemsView(plan) : oneItemView(plan[0]?.item)}
      ${draftField('tags', 'Tags', 'history, long reads')}
      <label class="field"><span>Notes</span>
        <textarea rows="2" .value=${live(draft.notes)} @input=${typeInto('notes')}></textarea></label>
      <button type="button" class="quiet" @click=${clearDraft}>Cancel</button>
    </div>`
  return html`
    <form class="add card edits" aria-label="Add to the list" novalidate @submit=${(/** @type {SubmitEvent} */ event) => submitDraft(event, plan)}>
      <div class="row wrap">
        <textarea id="entry" rows="1" aria-label="Link or book title" placeholder="Add links or a book" enterkeyhint="done"
          .value=${live(draft.entry)} @input=${typeInto('entry')} @keydown=${addOnEnter}></textarea>
        <button class="primary">Add</button>
      </div>
      <div aria-live="polite">${twin ? twinNotice(twin) : nothing}</div>
      ${draft.entry || draft.detail || draft.tags || draft.notes ? more() : nothing}
    </form>`
}
