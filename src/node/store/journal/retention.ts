import { join } from 'node:path'
import { advance } from '../../../shared/sync/replica.ts'
import { DAY_MS } from '../../../shared/time.ts'
import type { Disk } from '../../io/disk.ts'
import {
  type Checkpoint,
  DATA_FORMAT,
  encodeLine,
  isEntry,
  listSegments,
  readSegment,
  replay,
  type Segment,
  segmentName,
} from './segment.ts'

const ALL_REVISIONS_DAYS = 30
/** Old revisions cost little at first, so they go only once this much newer journal exists. */
const ALL_REVISIONS_BYTES = 32 * 1024 * 1024
const MONTHLY_SNAPSHOTS_DAYS = 730

const monthOf = (name: string): string | undefined => /-(\d{4}-\d\d)\.jsonl$/.exec(name)?.[1]

/** Thins old segments to the last state of each month, and after two years to the last of each year. */
export function thinHistory(disk: Disk, folder: string, now: number): void {
  for (const name of expiredSegments(disk, folder, now)) {
    const segment = readSegment(disk, folder, name)
    // Copying and unpacking may have given the file any time.
    const lastTime = segment.records.findLast(isEntry)?.time ?? ''
    if (now - Date.parse(lastTime) <= ALL_REVISIONS_DAYS * DAY_MS) continue
    for (const snapshot of monthEnds(segment)) {
      const path = join(folder, segmentName(snapshot.replica.rev, `-${snapshot.time.slice(0, 7)}`))
      disk.replace(path, Buffer.from(encodeLine(snapshot)), disk.stat(segment.path))
    }
    disk.remove(segment.path)
  }

  const periods = new Set<string>()
  for (const name of listSegments(disk, folder).reverse()) {
    const month = monthOf(name)
    if (!month) continue
    const period = now - Date.parse(month) > MONTHLY_SNAPSHOTS_DAYS * DAY_MS ? month.slice(0, 4) : month
    if (periods.has(period)) disk.remove(join(folder, name))
    periods.add(period)
  }
}

/** The last state of each month in a segment, which in quiet times spans many. Each holds until the next is taken. */
function* monthEnds({ checkpoint, records }: Segment): Generator<Checkpoint> {
  if (!checkpoint) return
  const entries = records.filter(isEntry)
  const replica = replay(checkpoint, [])
  const notes = [checkpoint, ...entries]
  let applied = 0
  for (const [at, { time, device, summary }] of notes.entries()) {
    if (!time || time.slice(0, 7) === notes[at + 1]?.time.slice(0, 7)) continue
    advance(replica, entries.slice(applied, at))
    applied = at
    yield { format: DATA_FORMAT, time, device, summary, replica }
  }
}

/** Oldest first. A segment's age is that of its last write. */
function expiredSegments(disk: Disk, folder: string, now: number): string[] {
  const expired: string[] = []
  let newerBytes = 0
  for (const name of listSegments(disk, folder).reverse()) {
    const stats = monthOf(name) ? undefined : disk.stat(join(folder, name))
    if (!stats) continue
    if (newerBytes > ALL_REVISIONS_BYTES && now - stats.mtimeMs > ALL_REVISIONS_DAYS * DAY_MS)
      expired.unshift(name)
    newerBytes += stats.size
  }
  return expired
}
