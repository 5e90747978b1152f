import { equal, freeze, type Json, type JsonObject } from '../json.ts'
import { diff } from './diff.ts'
import type { Loss } from './losses.ts'
import { merge } from './merge.ts'
import type { MoveLog, View } from './move-log.ts'
import { recordsOf, type Sightings, sidesOf, type Trail } from './moves.ts'
import { type Operation, type Path, placeOf, valueAt } from './operations.ts'

export interface Followed {
  operations: Operation[]
  /** What cannot apply. */
  losses: Loss[]
  /** The moves that the operations make, if they apply. */
  trails: Trail[]
}

const byPlace = (sightings: Sightings): Map<string, [Path, JsonObject]> =>
  new Map([...sightings.values()].flat().map((sighting) => [placeOf(sighting[0]), sighting]))

/**
 * An edit's operations as they apply now that records may lie in other lists. An edit follows its record, and a
 * record that the edit itself moves, as `stated`, takes along what was changed in it meanwhile.
 */
export function followMoves(
  stored: Json,
  sent: Operation[],
  stated: Trail[],
  log: MoveLog,
  view: View,
  rev = Infinity,
): Followed {
  if (log.isEmpty && !stated.length) return { operations: sent, losses: [], trails: [] }
  const { state } = merge(
    stored,
    sent.filter(({ op }) => op === 'default'),
  )
  const locate = log.locator(state, view)
  /** A place for something new is where its author put it, in a parent that may have moved. */
  const locateNew = (path: Path): Path => [...locate(path.slice(0, -1)), ...path.slice(-1)]
  const [taken, brought] = recordsOf(sent).map(byPlace) as [
    Map<string, [Path, JsonObject]>,
    Map<string, [Path, JsonObject]>,
  ]
  const losses: Loss[] = []
  const trails: Trail[] = []
  const afterwards: Operation[] = []
  /** What takes the place of the removal that begins a move, and the base of the insert that ends one. */
  const removals = new Map<string, Operation[]>()
  const bases = new Map<string, Json>()

  for (const [source, target] of stated) {
    const [old, value] = [taken.get(placeOf(source))?.[1], brought.get(placeOf(target))?.[1]]
    if (old && value) removals.set(placeOf(source), move(locate(source), locateNew(target), old, value))
  }

  function move(from: Path, to: Path, old: JsonObject, value: JsonObject): Operation[] {
    const [current, inTheWay] = [valueAt(state, from), valueAt(state, to)]
    if (equal(from, to) || current === undefined) {
      if (inTheWay !== undefined) bases.set(placeOf(to), old)
      else {
        afterwards.push({ op: 'remove', path: to, old: value })
        losses.push({ kind: 'deleted', path: to, value })
      }
      return []
    }
    trails.push([from, to])
    // Another record that has the id there must not get this one's unseen changes.
    if (inTheWay !== undefined || equal(current, old)) return [{ op: 'remove', path: from, old }]
    const carried = merge(freeze(current), diff(old, value))
    afterwards.push(...diff(value, carried.state, { path: to }))
    for (const loss of carried.losses) losses.push(below(to, loss))
    // Its author saw revisions that are lost, so its version may be the newer one.
    if ((view.seen ?? 0) > rev) losses.push({ kind: 'overwritten', path: to, value })
    return [{ op: 'remove', path: from, old: current }]
  }

  function follow(operation: Operation): Operation[] {
    const removal = operation.op === 'remove' && removals.get(placeOf(operation.path))
    if (removal) return removal
    const isNew = operation.op === 'move' || sidesOf(operation)[0] === undefined
    const path = isNew ? locateNew(operation.path) : locate(operation.path)
    const old = bases.size ? bases.get(placeOf(path)) : undefined
    if (old && operation.op === 'set') return [{ ...operation, path, old }]
    if (equal(path, operation.path)) return [operation]
    if (operation.op === 'remove' && !equal(path, locateNew(operation.path))) {
      // The record has gone where this edit puts it too.
      if (brought.has(placeOf(path))) return []
      // The other device's move is an edit like any other, which a delete sets aside.
      if (equal(valueAt(state, path), operation.old))
        losses.push({ kind: 'deleted', path, value: operation.old })
    }
    return [{ ...operation, path }]
  }

  const operations = [...sent.flatMap(follow), ...afterwards]
  // An id that is used again where a record has left ends that record's trail, for those who see it.
  const arrivals = new Set(trails.map(([, to]) => placeOf(to)))
  for (const [place, [path]] of brought) {
    const to = locateNew(path)
    if (!taken.has(place) && !arrivals.has(placeOf(to)) && log.hasLeft(to)) trails.push([to, to])
  }
  return { operations, losses, trails }
}

function below(start: Path, loss: Loss): Loss {
  const path = [...start, ...loss.path]
  return loss.kind === 'orphaned'
    ? { ...loss, path, operation: { ...loss.operation, path: [...start, ...loss.operation.path] } }
    : { ...loss, path }
}
