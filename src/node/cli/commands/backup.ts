import { accessSync, constants, lstatSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { codeOf, Fault } from '../../../shared/fault.ts'
import { writeArchive } from '../../backup/archive.ts'
import { type FolderImage, takeImage } from '../../backup/folder-image.ts'
import { archiveMembers } from '../../backup/members.ts'
import { Disk } from '../../io/disk.ts'
import { isWithin, realPathOf } from '../../io/paths.ts'
import { findHolder } from '../../store/lock.ts'
import { TICK_MS } from '../../store/store.ts'
import { IF_UNEXPECTED, isUnexpectedlyEmpty, refuseBrokenLinks } from '../../tools/empty-folder.ts'
import { findTool, type Tool } from '../../tools/find-tools.ts'
import type { DataOptions } from '../data-access.ts'
import { wallClock } from '../local-time.ts'
import { kilobytes, plain, print, warn } from '../terminal/output.ts'

const OTHER_FORMAT = /\.(zip|7z|rar|xz|bz2|zst|json|html)$/i
const HAND_EDIT_WAITS = 15

export async function run(file: string | undefined, options: DataOptions): Promise<void> {
  const tool = findTool(options.data)
  refuseBrokenLinks(tool)
  // A nightly backup of an unmounted share must not pass for a good one.
  if (isUnexpectedlyEmpty(tool))
    throw new Fault('no-data', `${tool.dataFolder} holds no data. ${IF_UNEXPECTED}`)
  const path = chooseTarget(file, tool)
  const image = await settledImage(tool)
  await writeArchive(path, archiveMembers(tool, image, warn)).catch((error) => {
    throw codeOf(error) === 'EEXIST' ? taken(path) : error
  })
  const revision = image.rev ? `revision ${image.rev}, ` : ''
  print(
    `Wrote ${plain(path)} (${revision}${kilobytes(statSync(path).size)}).`,
    `To restore, unpack it with tar or a file manager, and serve the folder ${plain(tool.name)}.`,
  )
  if (isWithin(realPathOf(path), tool.folder))
    warn(
      "It lies in the tool's folder, where it may be served and committed. It holds all the data, so move it.",
    )
}

const taken = (path: string): Fault =>
  new Fault('exists', `${path} exists already, and a backup overwrites nothing. Choose another name.`)

/** Without a name it goes beside the tool: there it is not served, and outlives the tool's folder. */
function chooseTarget(file: string | undefined, tool: Tool): string {
  const given = file === undefined ? dirname(tool.folder) : resolve(file)
  const isFolder = /[/\\]$/.test(file ?? '') || statSync(given, { throwIfNoEntry: false })?.isDirectory()
  const path = isFolder ? freeName(given, tool.name) : given
  if (lstatSync(path, { throwIfNoEntry: false })) throw taken(path)
  if (file === '-' || OTHER_FORMAT.test(path))
    throw new Fault(
      'usage',
      `A backup is a tar archive, which "${basename(path)}" does not say. End its name in .tar.gz.`,
    )
  if (isWithin(realPathOf(path), realPathOf(tool.dataFolder)))
    throw new Fault('usage', 'A backup inside the data folder would be lost with it. Choose another place.')
  accessSync(dirname(path), constants.W_OK)
  return path
}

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
