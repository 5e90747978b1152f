import { equal, freeze, isContainer, isObject, type Json } from '../json.ts'
import { diff } from './diff.ts'
import type { Loss, LostValue, Orphan } from './losses.ts'
import { merge } from './merge.ts'
import { mergeText } from './merge-text.ts'
import type { OpenConflicts } from './open-conflicts.ts'
import { type Operation, overwrite, type Path, placeOf, valueAt } from './operations.ts'
import type { Conflict, Move } from './replica.ts'
import { compact } from './splice.ts'

/** What every conflict of one commit has in common. */
export type Stamp = Pick<Conflict, 'epoch' | 'rev' | 'time' | 'device'>

/** An array or object as it was when it left its place. */
export interface Deletion {
  value: Json
  rev: number
}
/** Looks up the last deletion at a path. */
export type FindDeleted = (path: Path) => Deletion | undefined

/** A loss as it is to be recorded, and the record whose place it takes. */
type Outcome = [LostValue, Conflict | undefined]

/** Turns a merge's losses into conflict records. A burst of edits to one thing keeps to one record. */
export function recordLosses(
  open: OpenConflicts,
  losses: Loss[],
  stamp: Stamp & Pick<Conflict, 'schema'>,
  findDeleted: FindDeleted,
): Conflict[] {
  if (!losses.length) return []
  const byPlace = new Map<string, Conflict[]>()
  const recordsAt = (path: Path): Conflict[] => {
    const place = placeOf(path)
    if (!byPlace.has(place))
      byPlace.set(
        place,
        open.at(path).filter(({ schema }) => schema === stamp.schema),
      )
    return byPlace.get(place) as Conflict[]
  }
  const changed = new Map<string, Conflict>()

  losses.forEach((loss, number) => {
    const records = recordsAt(loss.path)
    const outcome: Outcome | undefined =
      loss.kind === 'orphaned'
        ? withDeletedItem(loss, records, findDeleted(loss.path))
        : [loss, records.find((record) => isReplaced(record, loss))]
    if (!outcome) return
    const [lost, earlier] = outcome
    const record: Conflict = { id: earlier?.id ?? conflictId(stamp, number), ...stamp, ...contentOf(lost) }
    if (earlier) records.splice(records.indexOf(earlier), 1)
    records.push(record)
    changed.set(record.id, record)
  })
  return [...changed.values()]
}

/** The record of operations that did not go into the state. */
export function recordUnapplied(
  edit: { schema: unknown; ops: unknown },
  reason: string,
  stamp: Stamp,
): Conflict {
  const [schema, value] = [Number(edit.schema) || 1, (edit.ops ?? null) as Json]
  return { id: conflictId(stamp, 'edit'), ...stamp, schema, kind: 'unapplied', path: [], value, reason }
}

/** The open conflicts that lie inside records which have moved, at their new places. */
export function movedAlong(open: OpenConflicts, moves: Move[], schema: number): Conflict[] {
  const byPlace = new Map(
    moves.flatMap((move) => (equal(move.from, move.to) ? [] : [[placeOf(move.from), move]])),
  )
  if (!byPlace.size) return []
  return open.list.flatMap((conflict) => {
    const { path } = conflict
    const move = path.map((_, at) => byPlace.get(placeOf(path.slice(0, at + 1)))).findLast(Boolean)
    if (!move || conflict.schema !== schema) return []
    return {
      ...conflict,
      epoch: move.epoch,
      rev: move.rev,
      path: [...move.to, ...path.slice(move.from.length)],
    }
  })
}

/** Applies an operation whatever it meets, making the parents that are gone. */
export function force(state: Json, operation: Operation): Json {
  const forced = operation.op === 'set' ? overwrite(state, operation.path, operation.value) : operation
  return merge(state, [forced]).state
}

function conflictId({ epoch, rev }: Stamp, suffix: string | number): string {
  return `${epoch}-${rev}-${suffix}`
}

/** With `without` on record, restoring can make the lost change alone, whatever else has changed since. */
function contentOf({
  kind,
  path,
  value,
  without,
  row,
}: LostValue): Omit<Conflict, keyof Stamp | 'id' | 'schema'> {
  if (row !== undefined)
    return { kind, path, value, row: without === undefined ? { at: row } : { at: row, stood: without } }
  const hasParts = (typeof value === 'string' || isContainer(value)) && typeof without === typeof value
  return hasParts
    ? { kind, path, value, without: diff(value, without as Json).map(compact) }
    : { kind, path, value }
}

/** Whether the author of a change had seen all that a record holds, and has now put something else in its place. */
function isReplaced(record: Conflict, { by, without, row }: LostValue): boolean {
  if (by?.old === undefined || (record.row === undefined) !== (row === undefined)) return false
  if (row !== undefined || typeof without !== 'string') return equal(record.value, by.old)
  if (typeof record.value !== 'string') return false
  return mergeText(by.old as string, record.value, by.value as string).every((text) => text === without)
}

/** The deleted item with the edit made. Only a record of this very deletion may take the edit too. */
function withDeletedItem(
  { path, operation }: Orphan,
  records: Conflict[],
  deletion?: Deletion,
): Outcome | undefined {
  const inner = { ...operation, path: operation.path.slice(path.length) }
  const earlier = records.findLast(
    (record) => !record.row && record.rev >= (deletion?.rev ?? 0) && takesWithoutLoss(record.value, inner),
  )
  const item = freeze(earlier?.value ?? deletion?.value ?? null)
  const merged = merge(item, [inner])
  if (inner.op === 'remove' && !merged.effects.length) return undefined
  const missesItsTarget = !merged.effects.length && merged.losses.length > 0
  const edited = missesItsTarget ? force(item, inner) : merged.state
  // Where history no longer has the item, the record holds the edit alone.
  const last = path.at(-1)
  const lacksId = Array.isArray(last) && isObject(edited) && valueAt(edited, ['id']) === undefined
  const value = lacksId ? { id: last[0], ...edited } : edited
  const without = earlier?.without ? merge(item, earlier.without).state : deletion?.value
  return [{ kind: 'deleted', path, value, without }, earlier]
}

function takesWithoutLoss(item: Json, operation: Operation): boolean {
  if (!isContainer(item)) return false
  const { effects, losses } = merge(freeze(item), [operation])
  if (effects.length || !losses.length || operation.op !== 'set') return !losses.length || !effects.length
  // Its target is missing, so it is put there by force, which must not cost what is in its way.
  return overwrite(item, operation.path, operation.value).old === undefined
}
