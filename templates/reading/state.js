// ---- The state
//
// items: [{
//   id, kind: 'link' or 'book', title, url, author,
//   status: 'to-read', 'reading' or 'done',
//   tags: ['essays'], notes, rating: 1 to 5, page, pages,
//   cover: { file, name, type, size },   a picture in data/files
//   added: '2026-03-14',
//   finished: '2026-04-02',         it counts while the item is done
//   reopened: '2026-09-01',         the day it was taken out of Done
//   readBefore: ['2019-07-30'],     earlier finishes of what was read again
//   duplicateOk: true when it is meant to be there twice,
// }]
//
// To add a field, read it in `readItem` and give it a line in `detailsView`, as `author` has.
import { asArray, asDay, asFile, asLink, asNumber, asText, fold, memo } from '#kit'
import { siteOf, titleOfAddress, urlOf } from './addresses.js'
import { identityOf } from './identity.js'

/**
 * @typedef {Record<string, any>} Stored  The state or a record in it. After a hand edit it may hold anything.
 * @typedef {keyof typeof SHELVES} Shelf
 * @typedef {ReturnType<typeof readItem>} Item
 */

export const INITIAL = { items: [] }
export const SHELVES = { 'to-read': 'To read', reading: 'Reading', done: 'Done' }
export const SHELF_ORDER = /** @type {Shelf[]} */ (Object.keys(SHELVES))
export const KINDS = { link: 'Link', book: 'Book' }

/** @param {string} typed */
export const readTags = (typed) =>
  [...new Set(typed.split(/[,，、،]/).map((tag) => tag.trim().replace(/^#/, '').toLowerCase()))].filter(
    Boolean,
  )

/** @param {Stored} record @returns {unknown[]} */
export const tagsOf = (record) =>
  typeof record.tags === 'string' ? readTags(record.tags) : asArray(record.tags)

/** A record as the views want it: every field there and of its type, whatever a hand edit did. */
export const readItem = memo((/** @type {Stored} */ record) => {
  const link = asLink(record.url)
  const url = link ? urlOf(link) : undefined
  /** @type {keyof typeof KINDS} */
  const kind = Object.hasOwn(KINDS, asText(record.kind)) ? record.kind : record.url ? 'link' : 'book'
  const title = asText(record.title).trim()
  return {
    record,
    id: record.id,
    kind,
    link,
    site: link && url ? siteOf(link, url) : '',
    title,
    name: title || (link ? titleOfAddress(link) : asText(record.url)) || 'Untitled',
    author: asText(record.author).trim(),
    status: SHELF_ORDER.find((shelf) => shelf === record.status) ?? 'to-read',
    tags: [...new Set(tagsOf(record).map((tag) => asText(tag)))].filter(Boolean),
    notes: asText(record.notes),
    cover: asFile(record.cover),
    rating: Math.max(0, Math.min(5, Math.round(asNumber(record.rating, 0)))),
    page: asNumber(record.page, 0),
    pages: asNumber(record.pages, 0),
    added: asDay(record.added, ''),
    finished: asDay(record.finished, ''),
    readBefore: [...new Set(asArray(record.readBefore).map((day) => asDay(day, '')))].filter(Boolean),
    identity: identityOf({ kind, link: url, title }),
  }
})

export const searchTextOf = memo((/** @type {Item} */ item) =>
  fold([item.name, item.author, asText(item.record.url), item.notes, ...item.tags].join(' ')),
)
