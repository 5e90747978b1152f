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

export const isRecent = (time: string, now: number): boolean =>
  now - Date.parse(time) <= ALL_REVISIONS_DAYS * DAY_MS

/** Of which stretch of time one state is kept: the month, or later its year. */
export const periodOf = (month: string, now: number): string =>
  now - Date.parse(month) > MONTHLY_SNAPSHOTS_DAYS * DAY_MS ? month.slice(0, 4) : month

/** Copying and unpacking may have given the file any time. */
const endOf = ({ checkpoint, records }: Segment): string =>
  (records.findLast(isEntry) ?? checkpoint)?.time ?? ''

/** Thins old segments to the last state of each month, and after two years to the last of each year. */
export function thinHistory(disk: Disk, folder: string, clock: number): void {
  const older = olderSegments(disk, folder)
  const firstKept = older.pop()
  if (!firstKept) return
  // Ages count from where the newest 32 MiB begin, so a clock that jumps ahead makes nothing old.
  const now = Math.min(clock, Date.parse(endOf(readSegment(disk, folder, firstKept))) || 0)
  for (const name of older) {
    const segment = readSegment(disk, folder, name)
    if (Date.parse(endOf(segment)) > clock) continue
    // All that follows is newer, whatever a clock that was behind has written into it.
    if (isRecent(endOf(segment), now)) break
    for (const snapshot of monthEnds(segment)) {
      const path = join(folder, segmentName(snapshot.replica.rev, `-${snapshot.time.slice(0, 7)}`))
      disk.replace(path, Buffer.from(encodeLine(snapshot)), disk.stat(segment.path))
    }
    disk.remove(segment.path)
  }

  // Only neighbours are compared: a clock that was set back has passed through some months twice.
  let newerPeriod: string | undefined
  for (const name of listSegments(disk, folder).reverse()) {
    const month = monthOf(name)
    if (!month) continue
    const period = periodOf(month, now)
    if (period === newerPeriod) disk.remove(join(folder, name))
    newerPeriod = period
  }
}

/** The last state of each month in a segment, which in quiet times spans many. Each holds until the next is taken. */
export function* monthEnds({ checkpoint, records }: Segment): Generator<Checkpoint> {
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

/** The whole segments up to the one in which the newest 32 MiB begin, oldest first. */
function olderSegments(disk: Disk, folder: string): string[] {
  const names = listSegments(disk, folder).filter((name) => !monthOf(name))
  let newerBytes = 0
  const last = names.findLastIndex((name) => {
    newerBytes += disk.stat(join(folder, name))?.size ?? 0
    return newerBytes > ALL_REVISIONS_BYTES
  })
  return names.slice(0, last + 1)
}
