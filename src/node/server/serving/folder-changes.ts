import { readdirSync, type Stats } from 'node:fs'
import { dirname, join } from 'node:path'
import { Disk } from '../../io/disk.ts'
import { pageIn } from '../../tools/find-tools.ts'

/** What cannot be looked at counts as missing. */
function look(path: string): Stats | undefined {
  try {
    return new Disk().stat(path)
  } catch {
    return undefined
  }
}

function pathsIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name))
  } catch {
    return []
  }
}

/** With its device. It stays the same when the folder is renamed. */
export function inodeOf(folder: string): string | undefined {
  const stats = look(folder)
  return stats?.isDirectory() ? `${stats.dev} ${stats.ino}` : undefined
}

/** The folder beside `former` that it was renamed to. */
export function findRenamed(former: string, inode: string | undefined): string | undefined {
  return inode && pathsIn(dirname(former)).find((path) => inodeOf(path) === inode)
}

function stampOf(paths: string[]): string {
  return paths
    .flatMap((path) => {
      const stats = look(path)
      return stats ? [`${path} ${stats.ino} ${stats.size} ${stats.mtimeMs}`] : []
    })
    .join('\n')
}

/** Changes whenever `findToolSet` might find other tools, and costs no reading of pages. */
export function pagesStamp(parent: string): string {
  return stampOf([parent, ...pathsIn(parent)].map(pageIn))
}

/** Changes for as long as a tool's folder is being copied into place. */
export function contentStamp(folder: string, dataFolder: string): string {
  return stampOf([folder, dataFolder, join(dataFolder, 'history')].flatMap(pathsIn))
}
