// ---- The library: the items counted, sorted and searched
//
// It follows the state by the records that came and went, so a tap costs the same with 20,000 items as with 20.
import { asArray, asText, fold, locale, records } from '#kit'
import { isSame } from './identity.js'
import { readItem, searchTextOf } from './state.js'

/** @import { Item, Shelf, Stored } from './state.js' */
/**
 * A search or a tag looks on every shelf.
 * @typedef {{ shelf: Shelf, search: string, tag: string, order: keyof typeof ORDERS }} Filter
 */

export const ORDERS = { newest: 'Newest', oldest: 'Oldest', rating: 'Rating', title: 'A to Z' }

const collator = new Intl.Collator(locale, { numeric: true })
const compareText = (/** @type {string} */ one, /** @type {string} */ other) =>
  Number(one > other) - Number(one < other)
const dayOf = (/** @type {Item} */ item) => (item.status === 'done' && item.finished) || item.added

/** The same on every device, so that two that merge the same twins keep the same one. @param {Item} one @param {Item} other */
const bySeniority = (one, other) =>
  compareText(one.added, other.added) || compareText(`${one.id}`, `${other.id}`)

/** @param {Map<string, number>} counts @param {string} key @param {number} step */
function tally(counts, key, step) {
  const count = (counts.get(key) ?? 0) + step
  if (count > 0) counts.set(key, count)
  else counts.delete(key)
}

