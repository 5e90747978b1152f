// When a data folder was last backed up. `backup` writes it, and the owner's page reads it.
import { join } from 'node:path'
import type { BackupStatus } from '../../shared/api/owner.ts'
import { DAY_MS } from '../../shared/time.ts'
import { Disk } from '../io/disk.ts'

export const BACKUP_NOTE_NAME = 'last-backup.json'
/** A longer pause was an outage or a jump of the clock, and no rhythm. */
const MAX_RHYTHM_DAYS = 31

interface BackupNote {
  time: string
  /** The last one with `--keep`, and how long after the one before. One made by hand must not hide that these fail. */
  regular?: { time: string; days: number }
}

const disk = new Disk()

export function noteBackup(dataFolder: string, isRegular: boolean, now = Date.now()): void {
  const time = new Date(now).toISOString()
  const before = readNote(dataFolder)?.regular
  const pause = before ? Math.round((now - Date.parse(before.time)) / DAY_MS) : 1
  const days = pause >= 1 && pause <= MAX_RHYTHM_DAYS ? pause : 1
  const note: BackupNote = { time, regular: isRegular ? { time, days } : before }
  disk.jot(join(dataFolder, BACKUP_NOTE_NAME), Buffer.from(`${JSON.stringify(note)}\n`))
}

/** Regular backups have stopped once two in a row are missed. A date far ahead would hide that, so it counts too. */
export function backupStatus(dataFolder: string, now = Date.now()): BackupStatus {
  const { time, regular } = readNote(dataFolder) ?? {}
  const hasStopped = regular && Math.abs(now - Date.parse(regular.time)) > 2 * regular.days * DAY_MS
  return { last: time, stoppedAfter: hasStopped ? regular.time : undefined }
}

function readNote(dataFolder: string): BackupNote | undefined {
  try {
    const note: BackupNote = JSON.parse(disk.read(join(dataFolder, BACKUP_NOTE_NAME)).toString())
    return Number.isNaN(Date.parse(note.time)) ? undefined : note
  } catch {
    return undefined
  }
}
