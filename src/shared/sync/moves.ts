import { addTo } from '../collections.ts'
import { equal, freeze, isContainer, isObject, type Json, type JsonObject } from '../json.ts'
import { diff } from './diff.ts'
import { type Key, keyOf } from './lists.ts'
import type { Loss } from './losses.ts'
import { merge } from './merge.ts'
import { follow, type Operation, type Path, placeOf, valueAt } from './operations.ts'

/** A record that one edit takes out of one list and puts into another. */
interface Move {
  from: Path
  to: Path
  old: JsonObject
  value: JsonObject
}

/** Where a record lay, and where it went. */
export type Trail = [from: Path, to: Path]

/** An array or object as it was when it left its place. */
export interface Deletion {
  value: Json
  rev: number
  /** Where the same edit put it instead. */
  movedTo?: Path
}
/** Looks up the last deletion at a path. */
export type FindDeleted = (path: Path) => Deletion | undefined

/** What history knows of records that have left their places. */
export interface Past {
  findDeleted: FindDeleted
  /** Where the record at this path lay before it was moved there. */
  findSource(path: Path): Path | undefined
}

type Sighting = [path: Path, record: JsonObject]

/** Ends a search that history leads in a circle. */
const MAX_HOPS = 100

/** What an operation takes away, and what it brings. */
export function sidesOf(operation: Operation): [taken: Json | undefined, brought: Json | undefined] {
  if (operation.op !== 'splice')
    return [
      'old' in operation ? operation.old : undefined,
      'value' in operation ? operation.value : undefined,
    ]
  const isList = Array.isArray(operation.changes[0]?.[1])
  const rowsOf = (side: 1 | 2): Json[] => operation.changes.flatMap((change) => change[side])
  return isList ? [rowsOf(1), rowsOf(2)] : [undefined, undefined]
}

/** A revision's moves, by the place that each record left. `noted` are those that its operations may not show. */
export function trailsOf(effects: Operation[], noted: Trail[] = []): Map<string, Trail> {
  const shown = [...movesIn(effects).values()].map(({ from, to }): Trail => [from, to])
  return new Map([...shown, ...noted].map((trail) => [placeOf(trail[0]), trail]))
}

/** The moves among one edit's operations, by the place that each record left. */
function movesIn(operations: Operation[]): Map<string, Move> {
  const moves = new Map<string, Move>()
  const sides = operations.map(sidesOf)
  if (![0, 1].every((side) => sides.some((each) => isContainer(each[side])))) return moves
  const [taken, brought] = [0, 1].map((side) => {
    const sightings = new Map<Key, Sighting[]>()
    for (const [at, { path }] of operations.entries()) collectRecords(sides[at]?.[side], path, sightings)
    return sightings
  }) as [Map<Key, Sighting[]>, Map<Key, Sighting[]>]
  // An edit of a list from `initial` first brings that list, with the record that it then removes.
  const removed = placesOf(operations, 'remove')
  for (const [id, [left, leftToo]] of taken) {
    const [entered, enteredToo] = brought.get(id)?.filter(([path]) => !removed.has(placeOf(path))) ?? []
    if (!left || !entered || leftToo || enteredToo) continue
    const [[from, old], [to, value]] = [left, entered]
    if (!equal(from, to) && isSameRecord(old, value)) moves.set(placeOf(from), { from, to, old, value })
  }
  return moves
}

/**
 * An edit's operations as they apply now that records may lie in other lists, and what cannot apply. An edit
 * follows its record, and a record that this edit moves takes along what was changed in it meanwhile.
 * It may then leave with nothing in common with what arrives, so such moves are listed as `moved`.
 */
