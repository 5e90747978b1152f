import { equal, freeze, getOwn, isObject, type Json, schemaOf } from '../../../shared/json.ts'
import { diff } from '../../../shared/sync/diff.ts'
import { isKeyed, type Key, keyOf } from '../../../shared/sync/lists.ts'
import { merge } from '../../../shared/sync/merge.ts'
import { type Path, type Step, valueAt } from '../../../shared/sync/operations.ts'
import { type Conflict, conflictsAfter } from '../../../shared/sync/replica.ts'
import type { Entry } from '../journal/segment.ts'
import type { Batch } from '../revisions/batch.ts'

/** What a change took away at a path: a value, or without one, a removal. */
export interface Taken {
  path: Path
  value: Json | undefined
  /** What lies there in its place. */
  instead: Json | undefined
}

export type ConflictDraft = Pick<Conflict, 'kind' | 'path' | 'value' | 'without' | 'reason'>

/** More than this are one conflict: nobody would go through them one by one. */
const MOST_CONFLICTS = 50

/** What `after` lacks of `before`, leaving out all that was so in `seen`: its author has changed that knowingly. */
export function takenAway(before: Json, after: Json, seen?: Json): Taken[] {
  const taken: Taken[] = []

  function compare(path: Path, had?: Json, has?: Json, saw?: Json): void {
    if (equal(had, has) || (seen !== undefined && equal(had, saw))) return
    if (isObject(had) && isObject(has)) {
      const earlier = isObject(saw) ? saw : {}
      for (const key of new Set([...Object.keys(had), ...Object.keys(has)]))
        compare([...path, key], getOwn(had, key), getOwn(has, key), getOwn(earlier, key))
    } else if (Array.isArray(had) && Array.isArray(has) && isKeyed(had) && isKeyed(has)) {
      const [hadItems, hasItems, sawItems] = [byKey(had), byKey(has), byKey(saw)]
      for (const key of new Set([...hadItems.keys(), ...hasItems.keys()]))
        compare([...path, [key] as Step], hadItems.get(key), hasItems.get(key), sawItems.get(key))
    } else {
      const value = withBothChanges(had, has, saw) ?? had
      if (!equal(value, has)) taken.push({ path, value, instead: has })
    }
  }

  compare([], before, after, seen)
  return taken
}

/** Adds what was taken away to the batch's last revision, as conflicts. `before` is the state that it changed. */
export function recordTaken(batch: Batch, entry: Entry, before: Json, taken: Taken[], cause: string): number {
  const isRecorded = ({ path, value }: Taken): boolean =>
    entry.conflicts?.some((one) => equal(one.path, path) && equal(one.value, value)) === true
  const due = taken.flatMap((one) => {
    if (one.value === undefined) return revivedParts(one, before, batch.state)
    return isRecorded(one) ? [] : one
  })
  const drafts =
    due.length > MOST_CONFLICTS
      ? [asOneEdit(due, `${cause} undid it`)]
      : due.map((one) => draftOf(one, cause))
  addConflicts(batch, entry, schemaOf(before), drafts)
  return drafts.length
}

/** An edit may have put something at a removed place too. Then only what came back beside that counts. */
function revivedParts(removal: Taken, before: Json, after: Json): Taken[] {
  const [had, has] = [valueAt(before, removal.path), valueAt(after, removal.path)]
  if (had === undefined) return [removal]
  return takenAway(had, has ?? had)
    .filter(({ value }) => value === undefined)
    .map((part) => ({ ...part, path: [...removal.path, ...part.path] }))
}

export function addConflicts(batch: Batch, entry: Entry, schema: number, drafts: ConflictDraft[]): void {
  if (!drafts.length) return
  const { epoch, rev, time, device } = entry
  const conflicts = drafts.map((draft, at) => ({
    id: `${epoch}-${rev}-t${at}`,
    epoch,
    rev,
    time,
    device,
    schema,
    ...draft,
  }))
  entry.conflicts = [...(entry.conflicts ?? []), ...conflicts]
  batch.conflicts = conflictsAfter(batch.conflicts, [{ conflicts }])
}

function draftOf(taken: Taken, cause: string): ConflictDraft {
  const { path, value, instead } = taken
  if (value === undefined) return asOneEdit([taken], `${cause} brought back what it had removed`)
  if (instead === undefined) return { kind: 'deleted', path, value }
  // So that restoring leaves later changes to other parts of a text or list alone.
  const hasParts =
    typeof value === 'string' ? typeof instead === 'string' : Array.isArray(value) && Array.isArray(instead)
  return { kind: 'overwritten', path, value, without: hasParts ? diff(value, instead) : undefined }
}

function asOneEdit(taken: Taken[], reason: string): ConflictDraft {
  const operations = taken.map(
    ({ path, value, instead }): Json =>
      value === undefined ? { op: 'remove', path, old: instead ?? null } : { op: 'set', path, value },
  )
  return { kind: 'unapplied', path: [], value: operations, reason }
}

/** Where two changes to one text or list merge, putting one back need not undo the other. */
function withBothChanges(had?: Json, has?: Json, saw?: Json): Json | undefined {
  if (had === undefined || has === undefined || saw === undefined) return undefined
  const { state, losses } = merge(freeze(has), diff(saw, had))
  return losses.length ? undefined : state
}

function byKey(list: Json | undefined): Map<Key, Json> {
  return new Map(Array.isArray(list) ? list.map((item) => [keyOf(item) as Key, item]) : [])
}
