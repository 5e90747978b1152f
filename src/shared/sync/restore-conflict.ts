import { Fault } from '../fault.ts'
import { equal, fitsSchema, freeze, isContainer, type Json } from '../json.ts'
import { type FindDeleted, force } from './conflicts.ts'
import { diff } from './diff.ts'
import { merge } from './merge.ts'
import { follow, type Operation, type Path, valueAt } from './operations.ts'
import type { Conflict } from './replica.ts'
import { applyChanges, type Change, lineChanges } from './text.ts'
import { areOperations, isSplice } from './validate.ts'

/** What the owner can make of a conflict. */
export type Choice = 'keep' | 'restore' | 'both'

/** The value at a conflict's place: as it is, as restoring would make it, and as keeping both would. */
export interface Preview {
  now?: Json
  restored?: Json
  /** Left out where keeping both has no meaning. */
  both?: Json
}

/** Two words with letters: a sentence, and not a date, a time or an address. */
const PROSE = /\p{L}\S*\s+\S*\p{L}/u

const refusal = (reason: string): Fault =>
  new Fault('cannot-restore', `This cannot be put back: ${reason}. It stays here, to be copied by hand.`, 409)

/** What stands at a conflict's place. For a row without an id, that is the row and not its list. */
export function currentValue(state: Json, { path, row }: Conflict): Json | undefined {
  const value = valueAt(state, path)
  if (!row) return value
  return Array.isArray(value) ? value[positionOfRow(value, row)] : undefined
}

export function previewConflict(state: Json, conflict: Conflict): Preview {
  const { kind, value, row } = conflict
  if (kind === 'unapplied') return {}
  const now = currentValue(state, conflict)
  if (row) return { now, restored: value, both: now === undefined ? undefined : [now, value] }
  const restored = withLostChange(now, conflict)
  return { now, restored, both: bothOf(now, restored) }
}

/** The state with the conflict's change made. It throws rather than harm anything beside that. */
export function restoreConflict(
  state: Json,
  conflict: Conflict,
  choice: Exclude<Choice, 'keep'>,
  findDeleted: FindDeleted,
): Json {
  const { kind, path, value, schema } = conflict
  const operations: unknown = kind === 'unapplied' ? value : [{ op: 'set', path, value }]
  if (!areOperations(operations)) throw refusal('the edit is malformed')
  if (!fitsSchema(state, schema)) throw refusal('a migration has changed the shape of the state')
  return operations.reduce((before: Json, operation: Operation) => {
    if (operation.op !== 'set') return force(before, operation)
    const ready = withParents(before, operation.path, findDeleted)
    if (kind === 'unapplied') return applyOrForce(ready, operation, operation.value)
    return force(ready, { ...operation, value: chosenValue(ready, conflict, choice) })
  }, state)
}

function chosenValue(state: Json, conflict: Conflict, choice: Choice): Json {
  const { path, value, row } = conflict
  const { restored, both } = previewConflict(state, conflict)
  if (choice === 'both' && both === undefined) throw refusal('these two cannot both be kept')
  if (!row) return (choice === 'both' ? both : restored) as Json
  const list = valueAt(state, path) ?? []
  if (!Array.isArray(list)) throw refusal('another value is in its way')
  const at = positionOfRow(list, row)
  if (at < 0) return list.toSpliced(row.at, 0, value)
  return choice === 'both' ? list.toSpliced(at + 1, 0, value) : list.with(at, value)
}

/** The row that stood in the lost one's place: of several alike, the nearest. -1 if it is gone. */
function positionOfRow(list: Json[], { at, stood }: NonNullable<Conflict['row']>): number {
  const found = list.flatMap((row, position) => (equal(row, stood) ? position : []))
  return found.sort((a, b) => Math.abs(a - at) - Math.abs(b - at))[0] ?? -1
}

function withLostChange(now: Json | undefined, { kind, value, without }: Conflict): Json {
  if (now === undefined || now?.constructor !== value?.constructor) return value
  if (without?.every?.((operation) => isSplice(operation) || areOperations([operation]))) {
    return diff(merge(freeze(value), without).state, value).reduce(
      (edited, operation) => applyOrForce(edited, operation, value, true),
      now,
    )
  }
  return kind === 'deleted' && isContainer(now) ? united(now, value) : value
}

/** Merges an operation so that it wins. What it changes and is gone comes back, whole where `source` has it. */
function applyOrForce(state: Json, operation: Operation, source: Json, isWhole = false): Json {
  const { depth, value } = follow(state, operation.path)
  const isThere = depth === operation.path.length && (value !== undefined || !('old' in operation))
  if (isThere || operation.op !== 'set') return mergeAndRevive(state, operation)
  const path = isWhole ? operation.path.slice(0, depth) : operation.path
  return force(state, { op: 'set', path, value: isWhole ? (valueAt(source, path) as Json) : source })
}

/** In a list that merges as a whole, a row that the operation changes may be gone too. */
function mergeAndRevive(state: Json, operation: Operation): Json {
  const merged = merge(state, [operation], { mayRepeat: true })
  return merged.losses.reduceRight((result, loss) => {
    if (loss.kind !== 'deleted' || !loss.by) return result
    const { path, row } = loss
    const value =
      row === undefined ? loss.value : (valueAt(result, path) as Json[]).toSpliced(row, 0, loss.value)
    return force(result, { op: 'set', path, value })
  }, merged.state)
}

function united(now: Json, value: Json): Json {
  return merge(now, [{ op: 'set', path: [], value }], { mayRepeat: true }).state
}

function bothOf(now: Json | undefined, restored: Json): Json | undefined {
  let both: Json | undefined
  if (Array.isArray(now) && Array.isArray(restored)) both = united(now, restored)
  else if (typeof now === 'string' && typeof restored === 'string' && now && restored) {
    if (`${now}${restored}`.includes('\n')) both = bothLines(now, restored)
    else if (PROSE.test(now) && PROSE.test(restored)) both = `${now} / ${restored}`
  }
  return equal(both, now) || equal(both, restored) ? undefined : both
}

function bothLines(now: string, restored: string): string {
  const [ours, theirs] = [`${now}\n`, `${restored}\n`]
  const changes = lineChanges(ours, theirs).map(
    ([at, removed, inserted]): Change => [at, removed, removed + inserted],
  )
  return applyChanges(ours, changes).slice(0, -1)
}

/** An item that has been deleted since comes back whole, not as an id with one field. */
function withParents(state: Json, path: Path, findDeleted: FindDeleted): Json {
  const { depth, value: inTheWay } = follow(state, path)
  if (depth === path.length) return state
  if (inTheWay !== undefined && inTheWay !== null) throw refusal('another value is in its way')
  const itemAt = path.slice(0, -1).findIndex((step, at) => at >= depth - 1 && Array.isArray(step))
  const itemPath = path.slice(0, itemAt + 1)
  const item = itemAt < 0 ? undefined : findDeleted(itemPath)?.value
  return item === undefined ? state : force(state, { op: 'set', path: itemPath, value: item })
}
