import { renameSync } from 'node:fs'
import { codeOf } from '../../shared/fault.ts'

const HELD_OPEN = ['EPERM', 'EACCES', 'EBUSY']
const PAUSES_MS = [1, 5, 20, 75, 200, 700]

/** Renames. Windows refuses to while a virus scanner or an indexer has either file open, so there it waits a second. */
export function renamePatiently(from: string, to: string, rename = renameSync): void {
  for (const pause of process.platform === 'win32' ? PAUSES_MS : []) {
    try {
      rename(from, to)
      return
    } catch (error) {
      if (!HELD_OPEN.includes(codeOf(error) ?? '')) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause)
    }
  }
  rename(from, to)
}
