import { accessSync, constants, existsSync, lstatSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { codeOf, Fault } from '../../../shared/fault.ts'
import { writeArchive } from '../../backup/archive.ts'
import { type FolderImage, takeImage } from '../../backup/folder-image.ts'
import { archiveMembers } from '../../backup/members.ts'
import { nextLabel, removeOlder, seriesOf } from '../../backup/series.ts'
import { Disk } from '../../io/disk.ts'
import { explain } from '../../io/explain.ts'
import { isWithin, realPathOf } from '../../io/paths.ts'
import { noteBackup } from '../../store/backup-note.ts'
import { findHolder } from '../../store/lock.ts'
import { TICK_MS } from '../../store/store.ts'
import { IF_UNEXPECTED, isUnexpectedlyEmpty, refuseBrokenLinks } from '../../tools/empty-folder.ts'
import { findToolSet, type Tool } from '../../tools/find-tools.ts'
import { whileOwner } from '../act-as-owner.ts'
import type { DataOptions } from '../data-access.ts'
import { warnOfMissingFiles } from '../file-warnings.ts'
import { wallClock } from '../local-time.ts'
import { kilobytes, plain, print, warn } from '../terminal/output.ts'

const OTHER_FORMAT = /\.(zip|7z|rar|xz|bz2|zst|json|html)$/i
const HAND_EDIT_WAITS = 15

interface Options extends DataOptions {
  keep?: string
}

/** The owner names a file, or a folder in which we name it. */
type Target = { file: string } | { folder: string; keep?: number }

export async function run(given: string | undefined, options: Options): Promise<void> {
  const { tools } = findToolSet('.', options.data)
  const target = targetOf(given, options, tools)
  let failures = 0
  for (const tool of tools) {
    try {
      await backUp(tool, target)
    } catch (error) {
      if (tools.length === 1) throw error
      warn(`${tool.name}: ${explain(error)}`)
      failures++
    }
  }
  if (failures < tools.length)
    print("To restore, unpack an archive with tar or a file manager, and serve the tool's folder.")
  if (failures) throw new Fault('backup', `The backup failed for ${failures} of ${tools.length} tools.`)
}

/** Without a name it goes beside the tool: there it is not served, and outlives the tool's folder. */
function targetOf(given: string | undefined, { keep }: Options, tools: [Tool, ...Tool[]]): Target {
  if (keep !== undefined && !/^[1-9]\d*$/.test(keep))
    throw new Fault('bad-flag', `--keep takes a whole number from 1, such as --keep 14, and not "${keep}".`)
  const beside = tools.length > 1 ? '.' : dirname(tools[0].folder)
  const path = resolve(given ?? beside)
  if (/[/\\]$/.test(given ?? '') || statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    // It is never made: its disk may not be mounted.
    accessSync(path, constants.W_OK)
    return { folder: path, keep: keep ? Number(keep) : undefined }
  }
  if (keep || tools.length > 1) {
    const what = keep ? '--keep needs' : 'Several tools need'
    throw new Fault('usage', `${what} a folder for the archives, and ${path} is none.`)
  }
  if (given === '-' || OTHER_FORMAT.test(path))
    throw new Fault(
      'usage',
      `A backup is a tar archive, which "${basename(path)}" does not say. End its name in .tar.gz.`,
    )
  if (lstatSync(path, { throwIfNoEntry: false })) throw taken(path)
  accessSync(dirname(path), constants.W_OK)
  return { file: path }
}

async function backUp(tool: Tool, target: Target): Promise<void> {
  refuseBrokenLinks(tool)
  // A nightly backup of an unmounted share must not pass for a good one.
  if (isUnexpectedlyEmpty(tool))
    throw new Fault('no-data', `${tool.dataFolder} holds no data. ${IF_UNEXPECTED}`)
  const path = 'file' in target ? target.file : freeName(target.folder, tool.name)
  if (isWithin(realPathOf(path), realPathOf(tool.dataFolder)))
    throw new Fault('usage', 'A backup inside the data folder would be lost with it. Choose another place.')
  const image = await settledImage(tool)
  const series = seriesOf(tool, image)
  const label = 'file' in target ? {} : nextLabel(path, series)
  await writeArchive(path, archiveMembers(tool, image, label, warn)).catch((error) => {
    throw codeOf(error) === 'EEXIST' ? taken(path) : error
  })

  const revision = image.rev ? `revision ${image.rev}, ` : ''
  print(`Wrote ${plain(path)} (${revision}${kilobytes(statSync(path).size)}).`)
  warnOfMissingFiles(tool, image.files.get('state.json')?.toString() ?? '')
  if (isWithin(realPathOf(path), tool.folder))
    warn(
      "It lies in the tool's folder, and would be lost or committed with it. It holds all the data, so move it.",
    )
  const keep = 'folder' in target ? target.keep : undefined
  leaveNote(tool, keep !== undefined)
  const removed = keep && removeOlder(path, series, keep)
  if (removed) print(`Removed ${removed} older ${removed === 1 ? 'archive' : 'archives'}.`)
}

function leaveNote({ dataFolder }: Tool, isRegular: boolean): void {
  try {
    if (existsSync(dataFolder)) whileOwner(dataFolder, () => noteBackup(dataFolder, isRegular))
  } catch (error) {
    warn(`The backup is good, but the owner's page will not know of it. ${explain(error)}`)
  }
}

const taken = (path: string): Fault =>
  new Fault('exists', `${path} exists already, and a backup overwrites nothing. Choose another name.`)

function freeName(folder: string, name: string): string {
  const stem = join(folder, `${name}-${wallClock().replace('T', '-').replaceAll(':', '')}`)
  let path = `${stem}.tar.gz`
  for (let copy = 2; lstatSync(path, { throwIfNoEntry: false }); copy++) path = `${stem}-${copy}.tar.gz`
  return path
}

/** A running server takes a hand edit in within moments. Else it goes along, and is taken in after the restore. */
async function settledImage({ dataFolder }: Tool): Promise<FolderImage> {
  for (let waits = 0; ; waits++) {
    const image = takeImage(new Disk(), dataFolder)
    if (!image.hasHandEdit || waits === HAND_EDIT_WAITS || !(await findHolder(dataFolder))) return image
    await sleep(TICK_MS)
  }
}
