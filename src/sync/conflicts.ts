import { equal, freeze, isContainer, isObject, type Json } from './json.ts'
import { type Loss, merge } from './merge.ts'
import { type Operation, overwrite, type Path, valueAt } from './operations.ts'
import type { Conflict } from './replica.ts'

/** What every conflict of one commit has in common. */
export type Stamp = Pick<Conflict, 'epoch' | 'rev' | 'time' | 'device'>
/** Looks up the array or object that last lay at a path. */
export type FindDeleted = (path: Path) => Json | undefined

/** Turns a merge's losses into conflict records. A burst of edits to one thing keeps to one record. */
export function recordLosses(
  open: Conflict[],
  losses: Loss[],
  stamp: Stamp & Pick<Conflict, 'schema'>,
  findDeleted: FindDeleted,
): Conflict[] {
  if (!losses.length) return []
  const byPath = new Map<string, Conflict[]>()
  const recordsAt = (path: Path): Conflict[] => {
    const name = JSON.stringify(path)
    if (!byPath.has(name)) byPath.set(name, [])
    return byPath.get(name) as Conflict[]
  }
  for (const conflict of open) if (conflict.kind !== 'unapplied') recordsAt(conflict.path).push(conflict)
  const changed = new Map<string, Conflict>()

  losses.forEach((loss, number) => {
    const records = recordsAt(loss.path)
    let earlier: Conflict | undefined
    let value: Json
    if (loss.kind === 'orphaned') {
      const inner = { ...loss.operation, path: loss.operation.path.slice(loss.path.length) }
      earlier = records.findLast((record) => takesWithoutLoss(record.value, inner))
      value = withEdit(earlier?.value ?? findDeleted(loss.path), inner, loss.path)
    } else {
      // The edit's author saw that value and meant to replace it, so its record can hold the new loss.
      earlier = records.find((record) => equal(record.value, loss.seen))
      value = loss.value
    }
    const kind = loss.kind === 'overwritten' ? loss.kind : 'deleted'
    const id = earlier?.id ?? conflictId(stamp, number)
    const record: Conflict = { id, ...stamp, kind, path: loss.path, value }
    if (earlier) records.splice(records.indexOf(earlier), 1)
    records.push(record)
    changed.set(id, record)
  })
  return [...changed.values()]
}

/** The record of a whole edit that cannot go into the state. */
export function recordUnapplied(
  edit: { schema: unknown; ops: unknown },
  reason: string,
  stamp: Stamp,
): Conflict {
  const [schema, value] = [Number(edit.schema) || 1, (edit.ops ?? null) as Json]
  return { id: conflictId(stamp, 'edit'), ...stamp, schema, kind: 'unapplied', path: [], value, reason }
}

function conflictId({ epoch, rev }: Stamp, suffix: string | number): string {
  return `${epoch}-${rev}-${suffix}`
}

/** Applies an operation whatever it meets, making the parents that are gone. */
export function force(state: Json, operation: Operation): Json {
  const forced = operation.op === 'set' ? overwrite(state, operation.path, operation.value) : operation
  return merge(state, [forced]).state
}

function takesWithoutLoss(item: Json, operation: Operation): boolean {
  if (!isContainer(item) || !('value' in operation)) return isContainer(item)
  const { path, old: there } = overwrite(item, operation.path, operation.value)
  if (path.length < operation.path.length) return there === undefined
  return (
    there === undefined || equal(there, operation.value) || equal(there, (operation as { old?: Json }).old)
  )
}

/** The deleted value with the edit made. Where history no longer has it, the edit alone. */
function withEdit(deleted: Json | undefined, operation: Operation, path: Path): Json {
  const edited = force(freeze(deleted ?? null), operation)
  const last = path.at(-1)
  const lacksId = Array.isArray(last) && isObject(edited) && valueAt(edited, ['id']) === undefined
  return lacksId ? { id: last[0], ...edited } : edited
}