export function followMoves(
  stored: Json,
  operations: Operation[],
  { findDeleted, findSource }: Past,
): { operations: Operation[]; losses: Loss[]; moved?: Trail[] } {
  // Most edits change values that are still in their place.
  if (operations.every(({ op, path }) => op === 'set' && valueAt(stored, path) !== undefined))
    return { operations, losses: [] }
  const { state } = merge(
    stored,
    operations.filter(({ op }) => op === 'default'),
  )
  const ownMoves = movesIn(operations)
  const losses: Loss[] = []
  const afterwards: Operation[] = []
  const moved: Trail[] = []
  const everywhere = new Map<Key, Sighting[]>()
  const madeAlready = new Map<string, Json>()
  let setPlaces: Set<string> | undefined

  /** `creates` tells that the last step is missing by right. */
  function locate(path: Path, creates: boolean): Path {
    let located = path
    for (let hops = 0; hops < MAX_HOPS; hops++) {
      const { depth, value } = follow(state, located)
      if (depth === located.length && value !== undefined) break
      const end = located.length - Number(creates)
      let movedTo: Path | undefined
      let at = Math.max(0, depth - 1)
      for (; !movedTo && at < end; at++)
        if (Array.isArray(located[at])) movedTo = findDeleted(located.slice(0, at + 1))?.movedTo
      if (!movedTo) break
      located = [...movedTo, ...located.slice(at)]
    }
    return located
  }

  function followed<Kind extends Operation>(operation: Kind): Kind {
    const [old] = sidesOf(operation)
    const located = locate(operation.path, operation.op === 'move' || old === undefined)
    const path = old === undefined ? located : searchedFor(located, old)
    return path === operation.path ? operation : { ...operation, path }
  }

  /** A migration may have renamed the list since the record left it. Then its id must do for a trail. */
  function searchedFor(path: Path, old: Json): Path {
    const { depth, value } = follow(state, path)
    const step = path[depth - 1]
    if (value !== undefined || !Array.isArray(step) || findDeleted(path.slice(0, depth))) return path
    if (!everywhere.size) collectRecords(state, [], everywhere)
    const [found, foundToo] = everywhere.get(step[0]) ?? []
    const rest = path.slice(depth)
    if (!found || foundToo) return path
    const isSame = rest.length
      ? equal(valueAt(found[1], rest), old)
      : isObject(old) && isSameRecord(old, found[1])
    return isSame || cameFromGoneList(found[0]) ? [...found[0], ...rest] : path
  }

  function cameFromGoneList(path: Path): boolean {
    let source = findSource(path)
    for (let hops = 0; source && hops < MAX_HOPS; hops++) {
      if (valueAt(state, source.slice(0, -1)) === undefined) return true
      source = findSource(source)
    }
    return false
  }

  function remove(operation: Operation & { op: 'remove' }): Operation[] {
    const { path } = followed(operation)
    const current = valueAt(state, path)
    const move = ownMoves.get(placeOf(operation.path))
    if (!move) {
      if (path !== operation.path) {
        setPlaces ??= placesOf(operations, 'set')
        // The record has gone where this edit puts it too.
        if (setPlaces.has(placeOf(path))) return []
      }
      const hasMoved = Array.isArray(path.at(-1)) && !equal(path, locate(operation.path, true))
      if (hasMoved && equal(current, operation.old))
        losses.push({ kind: 'deleted', path, value: operation.old })
      return [path === operation.path ? operation : { ...operation, path }]
    }
    const to = locate(move.to, true)
    if (equal(path, to) || (current === undefined && valueAt(state, to) !== undefined)) {
      madeAlready.set(placeOf(to), move.old)
      return []
    }
    if (current === undefined) {
      afterwards.push({ op: 'remove', path: to, old: move.value })
      losses.push({ kind: 'deleted', path: to, value: move.value })
      return []
    }
    const isIdInUse = valueAt(state, to) !== undefined
    if (path === operation.path && equal(current, move.old) && !isIdInUse) return [operation]
    moved.push([path, to])
    // The record that is there already must not get this one's unseen changes.
    if (isIdInUse) return [{ ...operation, path }]
    const carried = merge(freeze(current), diff(move.old, move.value))
    afterwards.push(...diff(move.value, carried.state, { path: to }))
    for (const loss of carried.losses) losses.push(below(to, loss))
    return [{ op: 'remove', path, old: current }]
  }

  const followedAll = operations.flatMap((operation) =>
    operation.op === 'remove' ? remove(operation) : followed(operation),
  )
  const withBase = (operation: Operation): Operation => {
    const old = madeAlready.size ? madeAlready.get(placeOf(operation.path)) : undefined
    return old && operation.op === 'set' ? { ...operation, old } : operation
  }
  return {
    operations: [...followedAll.map(withBase), ...afterwards],
    losses,
    ...(moved.length > 0 && { moved }),
  }
}

function placesOf(operations: Operation[], kind: Operation['op']): Set<string> {
  return new Set(operations.flatMap(({ op, path }) => (op === kind ? placeOf(path) : [])))
}

function below(start: Path, loss: Loss): Loss {
  const path = [...start, ...loss.path]
  return loss.kind === 'orphaned'
    ? { ...loss, path, operation: { ...loss.operation, path: [...start, ...loss.operation.path] } }
    : { ...loss, path }
}

function collectRecords(value: Json | undefined, path: Path, sightings: Map<Key, Sighting[]>): void {
  if (Array.isArray(value)) {
    for (const row of value) {
      const id = isObject(row) ? keyOf(row) : undefined
      if (id !== undefined) collectRecords(row, [...path, [id]], sightings)
    }
  } else if (isObject(value)) {
    const step = path.at(-1)
    if (Array.isArray(step)) addTo(sightings, step[0], [path, value])
    for (const [key, part] of Object.entries(value))
      if (isContainer(part)) collectRecords(part, [...path, key], sightings)
  }
}

/** Two lists may each have a record 1. One that moved has kept something besides its id. */
function isSameRecord(old: JsonObject, value: JsonObject): boolean {
  const fields = Object.keys(old).filter((key) => key !== 'id')
  return !fields.length || fields.some((key) => equal(old[key], value[key]))
}
