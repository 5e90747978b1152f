// ---- Tags: choosing one to look at, and putting them on items
import { closeSheet, edit, formatNumber, icon, isolate, matches, pager, plural, redraw, sheet } from '#kit'
import { html, nothing, repeat } from '#synctool'
import { addTags, changeItems, removeTag } from './edits.js'
import { readTags } from './state.js'
import { library, show, ui } from './store.js'

/** @import { Item } from './state.js' */
/** @import { Typed } from './store.js' */

/** @param {string} tag */
function chooseTag(tag) {
  closeSheet()
  show({ tag: tag === ui.filter.tag ? '' : tag, search: '' })
  document.querySelector('.shelves .tabs')?.scrollIntoView({ block: 'nearest' })
}

/** @param {[string, number][]} tags */
export const tagChips = (tags) =>
  repeat(
    tags,
    ([tag]) => tag,
    ([tag, count]) => html`
      <button aria-pressed=${tag === ui.filter.tag} @click=${() => chooseTag(tag)}>
        <span class="truncate">${tag}</span> <span class="count number">${formatNumber(count)}</span>
      </button>`,
  )

export function openTags() {
  const tagPages = pager(60)
  let query = ''
  const found = () => library.tags().filter(([tag]) => matches(tag, query.replace('#', '')))
  /** @param {Typed} event */
  function narrow({ target }) {
    query = target.value
    tagPages.reset()
    redraw()
  }
  /** @param {Event} event */
  function chooseFirst(event) {
    event.preventDefault()
    if (found().length > 0) chooseTag(found()[0][0])
  }
  sheet('Tags', () => {
    const tags = found()
    return html`
      <form @submit=${chooseFirst}>
        <input type="search" aria-label="Find a tag" placeholder="Find a tag" autocapitalize="off" @input=${narrow}>
      </form>
      <div class="chips all-tags">${tagChips(tagPages.take(tags))}<p class="muted" ?hidden=${tags.length > 0}>No tag matches.</p></div>
      ${tagPages.controls(tags)}`
  })
}

/** The tags of one item, or of several at once. @param {Item[]} items */
export function tagsField(items) {
  const several = items.length > 1 ? plural(items.length, 'item') : ''
  /** @param {Typed} event */
  function add({ target: field }) {
    const typed = readTags(field.value)
    field.value = ''
    if (typed.length === 0) return
    edit(
      (state) => changeItems(state, items, (record) => addTags(record, typed)),
      several ? `Tagged ${several}` : undefined,
    )
  }
  /** @param {string} tag */
  function take(tag) {
    edit(
      (state) => changeItems(state, items, (record) => removeTag(record, tag)),
      `Removed the tag ${isolate(tag)}`,
    )
  }
  /** @param {string} tag */
  const chip = (tag) => html`
    <button class="soft edits-in-place" aria-label="Remove tag ${tag}" @click=${() => take(tag)}>
      <span class="truncate">${tag}</span>${icon('close')}
    </button>`
  const present = [...new Set(items.flatMap((item) => item.tags))].slice(0, 100)
  return html`
    <div class="stack tight">
      <label class="field"><span>Add tags</span>
        <input list="known-tags" autocapitalize="off" enterkeyhint="done" placeholder="history, long reads" @change=${add}></label>
      <datalist id="known-tags">${library
        .tags()
        .slice(0, 200)
        .map(([tag]) => html`<option value=${tag}></option>`)}</datalist>
      ${present.length > 0 ? html`<div class="chips">${repeat(present, (tag) => tag, chip)}</div>` : nothing}
    </div>`
}
