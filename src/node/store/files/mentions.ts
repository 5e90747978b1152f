// Which files are named where. An id counts wherever it stands: in a reference, a key or the middle of a text.
import { join } from 'node:path'
import { setImmediate as pause } from 'node:timers/promises'
import type { FileTally } from '../../../shared/api/owner.ts'
import { valueAt } from '../../../shared/sync/operations.ts'
import { advance, type Replica } from '../../../shared/sync/replica.ts'
import type { Disk } from '../../io/disk.ts'
import type { History } from '../journal/history.ts'
import { isRecent, monthEnds, periodOf } from '../journal/retention.ts'
import { isEntry, isSegmentName, replay, type Segment } from '../journal/segment.ts'
import { idsIn, sureIdsIn } from './names.ts'

export function namedBy({ state, conflicts }: Pick<Replica, 'state' | 'conflicts'>): Set<string> {
  return new Set(idsIn(JSON.stringify([state, conflicts])))
}

interface Mentions {
  all: Set<string>
  sure: Set<string>
}

export const mentionsIn = (text: string): Mentions => ({
  all: new Set(idsIn(text)),
  sure: new Set(sureIdsIn(text)),
})

const known = new WeakMap<Replica, { rev: number; mentions: Mentions }>()

/** The owner's page asks every two seconds, and a state can be large. */
export function mentionsInHead(head: Replica): Mentions {
  const earlier = known.get(head)
  const mentions = earlier?.rev === head.rev ? earlier.mentions : mentionsIn(JSON.stringify(head.state))
  known.set(head, { rev: head.rev, mentions })
  return mentions
}

/** Words such as "profile-organization" look like an id, and must not be told of as a missing file. */
export function tallyFiles({ all, sure }: Mentions, stored: Map<string, string>): FileTally {
  return {
    present: [...all].filter((id) => stored.has(id)).length,
    missing: [...sure].filter((id) => !stored.has(id)).length,
  }
}

/** Goes by the bytes, so that a state file that does not parse counts too. */
export async function* namedInFolder(
  disk: Disk,
  folder: string,
  isLeftOut: (name: string) => boolean,
): AsyncGenerator<string[]> {
  for (const name of disk.list(folder)) {
    const path = join(folder, name)
    if (!isLeftOut(name) && disk.stat(path)?.isFile()) yield idsInFile(disk, path)
    await pause()
  }
}

/** By what even a busy tool's history would keep. A quiet tool's keeps every revision, and would never let a file go. */
export async function* namedInHistory(history: History, now: number): AsyncGenerator<string[]> {
  const { disk, folder } = history
  yield* namedInFolder(disk, folder, isSegmentName)
  let newerPeriod: string | undefined
  for (const segment of history.segments()) {
    if (segment.damage) yield idsInFile(disk, segment.path)
    yield* namedLately(segment, now)
    const ends: { period: string; ids: string[] }[] = []
    for (const { time, replica } of monthEnds(segment)) {
      ends.unshift({ period: periodOf(time.slice(0, 7), now), ids: [...namedBy(replica)] })
      await pause()
    }
    for (const { period, ids } of ends) {
      if (period !== newerPeriod) yield ids
      newerPeriod = period
    }
  }
}

async function* namedLately({ checkpoint, records }: Segment, now: number): AsyncGenerator<string[]> {
  const entries = records.filter(isEntry)
  if (!checkpoint || !entries.some(({ time }) => isRecent(time, now))) return
  const replica = replay(checkpoint, [])
  for (const entry of entries) {
    advance(replica, [entry])
    if (!isRecent(entry.time, now)) continue
    // A splice may write an id in pieces, so that it stands whole in a revision and nowhere in the journal.
    const spliced = entry.ops.map(({ op, path }) => op === 'splice' && valueAt(replica.state, path))
    yield idsIn(JSON.stringify([entry, spliced]))
    await pause()
  }
}

const idsInFile = (disk: Disk, path: string): string[] => idsIn(disk.read(path).toString('latin1'))
