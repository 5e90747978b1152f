import {
  copyObject,
  equal,
  isObject,
  type Json,
  type JsonObject,
  keysOf,
  setOwn,
} from '../../../shared/json.ts'
import type { Successors } from '../../../shared/sync/diff.ts'
import { type Key, keyOf } from '../../../shared/sync/lists.ts'
import { type Habits, habitsOf } from './callbacks.ts'
import { toJson } from './to-json.ts'

type Method = (...args: unknown[]) => unknown

/** `owner` is the id of the item, or else of the nearest record that it lies in. */
export type OnItem = (item: unknown, owner: Key | undefined) => void

export interface Observers {
  /** Hears of each list item that the recipe reads. */
  onItem?: OnItem
  /** Gets the frozen parts that were changed and are still there, wherever that is. */
  successors?: Successors
}

/** These run on the array behind the draft. Through the draft they would make a draft of every item they pass. */
const SEARCHES = ['find', 'findLast', 'findIndex', 'findLastIndex', 'filter', 'some', 'every']
const LOOK_UPS = ['indexOf', 'lastIndexOf', 'includes']
const SHIFTS = ['splice', 'shift', 'unshift']
const COPYING = ['slice', 'concat', 'toSorted', 'toReversed', 'toSpliced']
const FEW_PARTS = 24

/**
 * Lets `recipe` change a frozen state as if it were plain, and returns the result, which shares all that was
 * not touched. A part is copied when it is first read, so the cost follows the edit and not the state.
 */
