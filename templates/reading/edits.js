// ---- The edits
import { asArray, asDay, asText, daysBetween, find, listAt, remove } from '#kit'
import { id } from '#synctool'
import { SHELF_ORDER, tagsOf } from './state.js'

/** @import { Item, Shelf, Stored } from './state.js' */

/** Several keep the order they were pasted in, as the newest shows first. @param {Stored} state @param {Stored[]} drafts @param {string} day */
export function addItems(state, drafts, day) {
  const items = listAt(state, 'items')
  for (const fields of drafts.toReversed()) items.push({ id: id(), ...fields, status: 'to-read', added: day })
}

/** Changes those of the items that are still there. @param {Stored} state @param {Item[]} items @param {(record: Stored) => void} change */
export function changeItems(state, items, change) {
  const ids = new Set(items.map((item) => item.id))
  for (const record of asArray(state.items).filter((row) => ids.delete(row?.id))) change(record)
  // What is left has a stand-in for an id, or was deleted.
  for (const key of ids) {
    const record = find(state.items, key)
    if (record) change(record)
  }
}

/** @param {Stored} state @param {Item[]} items */
export function deleteItems(state, items) {
  // A stand-in for an id goes by position, so each gets its own before any row moves.
  changeItems(state, items, () => {})
  const ids = new Set(items.map((item) => item.id))
  if (ids.size === 1) remove(state.items, items[0].id)
  else state.items = asArray(state.items).filter((row) => !ids.delete(row?.id))
}

/**
 * Moves a record to a shelf, and never costs it a date. Back in Done by the next day, it was a slip and nothing
 * has changed. Later, it was read again, and the earlier finish is kept in `readBefore`.
 * @param {Stored} record @param {Shelf} shelf @param {string} day
 */
export function shelve(record, shelf, day) {
  const [wasDone, finished, reopened] = [
    record.status === 'done',
    asDay(record.finished, ''),
    asDay(record.reopened, ''),
  ]
  record.status = shelf
  if (wasDone === (shelf === 'done')) return
  if (wasDone) {
    // Finished and reopened on one day: it was the finishing that was the slip.
    if (finished === day) record.finished = undefined
    else record.reopened = day
    return
  }
  record.reopened = undefined
  if (reopened && daysBetween(reopened, day) <= 1) return
  if (finished && finished !== day) addMembers(record, 'readBefore', [finished])
  record.finished = day
}

/** @param {Stored} record @param {string} field @param {string[]} members */
function addMembers(record, field, members) {
  for (const member of members)
    if (!asArray(record[field]).includes(member)) listAt(record, field).push(member)
}

/** @param {Stored} record @param {string[]} tags */
export function addTags(record, tags) {
  if (!Array.isArray(record.tags)) record.tags = tagsOf(record)
  addMembers(record, 'tags', tags)
}

/** @param {Stored} record @param {string} tag */
export function removeTag(record, tag) {
  const kept = tagsOf(record).filter((other) => asText(other) !== tag)
  if (kept.length < tagsOf(record).length) record.tags = kept
}

/** Makes one item of a group, with the tags and notes of all, on the shelf of whichever got furthest. @param {Stored} state @param {Item[]} group */
export function mergeItems(state, group) {
  const [first, ...others] = group
  const record = find(state.items, first.id)
  if (!record) return
  const done = group.find((item) => item.status === 'done' && item.finished)
  if (done) shelve(record, 'done', done.finished)
  for (const other of others) {
    for (const [name, value] of Object.entries(other.record))
      if ((record[name] ?? '') === '') record[name] = value
  }
  const furthest = SHELF_ORDER.findLast((shelf) => group.some((item) => item.status === shelf))
  if (furthest !== first.status) record.status = furthest
  addTags(
    record,
    group.flatMap((item) => item.tags),
  )
  addMembers(
    record,
    'readBefore',
    group.flatMap((item) => item.readBefore),
  )
  record.notes = [...new Set(group.map((item) => item.notes))].filter(Boolean).join('\n\n') || undefined
  deleteItems(state, others)
}
