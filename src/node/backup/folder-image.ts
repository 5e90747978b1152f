import { join } from 'node:path'
import { codeOf, Fault } from '../../shared/fault.ts'
import type { Disk } from '../io/disk.ts'
import { isWithin } from '../io/paths.ts'
import { BACKUP_NOTE_NAME } from '../store/backup-note.ts'
import { FILES_FOLDER } from '../store/files/file-folder.ts'
import {
  encodeLine,
  isMarkOf,
  listSegments,
  markHashOf,
  parseSegment,
  replay,
} from '../store/journal/segment.ts'
import { layOut } from '../store/state-file/layout.ts'
import { SEAL_NAME } from '../store/state-file/seal.ts'
import { isArchive } from './label.ts'

export interface FolderImage {
  /** By their paths in the data folder, with `/` between names. */
  files: Map<string, Buffer>
  /** Unknown where there is no journal, or it is damaged. */
  rev?: number
  firstEpoch?: string
  /** `state.json` holds something that the journal does not know of. It is given as it is. */
  hasHandEdit: boolean
}

const ATTEMPTS = 20
/** Scratch files, pairing codes, and the seal and the note of the last backup, which are about this very folder. */
const isLeftOut = (path: string): boolean =>
  [SEAL_NAME, BACKUP_NOTE_NAME].includes(path) || /\.tmp$|^access\/code-/.test(path)

/** The attached files, which are too large to be held in an image. Listed after it, they are all that it names. */
export function attachedPaths(disk: Disk, folder: string): string[] {
  return pathsIn(disk, folder).filter(isAttached)
}

const isAttached = (path: string): boolean => path.startsWith(`${FILES_FOLDER}/`)

/** A data folder as of one moment, with links followed. It takes no lock and writes nothing, so a server may go on. */
export function takeImage(disk: Disk, folder: string): FolderImage {
  const history = join(folder, 'history')
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    try {
      const segments = listSegments(disk, history)
      // The state file first: the journal is then at least as new, and knows it.
      const files = readFiles(disk, folder, [
        'state.json',
        ...pathsIn(disk, folder).filter((path) => !isAttached(path)),
      ])
      if (String(listSegments(disk, history)) === String(segments))
        return withCurrentFile(files, `history/${segments.at(-1)}`)
    } catch (error) {
      // A file was thinned away or renamed between the listing and the reading.
      if (codeOf(error) !== 'ENOENT' || attempt === ATTEMPTS) throw error
    }
  }
  throw new Fault('busy', `${folder} changes faster than it can be read. Try again.`)
}

function withCurrentFile(files: Map<string, Buffer>, newest: string): FolderImage {
  const [journal, file] = [files.get(newest), files.get('state.json')]
  const segment = journal && parseSegment(journal, newest)
  if (!journal || !segment?.checkpoint || segment.damage) return { files, hasHandEdit: false }
  const { checkpoint, records, size } = segment
  const { rev, state, lineage } = replay(checkpoint, records)
  const [firstEpoch] = Object.keys(lineage)
  const hash = file && markHashOf(file)
  const isOurs = [checkpoint, ...records].some(
    ({ file, writing }) => isMarkOf(file, hash) || isMarkOf(writing, hash),
  )
  if (file && !isOurs) return { files, rev, firstEpoch, hasHandEdit: true }
  const current = layOut(state)
  const mark = Buffer.from(encodeLine({ file: { hash: markHashOf(current), rev } }))
  files.set('state.json', current).set(newest, Buffer.concat([journal.subarray(0, size), mark]))
  return { files, rev, firstEpoch, hasHandEdit: false }
}

function readFiles(disk: Disk, folder: string, paths: string[]): Map<string, Buffer> {
  const isWanted = (path: string): boolean => Boolean(disk.stat(path)?.isFile()) && !isArchive(path)
  const wanted = [...new Set(paths)].filter((path) => isWanted(join(folder, path)))
  return new Map(wanted.map((path) => [path, disk.read(join(folder, path))]))
}

/** `above` are the real paths of the folders on the way here, so that a link to one of them ends the walk. */
function pathsIn(disk: Disk, folder: string, prefix = '', above: string[] = []): string[] {
  const real = disk.realPath(folder)
  if (above.some((outer) => isWithin(outer, real))) return []
  return disk.list(folder).flatMap((name) => {
    const path = prefix + name
    if (isLeftOut(path) || path === 'lost+found') return []
    const isFolder = disk.stat(join(folder, name))?.isDirectory()
    return isFolder ? pathsIn(disk, join(folder, name), `${path}/`, [...above, real]) : [path]
  })
}
