// A state holds only references, so whoever carries one about is told of the files that do not come along.
import { existsSync } from 'node:fs'
import type { FileTally } from '../../shared/api/owner.ts'
import { Disk } from '../io/disk.ts'
import { FileFolder } from '../store/files/file-folder.ts'
import { mentionsIn, tallyFiles } from '../store/files/mentions.ts'
import type { Tool } from '../tools/find-tools.ts'
import { warn } from './terminal/output.ts'

const files = (count: number): string => (count === 1 ? '1 file' : `${count} files`)

/** `state` is the state's text. */
export function warnOfMissingFiles({ dataFolder }: Tool, state: string): FileTally {
  const stored = [...new FileFolder(new Disk(), dataFolder).list()]
  const tally = tallyFiles(mentionsIn(state), new Map(stored.filter(([, path]) => existsSync(path))))
  if (tally.missing)
    warn(
      `The state names ${files(tally.missing)} that ${dataFolder} lacks. Copy files/ from a backup, or open the tool on a device that has them.`,
    )
  return tally
}

export function warnOfFilesLeftBehind(tool: Tool, state: string): void {
  const { present } = warnOfMissingFiles(tool, state)
  if (present) warn(`The export leaves ${files(present)} behind. "synctool backup" takes files along.`)
}
