import { Fault } from '../../../shared/fault.ts'
import { MAX_DEPTH } from '../../../shared/limits.ts'
import { type Choice, restoreConflict } from '../../../shared/sync/restore-conflict.ts'
import { fitsDepth } from '../../../shared/sync/validate.ts'
import type { Batch } from './batch.ts'
import { describeConflict } from './describe.ts'

/** Closes conflicts in one revision, with what the owner chose for them. */
export function settleConflicts(batch: Batch, ids: string[], choice: Choice, device: string): void {
  const wanted = new Set(ids)
  const conflicts = batch.conflicts.filter(({ id }) => wanted.has(id))
  const [first] = conflicts
  if (!first) throw new Fault('no-conflict', 'This conflict is closed already.', 404)
  const resolved = conflicts.map(({ id }) => id)
  if (choice === 'keep') {
    const place = describeConflict(batch.state, first)
    const action =
      conflicts.length > 1 ? `Closed ${conflicts.length} conflicts` : `Closed the conflict in ${place}`
    batch.apply([], { device, action }, { resolved })
    return
  }
  const state = conflicts.reduce(
    (before, one) => restoreConflict(before, one, choice, batch.past.deletions.findDeleted),
    batch.state,
  )
  if (!fitsDepth(state, MAX_DEPTH))
    throw new Fault('too-deep', `The state would nest more than ${MAX_DEPTH} deep.`)
  const action = choice === 'both' ? 'Kept both sides of a conflict' : 'Restored from a conflict'
  batch.replace(state, { device, action }, { resolved })
}
