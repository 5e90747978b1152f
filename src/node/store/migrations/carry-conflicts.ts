import { Fault } from '../../../shared/fault.ts'
import { equal, isContainer, type Json, schemaOf, sizeOf } from '../../../shared/json.ts'
import { diff } from '../../../shared/sync/diff.ts'
import type { Operation } from '../../../shared/sync/operations.ts'
import { type CarriedChange, MIGRATING_BYTES, type SyncRequest } from '../../../shared/sync/protocol.ts'
import type { Conflict } from '../../../shared/sync/replica.ts'
import { restoreConflict } from '../../../shared/sync/restore-conflict.ts'
import { compact } from '../../../shared/sync/splice.ts'
import type { Batch } from '../revisions/batch.ts'
import { answerTo, type Question, questionOf } from './questions.ts'
import { Shapes } from './shapes.ts'

/** Brings open conflicts into the state's shape, so that they can be restored. Returns what the page must answer next. */
export function carryConflicts(batch: Batch, request: SyncRequest, device: string): Question | undefined {
  const version = schemaOf(batch.state)
  const isDue = ({ schema, triedIn }: Conflict): boolean => schema < version && triedIn !== version
  for (let first = batch.conflicts.find(isDue); first; first = batch.conflicts.find(isDue)) {
    const { schema, rev } = first
    const shape = new Shapes(batch).read(schema)
    const state = shape ? shape.state : batch.history.stateAt(rev)
    const due = batch.conflicts
      .filter((conflict) => isDue(conflict) && conflict.schema === schema && (shape || conflict.rev === rev))
      .slice(0, Math.ceil(MIGRATING_BYTES / sizeOf(state ?? null)))
    const changes = due.map((conflict) => restoringOf(batch, state, conflict))
    const carry = questionOf(schema, state, changes, [version])
    const answers = changes.some((change) => change.length) ? answerTo(carry, request) : []
    if (!answers) return { carry }
    const { epoch, rev: now } = batch.stamp(device)
    const conflicts = due.map((conflict, at) => ({
      ...inNewShape(batch, conflict, answers[at]),
      epoch,
      rev: now,
    }))
    batch.apply([], { device, action: `Carried conflicts over from version ${schema}` }, { conflicts })
  }
  return undefined
}

/** What puts a conflict's value into a state of its own shape. */
function restoringOf(batch: Batch, state: Json | undefined, conflict: Conflict): Operation[] {
  if (state === undefined) return []
  try {
    return diff(state, restoreConflict(state, conflict, 'restore', batch.past.deletions.findDeleted))
  } catch (error) {
    if (error instanceof Fault) return []
    throw error
  }
}

/** One that the migration would drop, even in part, stays as it is. */
function inNewShape(batch: Batch, conflict: Conflict, answer: CarriedChange | undefined): Conflict {
  const schema = schemaOf(batch.state)
  const operations = (answer?.shapes[0]?.ops ?? []).map((one) => ({ ...one, path: batch.locate(one.path) }))
  const [only, another] = operations
  if (!only || answer?.dropped.length) return { ...conflict, triedIn: schema }
  const { id, epoch, rev, time, device, reason = 'a migration has changed it since' } = conflict
  const about = { id, epoch, rev, time, device, schema }
  if (another || only.op !== 'set')
    return { ...about, kind: 'unapplied', path: [], value: operations as Json, reason }
  const { path, value, old } = only
  if (equal(value, conflict.value) && !conflict.row) return { ...conflict, schema, path }
  if (old === undefined) return { ...about, kind: 'deleted', path, value }
  const hasParts = typeof value === typeof old && (typeof value === 'string' || isContainer(value))
  return {
    ...about,
    kind: 'overwritten',
    path,
    value,
    ...(hasParts && { without: diff(value, old).map(compact) }),
  }
}
