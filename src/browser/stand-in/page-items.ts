import { equal, type Json } from '../../shared/json.ts'
import type { DeviceItems } from './device-items.ts'
import { type Item, itemIn, keysIn, type Store, takeOldItem, textOf, writeItem } from './stored-items.ts'
import { buildsOnNewer } from './values/likeness.ts'
import { differBeyondStamps } from './values/stamps.ts'
import { parseJson } from './values/texts.ts'

/** Tells the page of another device's change to one item. The new text counts as seen if the page then reads it. */
export type Announce = (key: string, oldText: string | undefined) => void

/**
 * The items as the page has them: what it first read, and its own writes. Each write is an edit of that, so a page
 * takes away nothing that it has not seen.
 */
export class PageItems {
  /** While it is set, writes wait for `flush`, and only their net effect is an edit. */
  isLoading = true
  onWrite: (key: string) => void = () => {}
  readonly #store: Store
  readonly #device: DeviceItems
  readonly #start: Json
  #isLocal: (key: string) => boolean
  readonly #texts = new Map<string, string | undefined>()
  /** For each synced item that the page has met, the base of its next write. */
  readonly #seen = new Map<string, Item>()
  /** The base that the page had before it read news, until its next write. */
  readonly #earlier = new Map<string, Item>()
  readonly #unwritten = new Set<string>()
  #keys: string[] | undefined
  #hasListed = false
  /** The item that is being announced and the base that the page had, until the page reads it. */
  #announced: { key: string; seen: Item } | undefined

  constructor(store: Store, device: DeviceItems, isLocal: (key: string) => boolean) {
    this.#store = store
    this.#device = device
    this.#isLocal = isLocal
    this.#start = store.state
  }

  get(key: string): string | undefined {
    if (key === this.#announced?.key) {
      if (!this.#earlier.has(key)) this.#earlier.set(key, this.#announced.seen)
      this.#announced = undefined
    }
    const text = this.#texts.get(key)
    return text !== undefined || this.#texts.has(key) ? text : this.#meet(key)
  }

  keys(): string[] {
    if (!this.#hasListed) {
      for (const key of [...keysIn(this.#store.state), ...this.#device.keys(), ...this.#device.oldKeys()])
        this.get(key)
      this.#hasListed = true
    }
    return this.metKeys()
  }

  /** The items that the page has read or written. */
  metKeys(): string[] {
    this.#keys ??= [...this.#texts].flatMap(([key, text]) => (text === undefined ? [] : key))
    return this.#keys
  }

  /** Without a text, it removes the item. */
  set(key: string, text: string | undefined): void {
    if (key === this.#announced?.key) this.#withdraw()
    if (!this.#texts.has(key)) this.#show(key, itemIn(this.#start, key))
    const old = this.#texts.get(key)
    if (this.#isLocal(key)) this.#device.set(key, text)
    else if (text === old && !this.#unwritten.has(key)) this.#earlier.delete(key)
    else {
      if (this.isLoading) this.#unwritten.add(key)
      else this.#write(key, text, false)
    }
    this.#setText(key, text)
    this.onWrite(key)
  }

  /** Makes edits of the writes that have waited. */
  flush(isDue = (_key: string): boolean => true): void {
    for (const key of this.#unwritten) if (isDue(key)) this.#write(key, this.#texts.get(key), true)
  }

  /** For a page that turns out to keep its data elsewhere, and only a copy here. */
  keepAllOnDevice(): void {
    this.#isLocal = () => true
    for (const key of this.#unwritten) this.#device.set(key, this.#texts.get(key))
    this.#unwritten.clear()
    this.#seen.clear()
  }

  /** Unites texts from elsewhere with the state. Returns how many were new. */
  takeOld(texts: Map<string, string>): number {
    const synced = [...texts].filter(([key]) => !this.#isLocal(key) && !key.startsWith('synctool'))
    return synced.filter(([key, text]) => takeOldItem(this.#store, key, text, (other) => texts.has(other)))
      .length
  }

  /** Tells the page what has changed under it. Returns whether it still shows something old. */
  announceNews(announce: Announce): boolean {
    const { state } = this.#store
    const keys = new Set([...this.#seen.keys(), ...(this.#hasListed ? keysIn(state) : [])])
    const isOldAfter = (key: string): boolean => {
      const [seen, item, oldText] = [this.#seen.get(key) ?? {}, itemIn(state, key), this.#texts.get(key)]
      if (this.#isLocal(key) || equal(seen.value, item.value)) return false
      if (seen.value && item.value && !differBeyondStamps(key, seen.value, item.value)) return false
      if (this.#unwritten.has(key)) return true
      this.#announced = { key, seen }
      const newText = this.#show(key, item)
      if (newText === oldText) this.#announced = undefined
      else announce(key, oldText)
      return this.#withdraw()
    }
    return [...keys].filter(isOldAfter).length > 0
  }

  /** Takes back an announced item that the page has not read. Returns whether there was one. */
  #withdraw(): boolean {
    const announced = this.#announced
    this.#announced = undefined
    if (announced) this.#show(announced.key, announced.seen)
    return announced !== undefined
  }

  #meet(key: string): string | undefined {
    if (this.#isLocal(key)) return this.#setText(key, this.#device.get(key))
    if (this.#hasListed) return this.#show(key, {})
    // Only the page's asking tells that an old item is its own, and not another page's at this address.
    const old = this.#device.old(key)
    if (old !== undefined)
      takeOldItem(this.#store, key, old, (other) => this.#device.old(other) !== undefined)
    return this.#show(key, itemIn(this.#store.state, key))
  }

  #show(key: string, item: Item): string | undefined {
    this.#seen.set(key, item)
    return this.#setText(key, textOf(item))
  }

  #setText(key: string, text: string | undefined): string | undefined {
    if ((text === undefined) !== (this.#texts.get(key) === undefined)) this.#keys = undefined
    this.#texts.set(key, text)
    return text
  }

  #baseOf(key: string, text: string | undefined): Item {
    const [earlier, seen = {}] = [this.#earlier.get(key), this.#seen.get(key)]
    this.#earlier.delete(key)
    if (!earlier) return seen
    const contentOf = (one = '[]'): Json => parseJson(one) ?? one.split(/[\s,]+/)
    return buildsOnNewer(contentOf(text), contentOf(textOf(earlier)), contentOf(textOf(seen)))
      ? seen
      : earlier
  }

  #write(key: string, text: string | undefined, alikeAreOne: boolean): void {
    this.#unwritten.delete(key)
    if (this.#store.readOnly) return
    const has = (other: string): boolean =>
      (this.#texts.has(other) ? this.#texts.get(other) : itemIn(this.#store.state, other).value) !== undefined
    // Some pages save each version under the next number.
    const like = this.#seen.get(key.replace(/\d+$/, (number) => String(Number(number) - 1)))?.value
    try {
      this.#seen.set(
        key,
        writeItem(this.#store, key, this.#baseOf(key, text), text, { alikeAreOne, has, like }),
      )
    } catch (error) {
      throw error instanceof RangeError ? new DOMException(error.message, 'QuotaExceededError') : error
    }
  }
}
