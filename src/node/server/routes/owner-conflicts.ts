import { Fault } from '../../../shared/fault.ts'
import type { Json } from '../../../shared/json.ts'
import type { Conflict } from '../../../shared/sync/replica.ts'
import { hashOf } from '../../io/hash.ts'
import type { Batch } from '../../store/revisions/batch.ts'
import { settleConflicts } from '../../store/revisions/settle.ts'

export function findConflict(conflicts: Conflict[], id: string): Conflict {
  const conflict = conflicts.find((open) => open.id === id)
  if (!conflict) throw new Fault('no-conflict', 'This conflict is closed already.', 404)
  return conflict
}

/** Settles one conflict, unless a later edit has gone into it since the owner saw it at revision `rev`. */
export function settle(
  batch: Batch,
  id: string,
  { choice, rev }: Record<string, Json>,
  device: string,
): void {
  if (choice !== 'keep' && choice !== 'restore' && choice !== 'both') {
    throw new Fault('bad-request', 'The choice must be "keep", "restore" or "both".')
  }
  if (findConflict(batch.conflicts, id).rev !== rev) {
    throw new Fault('stale', 'This conflict has just changed. Look at it again.', 409)
  }
  settleConflicts(batch, [id], choice, device)
}

export function closeAll(batch: Batch, fingerprint: Json | undefined, device: string): void {
  if (fingerprint !== fingerprintOf(batch.conflicts)) {
    throw new Fault('stale', 'The conflicts have just changed, so none was closed. Look at them again.', 409)
  }
  const ids = batch.conflicts.map(({ id }) => id)
  settleConflicts(batch, ids, 'keep', device)
}

export function fingerprintOf(conflicts: Conflict[]): string {
  return hashOf(conflicts.map(({ id, rev }) => `${id} ${rev}`).join())
}
