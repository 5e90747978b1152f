import { lstatSync, readdirSync, readFileSync, readlinkSync, type Stats, statSync } from 'node:fs'
import { dirname, isAbsolute, join, resolve } from 'node:path'
import type { Warn } from '../../shared/fault.ts'
import { Disk } from '../io/disk.ts'
import { isWithin, realPathOf } from '../io/paths.ts'
import type { Tool } from '../tools/find-tools.ts'
import type { Member } from './archive.ts'
import { attachedPaths, type FolderImage } from './folder-image.ts'
import { isArchive, type Label, paxRecordsOf } from './label.ts'

/** The copy of Node and synctool that `deploy-config` can make again. */
const RUNTIME = 'deploy/runtime'

/** What a backup of the tool holds. */
export function archiveMembers(tool: Tool, image: FolderImage, label: Label, warn: Warn): Iterable<Member> {
  // Listed before the archive's own file is begun, which may lie among them.
  const paths = [...toolPaths(tool, '')]
  return membersOf(tool, paths, image, label, warn)
}

/** All below a folder of the tool but its data and its runtime, each folder before what it holds. */
function* toolPaths(tool: Tool, prefix: string): Generator<string> {
  for (const entry of readdirSync(join(tool.folder, prefix), { withFileTypes: true })) {
    const path = prefix + entry.name
    const isData = entry.isDirectory() && join(tool.folder, path) === realPathOf(tool.dataFolder)
    if (path === 'data' || path === RUNTIME || isData) continue
    yield path
    if (entry.isDirectory()) yield* toolPaths(tool, `${path}/`)
  }
}

type Details = Pick<Member, 'mode' | 'mtime' | 'uid' | 'gid'>

const detailsOf = ({ mode, mtime, uid, gid }: Stats): Details => ({ mode: mode & 0o777, mtime, uid, gid })

/** Wherever the data lies, it goes into `data/`, so that the unpacked tool needs no flag. */
function* membersOf(
  tool: Tool,
  paths: string[],
  { files }: FolderImage,
  label: Label,
  warn: Warn,
): Generator<Member> {
  const own = detailsOf(statSync(tool.folder))
  yield { type: 'directory', name: `${tool.name}/`, ...own, pax: paxRecordsOf(label) }
  // Root unpacks the owners too, which a service needs, and a device's file says by its time when it was last seen.
  const privately = (path: string, mode: number): Details => {
    const stats = statSync(join(tool.dataFolder, path), { throwIfNoEntry: false })
    return { ...(stats ? detailsOf(stats) : own), mode }
  }
  const folders = new Set<string>()
  for (const [path, content] of dataFiles(tool, files)) {
    for (const folder of foldersAbove(path).filter((one) => !folders.has(one))) {
      yield { type: 'directory', name: `${tool.name}/data/${folder}`, ...privately(folder, 0o700) }
      folders.add(folder)
    }
    yield { type: 'file', name: `${tool.name}/data/${path}`, ...privately(path, 0o600), content }
  }
  for (const path of paths) {
    const member = toolMember(tool, path, warn)
    if (member) yield member
  }
}

/** For `a/b/c`: the top, which is empty, then `a/` and `a/b/`. */
function foldersAbove(path: string): string[] {
  return [...`/${path}`.matchAll(/\//g)].map(({ index }) => path.slice(0, index))
}

/** The attached files are read one at a time. */
function* dataFiles({ dataFolder }: Tool, files: FolderImage['files']): Generator<[string, Buffer]> {
  yield* files
  for (const path of attachedPaths(new Disk(), dataFolder)) {
    const source = join(dataFolder, path)
    if (statSync(source, { throwIfNoEntry: false })?.isFile()) yield [path, readFileSync(source)]
  }
}

/** A link stays a link, except to a file outside the tool, which the archive would otherwise lack. */
function toolMember(tool: Tool, path: string, warn: Warn): Member | undefined {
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
  // With the earlier ones inside, each archive would be twice as large as the last.
  if (!stats.isFile() || isArchive(source)) return undefined
  return { type: 'file', name, ...details, content: readFileSync(source) }
}
