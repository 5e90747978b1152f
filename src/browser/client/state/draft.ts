import { copyObject, isObject, type Json, setOwn } from '../../../shared/json.ts'
import { type Key, keyOf } from '../../../shared/sync/lists.ts'
import { toJson } from './to-json.ts'

type Method = (...args: unknown[]) => unknown

/** `owner` is the id of the item, or else of the nearest record that it lies in. */
export type OnItem = (item: unknown, owner: Key | undefined) => void

/** These run on the array behind the draft. Through the draft they would make a draft of every item they pass. */
const SEARCHES = ['find', 'findLast', 'findIndex', 'findLastIndex', 'filter']
const LOOK_UPS = ['indexOf', 'lastIndexOf', 'includes']
const SHIFTS = ['splice', 'shift', 'unshift']
const FEW_PARTS = 24

/**
 * Lets `recipe` change a frozen state as if it were plain, and returns the result, which shares all that was
 * not touched. A part is copied when it is first read, so the cost follows the edit and not the state.
 * `onItem` hears of each list item that the recipe reads.
 */
export function edit(state: Json, recipe: (draft: never) => unknown, onItem?: OnItem): Json {
  /** From a frozen part to its draft, and from a draft to the copy that takes its changes. */
  const drafts = new Map<unknown, object>()
  const copies = new Map<unknown, object>()
  const owned = new Set<object>()
  /** All that is not a frozen part as it was, and may lie in a copied list. */
  const touched = new Set<unknown>()
  const owners = new Map<unknown, Key | undefined>()
  let isOpen = true

  function draftOf(value: unknown): unknown {
    if (!(Array.isArray(value) || isObject(value)) || !Object.isFrozen(value)) return value
    if (!drafts.has(value)) {
      touched.add(value)
      drafts.set(value, wrap(Array.isArray(value) ? [...value] : copyObject(value)))
    }
    return drafts.get(value)
  }

  function wrap(copy: object): object {
    const draft = new Proxy(copy, handler)
    copies.set(draft, copy)
    owned.add(copy)
    return draft
  }

  /** The browser's own search for a few parts is far quicker than a look at each item. */
  function touchedIn(array: unknown[]): Iterable<number> | undefined {
    // Once only: a list that lies in two places must become two.
    if (!owned.delete(array)) return undefined
    // No search finds a hole or NaN.
    if (touched.size > FEW_PARTS || touched.has(Number.NaN) || array.includes(undefined)) return array.keys()
    const positions: number[] = []
    for (const part of touched)
      for (let at = array.indexOf(part); at >= 0; at = array.indexOf(part, at + 1)) positions.push(at)
    return positions
  }

  function runDirectly(array: unknown[], list: unknown, name: string, args: unknown[]): unknown {
    const [predicate, self] = args as [Method, unknown]
    const asEdited = (item: unknown, at: number): unknown => {
      const draft = drafts.get(item)
      const draftsBefore = drafts.size
      const answer = predicate.call(self, draft ?? item, at, list)
      // It may have just read this very item another way, as in `item !== list[0]`, and so compared two faces of it.
      const gotDraft = !draft && drafts.size > draftsBefore && drafts.has(item)
      return gotDraft ? predicate.call(self, drafts.get(item), at, list) : answer
    }
    if (SHIFTS.includes(name)) for (const item of args) touched.add(item)
    const result = (array[name as never] as Method).apply(array, SEARCHES.includes(name) ? [asEdited] : args)
    return name === 'filter' || name === 'splice' ? wrap(result as unknown[]) : draftOf(result)
  }

  const handler: ProxyHandler<Record<string, unknown>> = {
    get(copy, key: string, list) {
      if (Object.hasOwn(copy, key)) {
        const value = copy[key]
        const draft = draftOf(value)
        if (onItem) {
          const isItem = Array.isArray(copy) && key !== 'length'
          const owner = (isItem && isObject(value) ? keyOf(value) : undefined) ?? owners.get(copy)
          owners.set(copies.get(draft), owner)
          if (isItem) onItem(value, owner)
        }
        return draft
      }
      // An item taken from `store.state` is the same item as its draft.
      if (Array.isArray(copy) && LOOK_UPS.includes(key)) {
        const asRead = (item: unknown): unknown => drafts.get(item) ?? item
        return (item: unknown, ...rest: unknown[]) =>
          (copy[key as never] as Method).call(copy.map(asRead), asRead(item), ...rest)
      }
      if (Array.isArray(copy) && (SEARCHES.includes(key) || SHIFTS.includes(key))) {
        return (...args: unknown[]) => runDirectly(copy, list, key, args)
      }
      return key === '__proto__' ? undefined : copy[key]
    },
    set(copy, key, value) {
      if (!isOpen) throw new TypeError('This edit is over. Change the state inside store.update().')
      if (Array.isArray(copy)) touched.add(value)
      setOwn(copy, key, value)
      return true
    },
  }

  try {
    const root = draftOf(state)
    const returned = recipe(root as never)
    if (returned instanceof Promise) throw new TypeError('An edit cannot be async. Await first, then edit.')
    if (returned !== root && looksLikeState(returned, copies.get(root) ?? {}))
      throw new TypeError('Change the state in place: do not return a new one.')
    return toJson(root, [], { sourceOf: (part) => copies.get(drafts.get(part) ?? part) ?? part, touchedIn })
  } catch (error) {
    if ((error as Error | undefined)?.name !== 'DataCloneError') throw error
    throw new TypeError('structuredClone cannot copy a draft. Use JSON.parse(JSON.stringify(value)).')
  } finally {
    isOpen = false
  }
}

/** Tells `({ ...state, a: 1 })` from the value of an assignment such as `state.a = {}`. */
function looksLikeState(returned: unknown, root: object): boolean {
  const entries = Object.entries(root)
  const isRepeatedIn = (object: object) => entries.every(([key, value]) => key in object && value !== object)
  return isObject(returned) && entries.length > 0 && isRepeatedIn(returned)
}
