import { equal, freeze, getOwn, isObject, type Json, type JsonObject } from '../../shared/json.ts'
import { valueAt } from '../../shared/sync/operations.ts'
import { nameOf } from '../../shared/sync/splice.ts'
import { shown, stored } from './values/hidden-ids.ts'
import { renumbered } from './values/renumber.ts'
import { type Format, parseText, spell } from './values/texts.ts'

export type Store = synctool.Store<Json>

/** An item as the state holds it. One that is not there has no value. */
export interface Item {
  value?: Json
  format?: Format
}

/** The members of the state, and the part of an item that each holds. */
const MEMBERS = [
  ['storage', 'value'],
  ['storageFormats', 'format'],
] as const
/** The names of the old texts that have been brought in, so that none comes twice. */
const TAKEN = 'storageTaken'

export const itemIn = (state: Json, key: string): Item =>
  Object.fromEntries(MEMBERS.map(([member, part]) => [part, getOwn(memberOf(state, member), key)]))

export const keysIn = (state: Json): string[] => Object.keys(memberOf(state, 'storage'))

export const textOf = ({ value, format }: Item): string | undefined =>
  value === undefined ? undefined : spell({ value: shown(value), format })

function memberOf(state: Json, name: string): JsonObject {
  const member = valueAt(state, [name])
  return isObject(member) ? member : {}
}

export interface Writing {
  /** Whether another device may make the very same rows, as starter data and old data. */
  alikeAreOne: boolean
  has(key: string): boolean
  /** For a new item, the value that it may be a copy of. Their rows are then the same rows. */
  like?: Json
}

/** Makes the edit that leads from `old` to this text, whatever has come since. Returns the item as the page has it now. */
export function writeItem(
  store: Store,
  key: string,
  old: Item,
  text: string | undefined,
  writing: Writing,
): Item {
  let item: Item = {}
  if (text !== undefined) {
    const namesItem = (part: string): boolean => [...'-:_./'].some((mark) => writing.has(key + mark + part))
    const { value, format } =
      text || old.format !== 'commas' ? parseText(text, namesItem) : { ...old, value: [] }
    item = { value: freeze(stored(value, old.value ?? writing.like, writing.alikeAreOne)), format }
  }
  replaceItem(store, key, old, item)
  return item
}

function replaceItem(store: Store, key: string, old: Item, item: Item): void {
  const [before, after]: [JsonObject, JsonObject] = [{}, {}]
  const holding = (value: Json | undefined): Json => (value === undefined ? {} : { [key]: value })
  for (const [member, part] of MEMBERS) {
    if (equal(old[part], item[part])) continue
    if (isObject(valueAt(store.state, [member]))) before[member] = holding(old[part])
    after[member] = holding(item[part])
  }
  store.update((state) => void Object.assign(state as JsonObject, after), before)
}

/** Unites a text from before the page synced with the state. Returns whether it was new. */
export function takeOldItem(store: Store, key: string, text: string, has: Writing['has']): boolean {
  const name = nameOf(`${key}=${text}`)
  if (store.readOnly || Object.hasOwn(memberOf(store.state, TAKEN), name)) return false
  if (text !== textOf(itemIn(store.state, key))) writeItem(store, key, {}, text, { alikeAreOne: true, has })
  store.update(
    (state) =>
      void Object.assign(state as JsonObject, { [TAKEN]: { ...memberOf(state, TAKEN), [name]: key } }),
  )
  return true
}

/** Gives another id to each row whose counted id another device has used too. Returns a sentence for each. */
export function renumberItems(store: Store): string[] {
  const notes: string[] = []
  for (const key of store.readOnly ? [] : keysIn(store.state)) {
    const item = itemIn(store.state, key)
    const value = renumbered(item.value as Json, (from, to) =>
      notes.push(
        `Two devices gave the id ${from} to different rows of "${key}". One has ${to} now, so check what refers to it.`,
      ),
    )
    if (value !== item.value) replaceItem(store, key, item, { ...item, value })
  }
  return notes
}
