import {
  accessSync,
  constants,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  type Stats,
  statSync,
} from 'node:fs'
import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { codeOf, Fault } from '../../../shared/fault.ts'
import { type Member, writeArchive } from '../../io/archive.ts'
import { Disk } from '../../io/disk.ts'
import { isWithin, realPathOf } from '../../io/paths.ts'
import { findHolder } from '../../store/lock.ts'
import { attachedPaths, type Snapshot, takeSnapshot } from '../../store/snapshot.ts'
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
  const snapshot = await settledSnapshot(tool)
  // Listed before the archive's own file is begun, which may lie among them.
  const paths = [...toolPaths(tool, '')]
  await writeArchive(path, membersOf(tool, paths, snapshot)).catch((error) => {
    throw codeOf(error) === 'EEXIST' ? taken(path) : error
  })
  const revision = snapshot.rev ? `revision ${snapshot.rev}, ` : ''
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
async function settledSnapshot({ dataFolder }: Tool): Promise<Snapshot> {
  for (let waits = 0; ; waits++) {
    const snapshot = takeSnapshot(new Disk(), dataFolder)
    if (!snapshot.hasHandEdit || waits === HAND_EDIT_WAITS || !(await findHolder(dataFolder))) return snapshot
    await sleep(TICK_MS)
  }
}

/** All below a folder of the tool but its data, each folder before what it holds. */
function* toolPaths(tool: Tool, prefix: string): Generator<string> {
  for (const entry of readdirSync(join(tool.folder, prefix), { withFileTypes: true })) {
    const path = prefix + entry.name
    const isData = entry.isDirectory() && join(tool.folder, path) === realPathOf(tool.dataFolder)
    if (path === 'data' || isData) continue
    yield path
    if (entry.isDirectory()) yield* toolPaths(tool, `${path}/`)
  }
}

type Details = Pick<Member, 'mode' | 'mtime' | 'uid' | 'gid'>

const detailsOf = ({ mode, mtime, uid, gid }: Stats): Details => ({ mode: mode & 0o777, mtime, uid, gid })

/** Wherever the data lies, it goes into `data/`, so that the unpacked tool needs no flag. */
function* membersOf(tool: Tool, paths: string[], { files }: Snapshot): Generator<Member> {
  const own = detailsOf(statSync(tool.folder))
  yield { type: 'directory', name: `${tool.name}/`, ...own }
  // Root unpacks the owners too, which a service needs, and a device's file says by its time when it was last seen.
  const privately = (path: string, mode: number): Details => {
    const stats = statSync(join(tool.dataFolder, path), { throwIfNoEntry: false })
    return { ...(stats ? detailsOf(stats) : own), mode }
  }
  const folders = new Set<string>()
  for (const [path, content] of dataFiles(tool, files)) {
    const above = [...`/${path}`.matchAll(/\//g)].map(({ index }) => path.slice(0, index))
    for (const folder of above.filter((one) => !folders.has(one))) {
      yield { type: 'directory', name: `${tool.name}/data/${folder}`, ...privately(folder, 0o700) }
      folders.add(folder)
    }
    yield { type: 'file', name: `${tool.name}/data/${path}`, ...privately(path, 0o600), content }
  }
  for (const path of paths) {
    const member = toolMember(tool, path)
    if (member) yield member
  }
}

/** The attached files are read one at a time. */
function* dataFiles({ dataFolder }: Tool, files: Snapshot['files']): Generator<[string, Buffer]> {
  yield* files
  for (const path of attachedPaths(new Disk(), dataFolder)) {
    const source = join(dataFolder, path)
    if (statSync(source, { throwIfNoEntry: false })?.isFile()) yield [path, readFileSync(source)]
  }
}

/** A link stays a link, except to a file outside the tool, which the archive would otherwise lack. */
function toolMember(tool: Tool, path: string): Member | undefined {
  const source = join(tool.folder, path)
  const name = `${tool.name}/${path}`
  const own = lstatSync(source, { throwIfNoEntry: false })
  if (own?.isSymbolicLink()) {
    const linkname = readlinkSync(source)
    const isInside = !isAbsolute(linkname) && isWithin(resolve(dirname(source), linkname), tool.folder)
    if (isInside || !statSync(source, { throwIfNoEntry: false })?.isFile()) {
      if (!isInside)
        warn(`${source} is a link to outside the tool. The backup has the link, not what it leads to.`)
      return { type: 'symlink', name, ...detailsOf(own), linkname }
    }
  }
  const stats = own && statSync(source)
  if (!stats) return undefined
  const details = detailsOf(stats)
  if (stats.isDirectory()) return { type: 'directory', name: `${name}/`, ...details }
  return stats.isFile() ? { type: 'file', name, ...details, content: readFileSync(source) } : undefined
}
