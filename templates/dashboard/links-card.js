// ---- The links card
/** @import { Card, Link } from './state.js' */
/** @import { FieldEvent } from './pieces.js' */
import { asLink, asText, closeSheet, complain, icon, records, sheet } from '#kit'
import { html, nothing, repeat } from '#synctool'
import { addLinks } from './edits.js'
import { firstSymbol, readLinks, symbolOf, tileLines } from './links.js'
import { onSubmit, pagerFor, rowsEditor, setRowFields } from './pieces.js'
import { cardsOf, linkName } from './state.js'
import { changeCard } from './store.js'

const NOT_A_LINK = 'is not a web address. It should look like example.com/page.'

/** Suggestions, for keyboards on which an emoji is far away. */
const emojiList = html`<datalist id="emoji">
  ${[...'📬📅📰📚🎵🎬📷🛒🏦🏠🚆🧭💬💼🔧🌱'].map((emoji) => html`<option value=${emoji}></option>`)}
</datalist>`

/**
 * Drawn, not fetched: no other site learns what is on this page.
 * @param {Link} link
 */
export function linkBadge(link) {
  const hue = [...linkName(link)].reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 360, 0)
  const symbol = symbolOf(link)
  return html`<span class="badge ${/^\p{L}/u.test(symbol) ? '' : 'emoji'}" style="--hue: ${hue}" aria-hidden="true"
    data-symbol=${symbol}></span>`
}

/** @type {(link: Link, links: Link[]) => unknown} */
function tile(link, links) {
  const address = asLink(link.url)
  const [name, detail] = tileLines(link, links)
  // Numeric addresses differ at their ends, so they wrap, after a dot where they can.
  const label = /^[\d.]+$|^\[[\da-f:]+\]$/.test(name)
    ? html`<span class="whole">${name.match(/[^.]*\.|.+/g)?.map((part) => html`${part}<wbr>`)}</span>`
    : html`<span class="truncate">${name}</span>`
  const face = html`${linkBadge(link)}${label}${detail ? html`<span class="truncate detail">${detail}</span>` : nothing}`
  if (!address) return html`<span class="tile muted" title="Not a web address">${face}</span>`
  return html`<a class="tile" href=${address} title=${address} target="_blank" rel="noopener noreferrer">${face}</a>`
}

/** @param {Card} card */
export function linksView(card) {
  const links = records(card.links)
  const pages = pagerFor(card, 'card', 23)
  const shown = pages.take(links)
  return html`<div class="tiles">
      ${repeat(
        shown,
        (link) => link.id,
        (link) => tile(link, shown),
      )}
      <button class="tile plain edits" @click=${() => openNewLink(card)}><span class="badge add">${icon('plus')}</span>Add link</button>
    </div>
    ${pages.controls(links)}`
}

/** @param {Card} card */
function openNewLink(card) {
  const save = onSubmit((form) => {
    const { links, unread } = readLinks(form.address.value)
    if (links.length === 0) return complain(form.address, `That ${NOT_A_LINK}`)
    if (unread.length > 0) return complain(form.address, `“${unread[0].slice(0, 40)}” ${NOT_A_LINK}`)
    const [title, emoji] = [form.label.value.trim(), firstSymbol(form.emoji.value)]
    if (title && links.length > 1) return complain(form.label, 'Write each name on the line of its address.')
    const named = links.map((link) => ({ ...link, ...(title && { title }), ...(emoji && { emoji }) }))
    changeCard(
      card,
      (record) => addLinks(record, named),
      links.length > 1 ? `${links.length} links added` : undefined,
    )
    closeSheet()
  })
  /** @param {KeyboardEvent & FieldEvent} event */
  const addOnEnter = (event) => {
    if (event.key !== 'Enter' || event.shiftKey) return
    event.preventDefault()
    event.target.form?.requestSubmit()
  }
  const form = html`<form class="stack" novalidate data-record=${card.id} @submit=${save}>
    <label class="field"><span>Web address</span>
      <textarea name="address" rows="1" inputmode="url" autocapitalize="off" spellcheck="false" autofocus
        placeholder="example.com, or paste several" @keydown=${addOnEnter}></textarea></label>
    <div class="row wrap naming">
      <label class="field"><span>Emoji</span><input name="emoji" list="emoji" autocomplete="off"></label>
      <label class="field"><span>Name</span><input name="label" autocomplete="off" placeholder="Optional"></label>
    </div>
    ${emojiList}
    <button class="primary">Add</button>
  </form>`
  sheet('Add link', (state) => (cardsOf(state).some((other) => other.id === card.id) ? form : undefined))
}

/** @param {Card} card */
export function linksSettings(card) {
  /** @param {Link} link */
  function fields(link) {
    /** @param {'title' | 'emoji'} name */
    const save = (name) => (/** @type {FieldEvent} */ event) =>
      setRowFields(card, 'links', link, { [name]: event.target.value })
    /** @param {FieldEvent} event */
    function saveAddress({ target }) {
      const url = asLink(target.value)
      if (url) setRowFields(card, 'links', link, { url })
      else complain(target, `That ${NOT_A_LINK}`)
    }
    return html`<div class="row wrap naming">
        <input aria-label="Emoji" placeholder="Emoji" list="emoji" data-value=${asText(link.emoji)} @input=${save('emoji')}>
        <input aria-label="Name" placeholder="Name" data-value=${asText(link.title)} @input=${save('title')}>
      </div>
      <input aria-label="Web address" inputmode="url" autocapitalize="off" data-value=${asText(link.url)} @change=${saveAddress}>`
  }
  return html`<div class="links-editor">${emojiList}${rowsEditor(card, 'links', linkName, fields)}</div>`
}
