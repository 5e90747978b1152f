import { copyObject, equal, freeze, isObject, type Json, type JsonObject, setOwn } from '../json.ts'
import { diff } from './diff.ts'
import { copyList, isKeyed, type Key, keyOf, positionOf, positionsOf } from './lists.ts'
import type { ClashRules, Loss } from './losses.ts'
import { mergeRows } from './merge-rows.ts'
import { type MergedText, mergeText, withoutRevived } from './merge-text.ts'
import { follow, type Operation, type SetOperation, type Step, valueAt } from './operations.ts'
import { Reordering } from './reorder.ts'
import { isLong, nameOf } from './splice.ts'
import { applyChanges } from './text.ts'

export interface Merged {
  state: Json
  /** What really happened. On the same state these give the same result, with no losses. */
  effects: Operation[]
  losses: Loss[]
  /** The changes that another device had made already. */
  agreed: Operation[]
  /** Whether an effect goes into a list with odd rows, where a client of protocol 1 cannot follow. */
  entersOddList: boolean
}

export interface MergeOptions extends ClashRules {
  /** For effects on the very state that they were made on: a splice's base needs no check. */
  isReplay?: boolean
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
  { keepCurrent, mayRepeat, isReplay, sharedCopies }: MergeOptions = {},
): Merged {
  const merged: Merged = { state: base, effects: [], losses: [], agreed: [], entersOddList: false }
  const { effects, losses, agreed } = merged
  const copies = sharedCopies ?? new Set<Json>()
  let reordering: Reordering | undefined
  let reorderingDepth = 0

  function apply(operation: Operation): void {
    const { op, path } = operation
    // Such an operation may read the list whole.
    if (path.length < reorderingDepth) finishReordering()
    const { depth, value: current } = follow(merged.state, path)
    if (depth < path.length) {
      if (op === 'set' || op === 'remove')
        losses.push({ kind: 'orphaned', path: path.slice(0, depth), operation })
    } else if (op === 'set') set(operation, current)
    else if (current === undefined) {
      if (op === 'default') write({ op: 'set', path, value: operation.value }, operation.value)
      else if (op === 'remove') agreed.push(operation)
    } else if (op === 'remove') {
      const unseen = !equal(current, operation.old)
      if (unseen) losses.push({ kind: 'deleted', path, value: current, without: operation.old })
      write(unseen ? { ...operation, old: current } : operation, undefined)
    } else if (op === 'move') write(operation, current)
    else if (op === 'splice') {
      if (isLong(current) && (isReplay || nameOf(current) === operation.base))
        write(operation, freeze(applyChanges(current, operation.changes)))
    } else if (op === 'order' && isObject(current)) {
      const known = operation.keys.filter((key) => Object.hasOwn(current, key))
      const reordered = { ...Object.fromEntries(known.map((key) => [key, null])), ...current }
      copies.add(reordered)
      write(operation, reordered)
    }
  }

  function set(operation: SetOperation, current: Json | undefined): void {
    const { path, value, old } = operation
    const areLists = Array.isArray(current) && Array.isArray(value)
    if (equal(current, value) && !(areLists && Array.isArray(old))) agree(operation)
    else if (equal(current, old, areLists)) write(anchored(operation), value)
    else if (current === undefined) losses.push({ kind: 'deleted', path, value, by: operation })
    else if (areLists) setList(operation, current, value)
    else if (isObject(current) && isObject(value))
      diff(isObject(old) ? old : {}, value, { path }).forEach(apply)
    else {
      const areTexts = [old, current, value].every((each) => typeof each === 'string')
      const sides = areTexts ? mergeText(old as string, current as string, value as string) : [current, value]
      const [stands, other] = (keepCurrent ? sides : sides.reverse()) as [Json, Json]
      const lost = areTexts
        ? withoutRevived([stands, other] as MergedText, old as string, [current, value] as string[])
        : other
      if (stands !== lost)
        losses.push({
          kind: 'overwritten',
          path,
          value: lost,
          by: operation,
          ...(areTexts && { without: stands }),
        })
      if (stands !== current) write({ op: 'set', path, value: stands, old: current }, stands)
    }
  }

  /** A new item whose neighbour in front is gone keeps its place by the one behind. */
  function anchored(operation: SetOperation): SetOperation {
    const { path, value, after, before } = operation
    if (before === undefined || after === undefined || after === null) return operation
    const list = valueAt(merged.state, path.slice(0, -1))
    if (!Array.isArray(list) || positionOf(list, after) >= 0 || positionOf(list, before) < 0) return operation
    finishReordering()
    const at = positionOf(list, before)
    return { op: 'set', path, value, after: at ? keyOf(list[at - 1]) : null }
  }

  /** A string or number that is in its list already agrees, unless that list holds values more than once. */
  function agree(operation: SetOperation): void {
    const { path, value } = operation
    const listPath = path.slice(0, -1)
    const list = valueAt(merged.state, listPath)
    const isMember = Array.isArray(path.at(-1)) && !isObject(value)
    if (!mayRepeat && isMember && Array.isArray(list) && !isKeyed(list) && positionsOf(list).has(undefined)) {
      const longer = [...list, value]
      write({ op: 'set', path: listPath, value: longer, old: list }, longer)
    } else agreed.push(operation)
  }

  function setList({ path, old }: SetOperation, current: Json[], arriving: Json[]): void {
    const before = Array.isArray(old) ? old : []
    const itemByItem = diff(before, arriving, { path })
    if (itemByItem[0]?.path !== path) {
      itemByItem.forEach(apply)
      return
    }
    const list = mergeRows(path, [before, current, arriving], {
      keepCurrent,
      mayRepeat: mayRepeat || before !== old,
    })
    for (const loss of list.losses) losses.push(loss)
    if (!equal(list.rows, current)) write({ op: 'set', path, value: list.rows, old: current }, list.rows)
    list.insideRecords.forEach(apply)
  }

  /** Puts `value` at the effect's path, or removes what is there. Each parent is copied once a merge. */
  function write(effect: Operation, value: Json | undefined): void {
    effects.push(effect)
    if (effect.op === 'set') freeze(value)
    let parent = merged as unknown as Json[] | JsonObject
    let step: Step = 'state'
    for (const next of effect.path) {
      const slot = slotOf(parent, step)
      let child = (parent as JsonObject)[slot] as Json[] | JsonObject
      // A copy is frozen once it has become part of an effect.
      if (!copies.has(child) || Object.isFrozen(child)) {
        child = Array.isArray(child) ? copyList(child) : copyObject(child)
        copies.add(child)
        setOwn(parent, slot, child)
      }
      if (Array.isArray(child) && !isKeyed(child)) merged.entersOddList = true
      parent = child
      step = next
    }
    const slot = slotOf(parent, step)
    if (!Array.isArray(parent)) {
      if (value === undefined) delete parent[slot]
      else setOwn(parent, slot, value)
      return
    }
    if (slot === -1 || value === undefined || effect.op === 'move') {
      if (reordering?.list !== parent) {
        finishReordering()
        reordering = new Reordering(parent)
        reorderingDepth = effect.path.length
      }
      reordering.place(slot as number, value, (effect as SetOperation).after)
    } else parent[slot as number] = value
  }

  function finishReordering(): void {
    reordering?.finish()
    reordering = undefined
  }

  operations.forEach(apply)
  finishReordering()
  if (!sharedCopies) for (const copy of copies) Object.freeze(copy)
  return merged
}

function slotOf(parent: Json[] | JsonObject, step: Step): Key {
  return typeof step === 'string' ? step : positionOf(parent as Json[], step[0])
}
