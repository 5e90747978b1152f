// What a disk can take, found out without writing to it.
import { accessSync, constants, statfsSync } from 'node:fs'

const LITTLE_BYTES = 1024 * 1024

/** Nothing where the file system does not tell, as some shares do not. */
export function roomAt(path: string): { free: number; total: number } | undefined {
  try {
    const { bsize, bavail, blocks, files, ffree } = statfsSync(path)
    const isOutOfInodes = files > 0 && ffree === 0
    return blocks ? { free: isOutOfInodes ? 0 : bavail * bsize, total: blocks * bsize } : undefined
  } catch {
    return undefined
  }
}

/** False where only a write can tell. */
export function looksWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK)
    return (roomAt(path)?.free ?? Infinity) > LITTLE_BYTES
  } catch {
    return false
  }
}
