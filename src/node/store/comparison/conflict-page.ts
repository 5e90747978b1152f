import type { ConflictPage, ShownConflict } from '../../../shared/api/owner.ts'
import { Fault, messageOf } from '../../../shared/fault.ts'
import type { Json } from '../../../shared/json.ts'
import type { Conflict, Replica } from '../../../shared/sync/replica.ts'
import { previewConflict, restoreConflict } from '../../../shared/sync/restore-conflict.ts'
import { describeConflict } from '../revisions/describe.ts'
import { compare } from './compare.ts'

const CONFLICTS_A_PAGE = 20

/** The page that holds the conflict at `position`. Oldest first: one that arrives moves no button. */
export function conflictPage(
  { state, conflicts }: Replica,
  position: number,
): Omit<ConflictPage, 'fingerprint'> {
  const within = Math.max(0, Math.min(position || 0, conflicts.length - 1))
  const first = Math.floor(within / CONFLICTS_A_PAGE) * CONFLICTS_A_PAGE
  return {
    conflicts: conflicts.slice(first, first + CONFLICTS_A_PAGE).map((conflict) => show(state, conflict)),
    first,
    size: CONFLICTS_A_PAGE,
    total: conflicts.length,
  }
}

function show(state: Json, conflict: Conflict): ShownConflict {
  const { id, rev, time, device, kind, reason, value, path } = conflict
  const place = describeConflict(state, conflict)
  const about = { id, rev, time, device, kind, reason, place }
  try {
    // A trial tells whether it can be put back, and what a whole edit would do.
    const tried = restoreConflict(state, conflict, 'restore', () => undefined)
    if (kind === 'unapplied') return { ...about, restored: compare(state, tried, state) }
    const { now, restored, both } = previewConflict(state, conflict)
    // Both of a row are two rows.
    const beforeBoth = conflict.row && now !== undefined ? [now] : now
    return {
      ...about,
      restored: compare(now, restored, state, path),
      both: both === undefined ? undefined : compare(beforeBoth, both, state, path),
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error
    return {
      ...about,
      restored: compare(undefined, value, state, kind === 'unapplied' ? [] : path),
      refusal: messageOf(error),
    }
  }
}
