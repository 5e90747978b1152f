import { diff } from './diff.ts'
import { equal, freeze, isObject, type Json, type JsonObject, setOwn } from './json.ts'
import { copyList, insertItem, isKeyed, type Key, positionOf } from './lists.ts'
import {
  follow,
  type Operation,
  type Path,
  type SetOperation,
  type Step,
  startsWith,
  valueAt,
} from './operations.ts'

/** A value that a merge could not keep in the state. */
export type Loss =
  /** `seen` is the value that the arriving operation meant to replace. */
  | { kind: 'overwritten' | 'deleted'; path: Path; value: Json; seen?: Json }
  /** The operation's target lay inside `path`, which is gone. */
  | { kind: 'orphaned'; path: Path; operation: Operation }

export interface Merged {
  state: Json
  /** What really happened. On the same state these give the same result, with no losses. */
  effects: Operation[]
  losses: Loss[]
}

export interface MergeOptions {
  /** Where two values meet, the arriving one stands unless this is set. */
  keepCurrent?: boolean
  /**
   * One device's earlier operations that found their value there already; the merge adds to it. That value is
   * another device's edit too, so when this device goes on to change it, it has not seen all that it replaces.
   */
  agreements?: SetOperation[]
  /**
   * For a run of merges of which only the last state is kept: the parts that they have copied. Each is then
   * copied once for the whole run, and the caller freezes them at its end.
   */
  sharedCopies?: Set<Json>
}

/**
 * Applies operations that may have been made on an older state. States are frozen, and the result shares
 * all that did not change.
 */
export function merge(
  base: Json,
  operations: Operation[],
  { keepCurrent, agreements, sharedCopies }: MergeOptions = {},
): Merged {
  const root: JsonObject = { state: base }
  const effects: Operation[] = []
  const losses: Loss[] = []
  const copies = sharedCopies ?? new Set<Json>()

  function apply(operation: Operation): void {
    const { path } = operation
    const { depth, value: current } = follow(root.state, path)
    if (depth < path.length) {
      // A removal inside something deleted has its way already; inside a list that lost its keys it has not.
      if (operation.op === 'set' || (operation.op === 'remove' && Array.isArray(current))) {
        losses.push({ kind: 'orphaned', path: path.slice(0, depth), operation })
      }
    } else if (operation.op === 'set') set(operation, current)
    else if (current === undefined) {
      if (operation.op === 'default') write({ op: 'set', path, value: operation.value }, operation.value)
    } else if (operation.op === 'remove') {
      const unseen = !equal(current, operation.old)
      if (unseen || wasAgreed(path, current)) losses.push({ kind: 'deleted', path, value: current })
      write(unseen ? { ...operation, old: current } : operation, undefined)
    } else if (operation.op === 'move') write(operation, current)
    else if (operation.op === 'order' && isObject(current)) {
      const known = operation.keys.filter((key) => Object.hasOwn(current, key))
      const reordered = { ...Object.fromEntries(known.map((key) => [key, null])), ...current }
      copies.add(reordered)
      write(operation, reordered)
    }
  }

  function set(operation: SetOperation, current: Json | undefined): void {
    const { path, value, old } = operation
    if (equal(current, value)) agreements?.push(operation)
    else if (equal(current, old)) {
      if (old !== undefined && wasAgreed(path, old)) losses.push({ kind: 'overwritten', path, value: old })
      write(operation, value)
    } else if (current === undefined) losses.push({ kind: 'deleted', path, value, seen: old })
    else if (mergeable(current, value)) {
      const empty = Array.isArray(value) ? [] : {}
      diff(mergeable(old, value) ? (old as Json) : empty, value, { path }).forEach(apply)
    } else {
      losses.push({ kind: 'overwritten', path, value: keepCurrent ? value : current, seen: old })
      if (!keepCurrent) write({ op: 'set', path, value, old: current }, value)
    }
  }

  function wasAgreed(path: Path, current: Json): boolean | undefined {
    return agreements?.some((agreed) =>
      startsWith(path, agreed.path)
        ? equal(valueAt(agreed.value, path.slice(agreed.path.length)), current)
        : startsWith(agreed.path, path),
    )
  }

  /** Puts `value` at the effect's path, or removes what is there. Each parent is copied once a merge. */
  function write(effect: Operation, value: Json | undefined): void {
    effects.push(effect)
    if (effect.op === 'set') freeze(value)
    let parent: Json[] | JsonObject = root
    let step: Step = 'state'
    for (const next of effect.path) {
      const slot = slotOf(parent, step)
      let child = (parent as JsonObject)[slot] as Json[] | JsonObject
      if (!copies.has(child)) {
        child = Array.isArray(child) ? copyList(child) : { ...child }
        copies.add(child)
        setOwn(parent, slot, child)
      }
      parent = child
      step = next
    }
    const slot = slotOf(parent, step)
    if (!Array.isArray(parent)) {
      if (value === undefined) delete parent[slot]
      else setOwn(parent, slot, value)
      return
    }
    const enters = slot === -1 || effect.op === 'move'
    if (slot !== -1 && (enters || value === undefined)) parent.splice(slot as number, 1)
    if (enters) insertItem(parent, value as Json, (effect as SetOperation).after)
    else if (value !== undefined) parent[slot as number] = value
  }

  operations.forEach(apply)
  if (!sharedCopies) for (const copy of copies) Object.freeze(copy)
  return { state: root.state as Json, effects, losses }
}

function slotOf(parent: Json[] | JsonObject, step: Step): Key {
  return typeof step === 'string' ? step : positionOf(parent as Json[], step[0])
}

function mergeable(a: Json | undefined, b: Json): boolean {
  return (isObject(a) && isObject(b)) || (isKeyed(a) && isKeyed(b))
}