/** The rows that only `before` has, and those that only `after` has. @param {Stored[]} before @param {Stored[]} after */
function rowsChanged(before, after) {
  const shared = Math.min(before.length, after.length)
  let [head, tail] = [0, 0]
  while (head < shared && before[head] === after[head]) head++
  while (head + tail < shared && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  const gone = new Set(before.slice(head, before.length - tail))
  const come = after.slice(head, after.length - tail).filter((row) => !gone.delete(row))
  return { rows: after, gone: [...gone], come }
}

/** @param {Filter} filter @returns {(item: Item) => boolean} */
function matcherOf({ shelf, search, tag }) {
  if (!search.trim() && !tag) return (item) => item.status === shelf
  const words = fold(search)
    .split(/\s+#?|^#/)
    .filter(Boolean)
  return (item) =>
    (!tag || item.tags.includes(tag)) && words.every((word) => searchTextOf(item).includes(word))
}

export class Library {
  /** @type {Map<unknown, Item>} */
  byId = new Map()
  /** How many items each shelf has. @type {Map<string, number>} */
  onShelf = new Map()
  /** How many items each tag has. @type {Map<string, number>} */
  tagged = new Map()
  /** How many were finished in each month. @type {Map<string, number>} */
  finishedIn = new Map()

  /** @type {unknown} */
  #list
  /** @type {Stored[]} */
  #rows = []
  /** @type {Map<string, Item[]>} */
  #byIdentity = new Map()
  /** The identities that several items have. @type {Set<string>} */
  #shared = new Set()
  /** The order in which the items were first seen, for those of one day. @type {Map<unknown, number>} */
  #ranks = new Map()
  /** @type {{ filter: Filter, items: Item[] } | undefined} */
  #shown

  /** Catches up with the state's `items`. @param {unknown} list */
  follow(list) {
    if (list === this.#list) return this
    let change = rowsChanged(this.#rows, [...asArray(list)])
    // Only a list that was edited by hand needs the pass over all of it that gives stand-ins for ids.
    if (!this.#keepsIdsUnique(change)) change = rowsChanged(this.#rows, [...records(list)])
    const [gone, come] = [change.gone, change.come].map((rows) => rows.map((row) => readItem(row)))
    this.#list = list
    this.#rows = change.rows
    for (const item of gone) this.#count(item, -1)
    for (const item of come) this.#count(item, 1)
    if (gone.length + come.length > 100) this.#shown = undefined
    if (this.#shown) this.#amendShown(this.#shown, gone, come)
    return this
  }

  /** Do not change the result. @param {Filter} filter */
  show(filter) {
    if (this.#shown?.filter !== filter) {
      const items = [...this.byId.values()].filter(matcherOf(filter)).sort(this.#comparing(filter.order))
      this.#shown = { filter, items }
    }
    return this.#shown.items
  }

  /** The item on the list that `candidate` would double. @param {Item} candidate */
  twinOf(candidate) {
    return this.#byIdentity.get(candidate.identity)?.find((item) => isSame(candidate, item))
  }

  /** Groups of items that are one and the same, as when two offline devices saved it. The oldest is first. */
  duplicates() {
    return [...this.#shared].flatMap((identity) => {
      /** @type {Item[][]} */
      const groups = []
      for (const item of this.#byIdentity.get(identity)?.toSorted(bySeniority) ?? []) {
        if (item.record.duplicateOk) continue
        const group = groups.find((members) => members.every((member) => isSame(item, member)))
        if (group) group.push(item)
        else groups.push([item])
      }
      return groups.filter((group) => group.length > 1)
    })
  }

  /** Every tag with its count, the most used first. */
  tags() {
    return [...this.tagged].sort(
      ([tag, count], [other, more]) => more - count || collator.compare(tag, other),
    )
  }

  /** @param {ReturnType<typeof rowsChanged>} change */
  #keepsIdsUnique({ gone, come }) {
    const freed = new Set(gone.map((row) => row.id))
    const ids = come.map((row) => row?.id)
    return (
      new Set(ids).size === ids.length &&
      ids.every((key) => asText(key) && (freed.has(key) || !this.byId.has(key)))
    )
  }

  /** @param {Item} item @param {1 | -1} step */
  #count(item, step) {
    if (!this.#ranks.has(item.id)) this.#ranks.set(item.id, this.#ranks.size)
    if (step > 0) this.byId.set(item.id, item)
    else this.byId.delete(item.id)
    tally(this.onShelf, item.status, step)
    for (const tag of item.tags) tally(this.tagged, tag, step)
    for (const day of item.readBefore) tally(this.finishedIn, day.slice(0, 7), step)
    if (item.status === 'done') tally(this.finishedIn, item.finished.slice(0, 7), step)
    if (!item.identity) return
    const twins = this.#byIdentity.get(item.identity) ?? []
    if (step > 0) twins.push(item)
    else twins.splice(twins.indexOf(item), 1)
    this.#byIdentity.set(item.identity, twins)
    if (twins.length > 1) this.#shared.add(item.identity)
    else this.#shared.delete(item.identity)
  }

  /** @param {Filter['order']} order @returns {(one: Item, other: Item) => number} */
  #comparing(order) {
    const rank = (/** @type {Item} */ item) => this.#ranks.get(item.id) ?? 0
    if (order === 'title')
      return (one, other) => collator.compare(one.name, other.name) || rank(one) - rank(other)
    if (order === 'rating') return (one, other) => other.rating - one.rating || rank(other) - rank(one)
    const direction = order === 'oldest' ? 1 : -1
    return (one, other) => direction * (compareText(dayOf(one), dayOf(other)) || rank(one) - rank(other))
  }

  /** Takes items out of the sorted list and puts others in, by halving. @param {{ filter: Filter, items: Item[] }} shown @param {Item[]} gone @param {Item[]} come */
  #amendShown({ filter, items }, gone, come) {
    const [belongs, compare] = [matcherOf(filter), this.#comparing(filter.order)]
    function placeOf(/** @type {Item} */ item) {
      let [low, high] = [0, items.length]
      while (low < high) {
        const middle = (low + high) >> 1
        if (compare(items[middle], item) < 0) low = middle + 1
        else high = middle
      }
      return low
    }
    for (const item of gone.filter(belongs)) items.splice(placeOf(item), 1)
    for (const item of come.filter(belongs)) items.splice(placeOf(item), 0, item)
  }
}
