import { equal, getOwn, isObject, type Json, type JsonObject } from '../json.ts'
import { type Key, positionOf } from './lists.ts'
import type { Change } from './text.ts'

/** An object's key, or `[key]` for an item of a list. */
export type Step = string | [Key]
export type Path = Step[]

/** Without `old`, it creates the value. A new item of a list goes behind `after`, or else in front of `before`. */
export interface SetOperation {
  op: 'set'
  path: Path
  value: Json
  old?: Json
  after?: Key | null
  before?: Key
  /** The value only ever rises, as a time of saving does. Of two such the larger stands, with no conflict. */
  rises?: true
}

/** A `set` of a long text or list, as it travels and is stored: the changes to the version named `base`. */
export interface SpliceOperation {
  op: 'splice'
  path: Path
  base: string
  changes: Change<string | Json[]>[]
}

/** One change to a state. `old` is the value that its author saw there, which is what reveals a conflict. */
export type Operation =
  | SetOperation
  | SpliceOperation
  | { op: 'remove'; path: Path; old: Json }
  | { op: 'move'; path: Path; after: Key | null }
  /** Writes `initial`'s value for a top-level key, unless the state has that key. */
  | { op: 'default'; path: Path; value: Json }
  /** Puts an object's keys in this order. */
  | { op: 'order'; path: Path; keys: string[] }

export interface Found {
  /** How many steps could be taken. Fewer than the path has means that a parent is gone. */
  depth: number
  /** What lies after those steps. */
  value: Json | undefined
}

export function follow(state: Json | undefined, path: Path): Found {
  let value = state
  let depth = 0
  for (const step of path) {
    if (typeof step === 'string' ? !isObject(value) : !Array.isArray(value)) break
    value =
      typeof step === 'string'
        ? getOwn(value as JsonObject, step)
        : (value as Json[])[positionOf(value as Json[], step[0])]
    depth++
  }
  return { depth, value }
}

export function valueAt(state: Json | undefined, path: Path): Json | undefined {
  const { depth, value } = follow(state, path)
  return depth === path.length ? value : undefined
}

/** A path as a key for maps. */
export function placeOf(path: Path): string {
  return JSON.stringify(path)
}

export function startsWith(path: Path, start: Path): boolean {
  return start.every((step, at) => equal(step, path[at]))
}

/** An operation that puts `value` at `path` whatever is there now, making the parents that are gone. */
export function overwrite(state: Json, path: Path, value: Json): SetOperation {
  const { depth, value: old } = follow(state, path)
  let wrapped = value
  for (let at = path.length - 1; at >= depth; at--) {
    const step = path[at]
    const parent = path[at - 1]
    wrapped = typeof step === 'string' ? { [step]: wrapped } : [wrapped]
    if (Array.isArray(parent)) wrapped = { id: parent[0], ...(wrapped as JsonObject) }
  }
  return { op: 'set', path: path.slice(0, depth), value: wrapped, ...(old !== undefined && { old }) }
}
