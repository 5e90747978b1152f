// Which files are named where. An id counts wherever it stands: in a reference, a key or the middle of a text.
import { join } from 'node:path'
import { setImmediate as pause } from 'node:timers/promises'
import { valueAt } from '../../../shared/sync/operations.ts'
import { advance, type Replica } from '../../../shared/sync/replica.ts'
import type { Disk } from '../../io/disk.ts'
import type { History } from '../journal/history.ts'
import { isEntry, replay } from '../journal/segment.ts'
import { idsIn } from './names.ts'

export function namedBy({ state, conflicts }: Pick<Replica, 'state' | 'conflicts'>): Set<string> {
  return new Set(idsIn(JSON.stringify([state, conflicts])))
}

/** Goes by the bytes, so that a damaged journal and a state file that does not parse count too. */
export async function* namedInFolder(disk: Disk, folder: string, except?: string): AsyncGenerator<string[]> {
  for (const name of disk.list(folder)) {
    const path = join(folder, name)
    if (name !== except && disk.stat(path)?.isFile()) yield idsIn(disk.read(path).toString('latin1'))
    await pause()
  }
}

/** A splice may write an id in pieces, so that it stands whole in a revision and nowhere in the journal. */
export async function* namedBySplices(history: History): AsyncGenerator<string[]> {
  for (const { checkpoint, records } of history.segments()) {
    if (!checkpoint) continue
    const replica = replay(checkpoint, [])
    for (const entry of records.filter(isEntry)) {
      advance(replica, [entry])
      for (const { op, path } of entry.ops) {
        const value = op === 'splice' && valueAt(replica.state, path)
        if (typeof value === 'string') yield idsIn(value)
      }
      await pause()
    }
  }
}