export function edit(
  state: Json,
  recipe: (draft: never) => unknown,
  { onItem, successors }: Observers = {},
): Json {
  /** From a frozen part to its draft, and from a draft to the copy that takes its changes. */
  const drafts = new Map<unknown, object>()
  const copies = new Map<unknown, object>()
  /** The frozen part, by its copy and by either of its faces. */
  const originals = new Map<unknown, object>()
  const owned = new Set<object>()
  /** All that is not a frozen part as it was, and may lie in a copied list. */
  const touched = new Set<unknown>()
  const owners = new Map<unknown, Key | undefined>()
  let isOpen = true
  let reads = 0
  let writes = 0

  /** A part's draft, if it has one by now. */
  const asRead = (part: unknown): unknown => drafts.get(part) ?? part

  function draftOf(value: unknown): unknown {
    if (!(Array.isArray(value) || isObject(value))) return value
    if (!Object.isFrozen(value)) return Array.isArray(value) ? viewOf(value) : value
    if (!drafts.has(value)) {
      touched.add(value)
      const copy = copyOf(value)
      const draft = wrap(copy)
      drafts.set(value, draft)
      originals.set(copy, value).set(draft, value).set(value, value)
    }
    return drafts.get(value)
  }

  /** Where a list of the recipe's own making holds drafts, its searches too must know their frozen faces. */
  function viewOf(list: unknown[]): unknown {
    // A migration holds no record from outside, and its ids go by what it reads of the state alone.
    if (onItem || copies.has(list) || !(copies.has(list[0]) || copies.has(list.at(-1)))) return list
    if (!drafts.has(list)) {
      drafts.set(list, wrap(list))
      owned.delete(list)
    }
    return drafts.get(list)
  }

  function wrap(copy: object): object {
    const draft = new Proxy(copy, handler)
    copies.set(draft, copy)
    owned.add(copy)
    return draft
  }

  /** The browser's own search for a few parts is far quicker than a look at each item. */
  function touchedIn(array: unknown[]): number[] | undefined {
    // Once only: a list that lies in two places must become two.
    if (!owned.delete(array)) return undefined
    // No search finds a hole or NaN.
    if (touched.size > FEW_PARTS || touched.has(Number.NaN) || array.includes(undefined))
      return [...array.keys()]
    const positions: number[] = []
    for (const part of touched)
      for (let at = array.indexOf(part); at >= 0; at = array.indexOf(part, at + 1)) positions.push(at)
    return positions.sort((a, b) => a - b)
  }

  /** Asks once, and again only where the answer may hang on the face and a second call cannot show. */
  function askAbout(item: unknown, ask: (face: unknown) => unknown, habits: Habits): unknown {
    const face = habits.needsDraft ? draftOf(item) : asRead(item)
    const readsBefore = reads
    const writesBefore = writes
    const answer = ask(face)
    const frozen = originals.get(face) as JsonObject | undefined
    if (!frozen) return answer
    const draft = drafts.get(frozen) as JsonObject
    const mayAskAgain = !habits.acts && writes === writesBefore
    // It has just reached this very item another way, as in `item !== list[0]`.
    if (face === frozen) {
      if (mayAskAgain) return ask(draft)
      if (equal(draft, frozen)) return answer
      throw mixedFaces()
    }
    if (!mayAskAgain || (habits.calls && !habits.compares && reads !== readsBefore)) return answer
    const answerToFrozen = ask(frozen)
    const isThatVeryObject = !answerToFrozen !== !ask(copyOf(frozen))
    if (!isThatVeryObject) return answer
    for (const key of Object.keys({ ...frozen, ...draft }))
      if ((habits.calls || habits.text.includes(`.${key}`)) && !equal(draft[key], frozen[key]))
        throw mixedFaces()
    return answerToFrozen
  }

  function search(array: unknown[], list: unknown, name: string, [callback, self]: unknown[]): unknown {
    const habits = habitsOf(callback)
    const isWalk = name === 'some' || name === 'every'
    const readsBefore = reads
    const answersToDrafts = new Set<boolean | undefined>()
    // One `ask` for all items: making a function for each takes longer than most callbacks do.
    let position = 0
    const ask = (face: unknown): unknown => {
      const answer = (callback as Method).call(self, face, position, list)
      if (habits.acts) answersToDrafts.add(copies.has(face) ? Boolean(answer) : undefined)
      return answer
    }
    const test = (item: unknown, at: number): unknown => {
      position = at
      // These two serve as loops, whose helpers change items. A migration's ids, too, go by what they read.
      if (isWalk && (onItem || habits.calls)) Reflect.get(list as object, String(at))
      return askAbout(item, ask, habits)
    }
    const result = (array[name as never] as Method).call(array, test)
    const [only] = answersToDrafts
    const isMatch =
      name === 'filter'
        ? only && (array.length === 1 || !habits.text.includes('!='))
        : only === (name !== 'every')
    const cannotMatch = answersToDrafts.size === 1 && only !== undefined && !isMatch
    if (cannotMatch && habits.compares && reads === readsBefore) throw mixedFaces()
    return name === 'filter' ? wrap(result as unknown[]) : draftOf(result)
  }

  function shift(array: unknown[], name: string, args: unknown[]): unknown {
    writes++
    // Its other items move too, so a position no longer says anything of the frozen list.
    originals.delete(array)
    for (const item of args) touched.add(item)
    const result = (array[name as never] as Method).apply(array, args)
    return name === 'splice' ? wrap(result as unknown[]) : draftOf(result)
  }

  /** What was only read is the frozen part again, so that reading costs the edit nothing further. */
  function settle(source: object, result: object, positions?: number[]): object {
    const original = originals.get(source)
    if (original && hasSameParts(original, result, positions)) return original
    if (original) successors?.set(original, [result, positions])
    return result
  }

  const handler: ProxyHandler<Record<string, unknown>> = {
    get(copy, key: string, list) {
      reads++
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
      const method = (key === '__proto__' ? undefined : copy[key]) as Method
      if (!Array.isArray(copy)) return method
      // An item taken from `store.state` is the same item as its draft.
      if (LOOK_UPS.includes(key))
        return (item: unknown, ...rest: unknown[]) => method.call(copy.map(asRead), asRead(item), ...rest)
      if (SEARCHES.includes(key)) return (...args: unknown[]) => search(copy, list, key, args)
      if (SHIFTS.includes(key)) return (...args: unknown[]) => shift(copy, key, args)
      if (COPYING.includes(key)) return (...args: unknown[]) => viewOf(method.apply(list, args) as unknown[])
      return method
    },
    set(copy, key, value) {
      if (!isOpen) throw new TypeError('This edit is over. Change the state inside store.update().')
      writes++
      if (Array.isArray(copy)) touched.add(value)
      setOwn(copy, key, value)
      return true
    },
    defineProperty(copy, key, descriptor) {
      if (Array.isArray(copy)) originals.delete(copy)
      return Reflect.defineProperty(copy, key, descriptor)
    },
  }

  try {
    const root = draftOf(state)
    const returned = recipe(root as never)
    if (returned instanceof Promise) throw new TypeError('An edit cannot be async. Await first, then edit.')
    if (returned !== root && looksLikeState(returned, copies.get(root) ?? {}))
      throw new TypeError('Change the state in place: do not return a new one.')
    return toJson(root, [], {
      sourceOf: (part) => copies.get(asRead(part)) ?? part,
      touchedIn,
      settle,
    })
  } catch (error) {
    if ((error as Error | undefined)?.name !== 'DataCloneError') throw error
    throw new TypeError('structuredClone cannot copy a draft. Use JSON.parse(JSON.stringify(value)).')
  } finally {
    isOpen = false
  }
}

const copyOf = (part: object): object => (Array.isArray(part) ? [...part] : copyObject(part as JsonObject))

const mixedFaces = (): TypeError =>
  new TypeError('This search compares a draft with an object from outside the edit. Compare their ids.')

/** Tells `({ ...state, a: 1 })` from the value of an assignment such as `state.a = {}`. */
function looksLikeState(returned: unknown, root: object): boolean {
  const entries = Object.entries(root)
  const isRepeatedIn = (object: object) => entries.every(([key, value]) => key in object && value !== object)
  return isObject(returned) && entries.length > 0 && isRepeatedIn(returned)
}

/** Of two lists, only the `positions` can differ. */
function hasSameParts(a: object, b: object, positions?: number[]): boolean {
  const keys: Key[] = positions ?? keysOf(a as JsonObject)
  const isSameShape = positions ? (a as Json[]).length === (b as Json[]).length : equal(keys, Object.keys(b))
  return isSameShape && keys.every((key) => Object.is(a[key as never], b[key as never]))
}
