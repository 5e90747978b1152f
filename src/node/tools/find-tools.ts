import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { PAGE } from '../../shared/api/listing.ts'
import { Fault } from '../../shared/fault.ts'
import { readPageInfo } from './page-tags.ts'
import { rememberByFile } from './remember-by-file.ts'

export interface Tool {
  /** The folder's name. */
  name: string
  folder: string
  dataFolder: string
}

/** What one server serves. One tool lies at `/`; several lie at `/<name>/`. All paths are absolute. */
export interface ToolSet {
  folder: string
  tools: [Tool, ...Tool[]]
}

const pageInfoAt = rememberByFile((page) => readPageInfo(readFileSync(page)))

/** Finds the tool that `dir` is or belongs to, or else the tools directly below it. `data` is the `--data` flag. */
export function findToolSet(dir = '.', data?: string): ToolSet {
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Fault('no-tool', `${resolve(dir)} is not a folder. Name the folder that holds index.html.`)
  }
  const folder = startingFolder(dir)
  const found = findToolsIn(folder, hasPage(folder))
  const [first, ...rest] = found.map((tool): Tool => {
    if (data === undefined) return tool
    // A tool that is alone again finds its data where it had it among several.
    const isBelow =
      found.length > 1 || (tool.folder !== folder && holdsData(join(data, tool.name)) && !holdsData(data))
    return { ...tool, dataFolder: resolve(data, isBelow ? tool.name : '') }
  })
  if (!first) {
    throw new Fault('no-tool', `No tool in ${folder} or directly below it. Make one: synctool new habits`)
  }
  return { folder, tools: [first, ...rest] }
}

/** The tool that `folder` is, or those directly below it, each with its own `data/`. */
export function findToolsIn(folder: string, isOneTool: boolean): Tool[] {
  return (isOneTool ? [folder].filter(hasPage) : toolFoldersBelow(folder)).map((path) => {
    // The native one, as where files are served: only it gives the letter case that is on the disk.
    const real = realpathSync.native(path)
    return { name: basename(path), folder: real, dataFolder: join(real, 'data') }
  })
}

/** The one tool that a command works on, in the current folder. */
export function findTool(data?: string): Tool {
  const { tools } = findToolSet('.', data)
  if (tools.length === 1) return tools[0]
  const names = tools.map((tool) => tool.name).join(', ')
  throw new Fault('several-tools', `There are several tools here (${names}). Run this in the folder of one.`)
}

/** The tool that a folder is a part of, or would be once it is made. */
export function toolAround(folder: string): string | undefined {
  for (let above = folder; above !== dirname(above); ) {
    above = dirname(above)
    if (!pageInfoAt(pageIn(above)) || !looksLikeTool(above)) continue
    const outer = toolAround(above) ?? above
    return isToolOfItsOwn(folder, outer) ? undefined : outer
  }
  return undefined
}

/** Whether a folder inside the tool `outer` is another tool or a copy, and not just one more of its pages. */
export function isToolOfItsOwn(folder: string, outer: string): boolean {
  const page = pageInfoAt(pageIn(folder))
  if (!page) return false
  const hasOwnId = page.id && page.id !== pageInfoAt(pageIn(outer))?.id && !page.meta.has('synctool-bundle')
  return Boolean(hasOwnId) || holdsData(join(folder, 'data'))
}

/** `dir`, or the tool above it. */
function startingFolder(dir: string): string {
  const folder = realpathSync.native(dir)
  const outer = toolAround(folder)
  const here = findToolsIn(folder, hasPage(folder))
  if (here.length) return outer && !here.some((tool) => isToolOfItsOwn(tool.folder, outer)) ? outer : folder
  // Where `data` is a link, only the shell knows the way that led here.
  const typed = resolve(process.env.PWD ?? '', dir)
  const isSame = existsSync(typed) && realpathSync.native(typed) === folder
  return realpathSync.native(outer ?? (isSame ? toolAround(typed) : undefined) ?? folder)
}

export const pageIn = (folder: string): string => join(folder, PAGE)

export function idOf({ folder }: Tool): string | undefined {
  return readPageInfo(readFileSync(pageIn(folder))).id
}

function hasPage(folder: string): boolean {
  return existsSync(pageIn(folder))
}

function holdsData(folder: string): boolean {
  return existsSync(join(folder, 'state.json'))
}

/** A folder below counts only if it looks like a tool, so that any web page lying about is not published. */
function toolFoldersBelow(parent: string): string[] {
  return readdirSync(parent)
    .filter((name) => !name.startsWith('.'))
    .sort()
    .map((name) => join(parent, name))
    .filter((folder) => hasPage(folder) && looksLikeTool(folder))
}

function looksLikeTool(folder: string): boolean {
  const page = readFileSync(pageIn(folder))
  const { meta } = readPageInfo(page)
  if (meta.has('synctool-bundle')) return false
  return (
    meta.has('synctool-id') ||
    page.includes('api/state') ||
    page.includes('synctool.js') ||
    existsSync(join(folder, 'data', 'state.json'))
  )
}
