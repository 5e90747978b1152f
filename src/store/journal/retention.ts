import { join } from 'node:path'
import type { Disk } from '../../io/disk.ts'
import { encodeLine, firstRevOf, listSegments, readSegment, segmentName } from './segment.ts'

const DAY_MS = 24 * 60 * 60 * 1000
const ALL_REVISIONS_DAYS = 30
/** Old revisions cost little at first, so they go only once this much newer journal exists. */
const ALL_REVISIONS_BYTES = 32 * 1024 * 1024
const MONTHLY_SNAPSHOTS_DAYS = 730

const monthOf = (name: string): string | undefined => /-(\d{4}-\d\d)\.jsonl$/.exec(name)?.[1]

/** Thins old segments to one snapshot a month, and after two years to one a year. */
export function thinHistory(disk: Disk, folder: string, now: number): void {
  const names = listSegments(disk, folder)
  const months = new Set(names.map(monthOf))
  for (const name of expiredSegments(disk, folder, now)) {
    const { checkpoint } = readSegment(disk, folder, name)
    const month = checkpoint?.time.slice(0, 7)
    if (checkpoint && month && !months.has(month)) {
      disk.replace(
        join(folder, segmentName(firstRevOf(name), `-${month}`)),
        Buffer.from(encodeLine(checkpoint)),
      )
      months.add(month)
    }
    disk.remove(join(folder, name))
  }

  const years = new Set<string>()
  for (const name of listSegments(disk, folder)) {
    const month = monthOf(name)
    if (!month) continue
    const old = now - Date.parse(month) > MONTHLY_SNAPSHOTS_DAYS * DAY_MS
    if (old && years.has(month.slice(0, 4))) disk.remove(join(folder, name))
    years.add(month.slice(0, 4))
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
