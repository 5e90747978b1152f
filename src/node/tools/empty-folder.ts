import { existsSync, lstatSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { Fault } from '../../shared/fault.ts'
import type { Tool } from './find-tools.ts'

export const IF_UNEXPECTED =
  'If your data should be there, check the path, and that its disk or share is mounted.'

/** Whether a folder with no data is news: it is none for a new tool, whose `data/` nobody has arranged. */
export function isUnexpectedlyEmpty({ folder, dataFolder }: Tool): boolean {
  if (['history', 'state.json'].some((name) => existsSync(join(dataFolder, name)))) return false
  if (dataFolder !== join(folder, 'data') || [dataFolder, join(dataFolder, 'state.json')].some(isLink))
    return true
  // As a mount point is, with nothing mounted. Our own folders are private.
  return (
    existsSync(dataFolder) &&
    (statSync(dataFolder).mode & 0o077) !== 0 &&
    readdirSync(dataFolder).length === 0
  )
}

/** What a link leads to is not ours to make. */
export function refuseBrokenLinks({ dataFolder }: Tool): void {
  for (const path of [dataFolder, join(dataFolder, 'history')]) {
    if (isLink(path) && !existsSync(path))
      throw new Fault(
        'broken-link',
        `${path} is a link to a folder that is not there. Mount it, or mend the link.`,
      )
  }
}

const isLink = (path: string): boolean =>
  lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true
