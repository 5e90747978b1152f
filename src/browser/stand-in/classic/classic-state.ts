import { equal, freeze, isContainer, isObject, type Json, type JsonObject } from '../../../shared/json.ts'
import { recall, remember } from '../../dom/remembered.ts'
import type { PageItems } from '../page-items.ts'
import type { Store } from '../stored-items.ts'
import { buildsOnNewer, distance } from '../values/likeness.ts'
import { differBeyondStamps } from '../values/stamps.ts'
import { parseJson } from '../values/texts.ts'
import type { StateApi } from './requests.ts'

/** Where the page keeps its copy: the item, the member of it if the copy is wrapped, and what it does not post. */
interface CopyPlace {
  key: string
  member?: string
  unposted: string[]
}

const RECENT_COPIES = 20

/**
 * The state of a page that gets and posts all of it. What it posts is an edit of what it last had. So is what it writes to
 * its copy in `localStorage`, since the post comes a second later, or never.
 */
export class ClassicState implements StateApi {
  readonly #store: Store
  readonly #items: PageItems
  readonly #memoryKey: string
  /** What the page is known to have, and what it has got since. */
  #had: Json
  #got: Json | undefined
  /** Whether it has passed over the first state that it got. A reload would only repeat that. */
  #prefersCopy: boolean | undefined
  #isInUse = false
  #place: CopyPlace | undefined
  /** The copies that have become edits since the last post. */
  #taken: JsonObject[] = []

  constructor(store: Store, items: PageItems, toolId: string) {
    this.#store = store
    this.#items = items
    this.#memoryKey = `synctool-classic:${toolId}`
    const known = recall<{ place?: CopyPlace }>(this.#memoryKey)
    if (known) items.keepAllOnDevice()
    this.#place = known?.place
    this.#had = (this.#place && freeze(this.#copyAt(this.#place))) ?? store.state
  }

  get isOld(): boolean {
    return (
      this.#isInUse && !this.#prefersCopy && differBeyondStamps('', this.#got ?? this.#had, this.#store.state)
    )
  }

  get(): string {
    this.#begin()
    this.#got = this.#store.state
    return JSON.stringify(this.#got)
  }

  post(body: unknown): boolean {
    const parsed = typeof body === 'string' ? parseJson(body) : undefined
    const state = isObject(parsed) ? parsed.state : undefined
    if (!isObject(state) || !isObject(this.#store.state)) return false
    this.#begin()
    this.#learnPlace(state, this.#items.metKeys())
    // A post may have been on its way while the copy went on.
    if (!this.#taken.some((copy) => equal(copy, state))) this.#take(state)
    this.#taken = this.#taken.slice(-1).filter((copy) => !equal(copy, state))
    return true
  }

  /** Hears of each write to `localStorage`. Before the page has asked for the state, its copy may be old. */
  noticeWrite(key: string): void {
    const state = this.#got ?? this.#had
    if (!this.#isInUse || !isObject(state)) return
    if (!this.#place) this.#learnPlace(state, [key])
    const copy = this.#place
      ? key === this.#place.key && this.#copyAt(this.#place)
      : this.#likelyCopy(key, state)
    if (!copy) return
    this.#take(copy)
    this.#taken = [...this.#taken.slice(-RECENT_COPIES), copy]
  }

  #begin(): void {
    if (this.#isInUse) return
    this.#isInUse = true
    this.#items.keepAllOnDevice()
    remember(this.#memoryKey, { place: this.#place })
  }

  /** The copy is the item that holds just what was got or posted. */
  #learnPlace(state: JsonObject, keys: string[]): void {
    const names = Object.keys(state)
    for (const key of names.length ? keys : []) {
      const value = parseJson(this.#items.get(key) ?? '')
      const parts: [string | undefined, Json][] = isObject(value)
        ? [[undefined, value], ...Object.entries(value)]
        : []
      const [member, copy] =
        parts.find(([, part]) => isObject(part) && names.every((name) => equal(part[name], state[name]))) ??
        []
      if (!copy) continue
      const isPosted = state !== this.#got && state !== this.#had
      this.#place = {
        key,
        member,
        unposted: isPosted ? Object.keys(copy).filter((name) => !names.includes(name)) : [],
      }
      remember(this.#memoryKey, { place: this.#place })
      return
    }
  }

  #copyAt({ key, member, unposted }: CopyPlace): JsonObject | undefined {
    const value = parseJson(this.#items.get(key) ?? '')
    const copy = member !== undefined && isObject(value) ? value[member] : value
    return isObject(copy)
      ? Object.fromEntries(Object.entries(copy).filter(([name]) => !unposted.includes(name)))
      : undefined
  }

  /** Before its first post, a page's copy is known by having the state's members and most of its values. */
  #likelyCopy(key: string, state: JsonObject): JsonObject | undefined {
    const copy = this.#copyAt({ key, member: 'state', unposted: [] }) ?? this.#copyAt({ key, unposted: [] })
    const holdsData =
      copy && Object.values(copy).some((part) => isContainer(part) && Object.keys(part).length > 0)
    const isAlike =
      holdsData &&
      Object.keys(state).every((name) => name in copy) &&
      distance(copy, state) <= distance(copy, {})
    return isAlike ? copy : undefined
  }

  #take(state: JsonObject): void {
    const got = this.#got
    const isOnGot = got !== undefined && (equal(state, got) || buildsOnNewer(state, this.#had, got))
    const base = isOnGot ? got : this.#had
    this.#prefersCopy ??= got !== undefined && !isOnGot && !equal(got, base)
    if (!this.#store.readOnly && !equal(state, base)) {
      this.#store.update((draft) => {
        for (const key of Object.keys(draft as JsonObject))
          if (!Object.hasOwn(state, key)) delete (draft as JsonObject)[key]
        Object.assign(draft as JsonObject, state)
      }, base)
    }
    this.#had = freeze(state)
    this.#got = undefined
  }
}
