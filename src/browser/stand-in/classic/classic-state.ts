import { equal, freeze, isContainer, isObject, type Json, type JsonObject } from '../../../shared/json.ts'
import { recall, remember } from '../../dom/remembered.ts'
import type { PageItems } from '../page-items.ts'
import type { Store } from '../stored-items.ts'
import { differBeyondStamps } from '../values/stamps.ts'
import { parseJson } from '../values/texts.ts'
import type { StateApi } from './requests.ts'

/**
 * The state of a page that gets and posts all of it. What it posts is an edit of what it last had. So is what it writes to
 * its copy in `localStorage`, since the post comes a second later, or never.
 */
export class ClassicState implements StateApi {
  readonly #store: Store
  readonly #items: PageItems
  readonly #memoryKey: string
  #seen: Json
  #isInUse = false
  /** The item that holds the copy, once a post has shown which it is, and the members of it that are not posted. */
  #copy: { key: string; unposted: string[] } | undefined
  readonly #candidates = new Map<string, JsonObject>()

  constructor(store: Store, items: PageItems, toolId: string) {
    this.#store = store
    this.#items = items
    this.#seen = store.state
    this.#memoryKey = `synctool-classic:${toolId}`
    if (recall(this.#memoryKey)) items.keepAllOnDevice()
  }

  get isOld(): boolean {
    return this.#isInUse && differBeyondStamps('', this.#seen, this.#store.state)
  }

  get(): string {
    this.#begin()
    this.#seen = this.#store.state
    return JSON.stringify(this.#seen)
  }

  post(body: unknown): boolean {
    const parsed = typeof body === 'string' ? parseJson(body) : undefined
    const state = isObject(parsed) ? parsed.state : undefined
    if (!isObject(state) || !isObject(this.#seen)) return false
    this.#begin()
    const [key, copy] = [...this.#candidates].find(([, one]) => hasAllKeys(one, state)) ?? []
    if (key && copy) this.#copy = { key, unposted: Object.keys(copy).filter((name) => !(name in state)) }
    this.#take(state)
    return true
  }

  /** Hears of each write to `localStorage`. Before the page has asked for the state, its copy may be old. */
  noticeWrite(key: string, text: string | undefined): void {
    const seen = this.#seen
    if (!this.#isInUse || !isObject(seen) || (this.#copy && key !== this.#copy.key)) return
    const value = parseJson(text ?? '')
    if (!isObject(value)) return
    const isCopy = (one: Json): one is JsonObject =>
      isObject(one) && hasAllKeys(one, seen) && Object.values(one).some(isContainer)
    const inner = Object.keys(seen).length ? Object.values(value) : []
    const copy = [value.state ?? null, value, ...inner].find(isCopy)
    if (!copy) return
    this.#candidates.set(key, copy)
    this.#take(
      Object.fromEntries(Object.entries(copy).filter(([name]) => !this.#copy?.unposted.includes(name))),
    )
  }

  #begin(): void {
    if (this.#isInUse) return
    this.#isInUse = true
    this.#items.keepAllOnDevice()
    remember(this.#memoryKey, true)
  }

  #take(state: JsonObject): void {
    if (this.#store.readOnly || equal(state, this.#seen)) return
    this.#store.update((draft) => {
      for (const key of Object.keys(draft as JsonObject))
        if (!Object.hasOwn(state, key)) delete (draft as JsonObject)[key]
      Object.assign(draft as JsonObject, state)
    }, this.#seen)
    this.#seen = freeze(state)
  }
}

const hasAllKeys = (one: JsonObject, other: JsonObject): boolean =>
  Object.keys(other).every((key) => Object.hasOwn(one, key))
