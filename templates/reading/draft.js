// ---- What the add form holds, and the items that it makes
import { asLink } from '#kit'
import { findItems } from './addresses.js'
import { isSame } from './identity.js'
import { readItem, readTags } from './state.js'

/** @import { Library } from './library.js' */
/** @import { Item, Stored } from './state.js' */
/** @typedef {{ entry: string, detail: string, tags: string, notes: string, kind?: string }} Draft  `detail` is a link's title or a book's author. */

/** @type {Draft} */
export const EMPTY_DRAFT = { entry: '', detail: '', tags: '', notes: '' }

/** The share sheet and the bookmarklet fill in the form through the page's address. @param {URLSearchParams} query @returns {Draft} */
export function sharedDraft(query) {
  const [title, text, url] = ['title', 'text', 'url'].map((name) => query.get(name)?.trim() ?? '')
  // Android puts the link in `text`, often after the title.
  const found = url ? [{ title: text.replace(url, '').trim() }] : findItems(text)
  const links = url ? [url] : found.flatMap((item) => item.url ?? [])
  if (links.length > 1) return { ...EMPTY_DRAFT, entry: text }
  const words = found
    .map((item) => item.title)
    .filter(Boolean)
    .join('\n')
  const notes = title && words !== title ? words : ''
  const name = (title || words).replace(/\s+/g, ' ')
  return links[0]
    ? { ...EMPTY_DRAFT, entry: links[0], kind: 'link', detail: name, notes }
    : { ...EMPTY_DRAFT, entry: name, notes }
}

/** The fields of each item in a draft. @param {Draft} draft @returns {Stored[]} */
export function itemsOfDraft(draft) {
  const found = findItems(draft.entry)
  const shared = () => ({ tags: readTags(draft.tags), notes: draft.notes.trim() || undefined })
  if (found.length !== 1) {
    return found.map(({ url, title }) => ({
      kind: url ? 'link' : 'book',
      title: title || undefined,
      url,
      ...shared(),
    }))
  }
  const [{ url, title }] = found
  const [entry, detail] = [draft.entry.trim(), draft.detail.trim() || undefined]
  const kind = draft.kind ?? (url ? 'link' : 'book')
  if (kind === 'link')
    return [{ kind, title: detail ?? ((url && title) || undefined), url: url ?? asLink(entry), ...shared() }]
  // A book called Node.js has no address.
  return [
    url && title
      ? { kind, title, author: detail, url, ...shared() }
      : { kind, title: entry, author: detail, ...shared() },
  ]
}

/** Each drafted item, with the one on the list, or earlier in the draft, that it would double. @param {Draft} draft @param {Library} library */
export function planOf(draft, library) {
  /** @type {Map<string, Item>} */
  const earlier = new Map()
  return itemsOfDraft(draft).map((fields) => {
    const item = readItem(fields)
    const before = earlier.get(item.identity)
    earlier.set(item.identity, before ?? item)
    return { item, twin: library.twinOf(item) ?? (before && isSame(item, before) ? before : undefined) }
  })
}
